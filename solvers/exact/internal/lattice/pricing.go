package lattice

import (
	"context"
	"slices"
)

const (
	// A column enters the working set once its reduced cost is under nearlyTight.
	nearlyTight = 0.015
	// newArcs is the most that a node gets in one round.
	newArcs = 4
)

// price renews the working set: the columns in use stay, and those that come near to paying join.
// On a fine lattice each round looks at only some rows of moves.
func (s *solver) price(ctx context.Context, round int) {
	stride := max(1, s.pad/4)
	s.each(func(p *part) {
		s.priceArcs(ctx, p, sample{round % stride, stride})
		if ctx.Err() != nil {
			return
		}
		s.priceSpots(p)
		s.priceStarts(p)
		s.weigh(p)
	})
	s.moving = s.moving[:0]
	for i := range s.steps {
		degree := 0.0
		for _, p := range s.parts {
			degree += float64(p.degree[i])
		}
		s.steps[i] = primalWeight / (degree + leastDegree)
		if degree > 0 && i < s.values && (i >= s.tolls || s.free[i]) {
			s.moving = append(s.moving, int32(i))
		}
	}
}

// weigh sums the coefficients of a part's columns in each row.
func (s *solver) weigh(p *part) {
	clear(p.degree)
	for _, f := range p.flows {
		p.degree[f.from]++
		p.degree[f.to]++
	}
	for _, a := range p.arcs {
		p.degree[s.tolls+int(a.node)]++
	}
	for _, columns := range [][]column{p.spots, p.starts} {
		for _, c := range columns {
			for _, j := range c.meets {
				p.degree[s.values+int(j)]++
			}
			for _, t := range c.draws {
				p.degree[t.index] += float32(t.weight)
			}
		}
	}
}

func (s *solver) priceArcs(ctx context.Context, p *part, rows sample) {
	arcs, flows := p.arcs, p.flows
	p.arcs, p.oldArcs = p.oldArcs[:0], arcs
	p.flows, p.oldFlows = p.oldFlows[:0], flows
	paths, traffic := make([]float64, len(s.moves)), make([]float64, len(s.moves))
	var best []candidate
	for _, u := range p.nodes {
		first := len(p.arcs)
		for ; len(arcs) > 0 && arcs[0].node == u; arcs = arcs[1:] {
			if arcs[0].relays > 0 {
				s.addArc(p, arcs[0], flows[:arcs[0].flows])
			}
			flows = flows[arcs[0].flows:]
		}
		if ctx.Err() == nil && s.falls(s.dual, int(u), rows, paths, traffic) {
			best = s.bestArcs(best[:0], u, p.arcs[first:], paths, traffic)
			for _, c := range best {
				s.addArc(p, c.arc, nil)
			}
		}
	}
}

type candidate struct {
	arc
	gain float64
}

// bestArcs appends the arcs from u, other than those in use, that have the least reduced costs.
func (s *solver) bestArcs(best []candidate, u int32, used []arc, paths, traffic []float64) []candidate {
	least := -nearlyTight
	for t, k := range s.kinds {
		room := k.price - s.dual[s.tolls+int(u)]
		for w, length := range s.lengths[t] {
			fall := paths[w] + k.capacity*traffic[w]
			gain := fall - room*length
			if fall == 0 || gain <= least || length == 0 || !s.usable[s.target(int(u), w)] {
				continue
			}
			if slices.ContainsFunc(used, func(a arc) bool { return int(a.move) == w && int(a.kind) == t }) {
				continue
			}
			place := len(best)
			for place > 0 && best[place-1].gain < gain {
				place--
			}
			best = slices.Insert(best, place, candidate{arc{node: u, move: int16(w), kind: int16(t)}, gain})
			if len(best) > newArcs {
				best = best[:newArcs]
				least = best[newArcs-1].gain
			}
		}
	}
	return best
}

// addArc gives an arc its flows in use, and one for each commodity whose potential nearly falls along it.
func (s *solver) addArc(p *part, a arc, old []flow) {
	first, m := len(p.flows), s.moves[a.move]
	a.traffic = false
	for _, e := range s.entries[a.node] {
		f := flow{from: e.index, to: e.index + int32(m.dy*s.windows[e.commodity].cols+m.dx)}
		if len(old) > 0 && old[0].from == f.from {
			f = old[0]
			old = old[1:]
		}
		if f.amount > 1e-9 || s.dual[f.from] > 0 && s.dual[f.from] > s.dual[f.to]-nearlyTight {
			p.flows = append(p.flows, f)
			a.traffic = int(e.commodity) == s.traffic
		}
	}
	a.flows = int32(len(p.flows) - first)
	p.arcs = append(p.arcs, a)
	if len(p.wanted) < int(a.flows) {
		p.wanted = make([]float64, 2*a.flows)
	}
}

// priceSpots gives each node the point near it at which a relay meets the cover's dearest rows.
func (s *solver) priceSpots(p *part) {
	old, cover := p.spots, &coverSearch{level: s.level, dual: s.dual}
	p.spots = make([]column, 0, len(old))
	for _, u := range p.nodes {
		first, toll := len(p.spots), int32(s.tolls)+u
		for ; len(old) > 0 && old[0].draws[0].index == toll; old = old[1:] {
			if old[0].amount > 0 {
				p.spots = append(p.spots, old[0])
			}
		}
		floor := positive(s.dual[toll] - nearlyTight)
		if len(s.rowsAt[u]) == 0 || cover.dearest(int(u), floor) == floor {
			continue
		}
		rows := cover.rowsOfSpot(int(u))
		if !slices.ContainsFunc(p.spots[first:], func(c column) bool { return slices.Equal(c.meets, rows) }) {
			p.spots = append(p.spots, column{meets: rows, draws: []term{{toll, 1}}})
		}
	}
}
