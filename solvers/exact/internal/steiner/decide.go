package steiner

import "slices"

// decide returns the program in which an option has one more relay, or no more.
func (w *worker) decide(p *program, option int32, take bool) *program {
	if take {
		return w.take(p, []int32{option})
	}
	dead := make([]bool, len(p.head))
	if p.least[option] == 0 {
		p.kill(dead, option)
	}
	p = p.without(dead)
	p.closed[option] = true
	return p
}

// take returns the program in which each of the open options has one more relay, if its site still has room.
func (w *worker) take(p *program, options []int32) *program {
	least, closed := slices.Clone(p.least), slices.Clone(p.closed)
	dead := make([]bool, len(p.head))
	forced := p.forced()
	var sources []int32
	for _, o := range options {
		if closed[o] {
			continue
		}
		least[o]++
		v := p.options[o].vertex
		if !forced[v] {
			forced[v] = true
			sources = append(sources, v)
		}
		first, end, room := p.firstOption[v], p.firstOption[v+1], int32(1)
		if limits := w.graph.Limits; limits != nil {
			first, end = limits.siteOf(o)
			room = limits.Room[o]
		}
		for _, n := range least[first:end] {
			room -= n
		}
		for other := first; other < end && room <= 0; other++ {
			closed[other] = true
			if least[other] == 0 {
				p.kill(dead, other)
			}
		}
	}
	p = p.without(dead)
	p.instance = p.withSources(sources)
	p.least, p.closed = least, closed
	return p
}

// kill marks an option's arcs as dead.
func (in *instance) kill(dead []bool, option int32) {
	for a := in.firstArc[option]; a < in.firstArc[option+1]; a++ {
		dead[a] = true
	}
}
