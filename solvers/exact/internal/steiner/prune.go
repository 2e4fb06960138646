package steiner

import (
	"context"

	"github.com/relayplan/relayplan/internal/buffer"
)

// pruning is the space in which a search finds the options that it can do without.
// Its lists are indexed by a vertex's position in search.order.
type pruning struct {
	position []int32
	// The vertex at position i sends to next[firstNext[i]:firstNext[i+1]].
	firstNext, next []int32
	// start has the same for the sources' hosts.
	firstStart, start []int32
	// dominator is the nearest vertex through which all of a vertex's paths pass, and rank
	// orders the vertices so that it comes first.
	dominator, rank, queue []int32
	firstBack, back        []int32
	needed, dropped        []bool
}

func newPruning(in *instance) pruning { return pruning{position: make([]int32, in.vertices())} }

// prune is node elimination: it drops options, the dearest first but with noise, until
// each one that has a cost lies on all paths of some source. Every source must be linked.
func (s *search) prune(ctx context.Context) {
	s.extract()
	for ctx.Err() == nil {
		s.findNeeded()
		spare, highest := int32(none), 0.0
		for i, v := range s.order[1:] {
			if s.needed[i+1] || s.dropped[i+1] {
				continue
			}
			score := s.weight[s.choice[v]] * (1 + s.rng.Float64())
			if s.barred.has(v) {
				score /= 4
			}
			if s.options[s.choice[v]].cost > 0 && score >= highest {
				spare, highest = int32(i+1), score
			}
		}
		if spare == none {
			break
		}
		s.dropped[spare] = true
	}
	kept := func(v int32) bool { return s.linked.has(v) && !s.dropped[s.position[v]] }
	for _, v := range s.bought {
		if !kept(v) && !s.free(v) {
			s.choice[v] = none
		}
	}
	s.sweep()
}

// extract copies the graph of the linked vertices.
func (s *search) extract() {
	n := len(s.order)
	for i, v := range s.order {
		s.position[v] = int32(i)
	}
	appendLinked := func(list, vertices []int32) []int32 {
		for _, v := range vertices {
			if s.linked.has(v) {
				list = append(list, s.position[v])
			}
		}
		return list
	}
	s.firstNext, s.next = append(s.firstNext[:0], 0, 0), s.next[:0]
	for _, v := range s.order[1:] {
		s.next = appendLinked(s.next, s.headsOf(s.choice[v]))
		s.firstNext = append(s.firstNext, int32(len(s.next)))
	}
	s.firstStart, s.start = append(s.firstStart[:0], 0), s.start[:0]
	for t := range s.sources() {
		s.start = appendLinked(s.start, s.hosts.Of(t))
		s.firstStart = append(s.firstStart, int32(len(s.start)))
	}
	s.firstBack, s.back = buffer.Zeroed(s.firstBack, n+2), buffer.Zeroed(s.back, len(s.next))
	for _, j := range s.next {
		s.firstBack[j+2]++
	}
	for i := range n {
		s.firstBack[i+2] += s.firstBack[i+1]
	}
	for i := range int32(n) {
		for _, j := range s.next[s.firstNext[i]:s.firstNext[i+1]] {
			s.back[s.firstBack[j+1]] = i
			s.firstBack[j+1]++
		}
	}
	s.dropped = buffer.Zeroed(s.dropped, n)
}

// findNeeded marks the vertices that dominate a source, by the algorithm of Cooper, Harvey and Kennedy.
func (p *pruning) findNeeded() {
	n := len(p.dropped)
	p.dominator, p.rank, p.needed = buffer.Zeroed(p.dominator, n), buffer.Zeroed(p.rank, n), buffer.Zeroed(p.needed, n)
	p.queue = append(p.queue[:0], root)
	p.rank[root] = 1
	for k := 0; k < len(p.queue); k++ {
		j := p.queue[k]
		for _, i := range p.back[p.firstBack[j]:p.firstBack[j+1]] {
			if p.rank[i] == 0 && !p.dropped[i] {
				p.queue = append(p.queue, i)
				p.rank[i] = int32(len(p.queue))
				p.dominator[i] = j
			}
		}
	}
	for i, rank := range p.rank {
		p.dropped[i] = rank == 0
	}
	for changed := true; changed; {
		changed = false
		for _, i := range p.queue[1:] {
			if d := p.common(p.dominator[i], p.next[p.firstNext[i]:p.firstNext[i+1]], i); d != p.dominator[i] {
				p.dominator[i] = d
				changed = true
			}
		}
	}
	p.needed[root] = true
	for t := range len(p.firstStart) - 1 {
		for i := p.common(none, p.start[p.firstStart[t]:p.firstStart[t+1]], none); !p.needed[i]; i = p.dominator[i] {
			p.needed[i] = true
		}
	}
}

// common is the nearest common dominator of d, unless that is none, and of the listed
// vertices, but for those that are dropped or that self dominates directly.
func (p *pruning) common(d int32, list []int32, self int32) int32 {
	for _, i := range list {
		if p.dropped[i] || p.dominator[i] == self {
			continue
		}
		if d == none {
			d = i
		}
		for i != d {
			if p.rank[i] > p.rank[d] {
				i = p.dominator[i]
			} else {
				d = p.dominator[d]
			}
		}
	}
	return d
}
