package chains

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

// shaper moves junctions so that chains need fewer hops. No move of its breaks a
// chain or loses a sensor.
type shaper struct {
	*mesh
	discs []geom.Disc
	stack []id

	// The state of a trial by shorten. Its displacement is the sum of its squared steps.
	queue           []id
	shifts          []shift
	queued, shifted marks
	displacement    float64
}

// listConstraints sets s.discs to the ranges of v's sensors and, if withChains, the reach
// of its chains other than free.
func (s *shaper) listConstraints(v, free id, withChains bool) {
	n := s.node(v)
	s.discs = s.discs[:0]
	for c := n.sensors; c != none; c = s.clients.items[c].next {
		s.discs = append(s.discs, s.p.Sensors[c].Disc)
	}
	if !withChains {
		return
	}
	for e := n.in; e != none; e = s.chain(e).nextIn {
		if r := s.chain(e); e != free {
			s.discs = append(s.discs, geom.Disc{Centre: s.node(r.from).at, Radius: float64(r.hops) * s.p.Range})
		}
	}
	for e := n.out; e != none; e = s.chain(e).nextOut {
		if r := s.chain(e); e != free {
			s.discs = append(s.discs, geom.Disc{Centre: s.node(r.to).at, Radius: float64(r.hops) * s.p.Range})
		}
	}
}

// nearest is the point of all s.discs nearest to target.
func (s *shaper) nearest(target geom.Point) (geom.Point, bool) {
	at, ok := geom.NearestShared(s.discs, target, s.slack)
	for _, d := range s.discs { // a much smaller disc is allowed less slack
		if ok && 4*d.Radius < s.p.Range && !d.Holds(at, s.p.Slack(d.Radius)) {
			return at, false
		}
	}
	return at, ok
}

// approach is how near v can come to target without another hop on any chain.
func (s *shaper) approach(v id, target geom.Point) geom.Point {
	if s.node(v).kind == junction {
		s.listConstraints(v, none, true)
		if at, ok := s.nearest(target); ok {
			return at
		}
	}
	return s.node(v).at
}

// place moves v, and gives each of its chains the fewest hops.
func (s *shaper) place(v id, at geom.Point) {
	n := s.nodes.edit(v)
	n.at = at
	for e := n.in; e != none; e = s.chain(e).nextIn {
		s.chains.edit(e).hops = s.hopsFor(s.length(e))
	}
	for e := n.out; e != none; e = s.chain(e).nextOut {
		s.chains.edit(e).hops = s.hopsFor(s.length(e))
	}
}

// draw moves v along chain e toward its other end. Where a chain without slack holds v back,
// the junction at its far end is drawn after it, to the given depth.
func (s *shaper) draw(v, e id, depth int) {
	if s.node(v).kind != junction {
		return
	}
	s.pull(v, e)
	if depth == 0 {
		return
	}
	mark, again := len(s.stack), false
	s.stack = s.ends(s.stack, v)
	for k, end := mark, len(s.stack); k < end; k++ {
		f := s.stack[k]
		other := s.across(f, v)
		if f == e || s.node(other).kind != junction || s.length(f)*s.perHop < float64(s.chain(f).hops)-1e-6 {
			continue
		}
		was := s.node(other).at
		s.draw(other, f, depth-1)
		again = again || s.node(other).at != was
	}
	s.stack = s.stack[:mark]
	if again {
		s.pull(v, e)
	}
}

// pull moves junction v as near the other end of chain e as its constraints allow.
func (s *shaper) pull(v, e id) {
	s.listConstraints(v, e, true)
	target, from := s.node(s.across(e, v)).at, s.node(v).at
	if at, ok := s.nearest(target); ok && at.Dist(target) < from.Dist(target)-1e-7*s.p.Range {
		s.place(v, at)
	}
}

// mainOut is the chain that leaves v with the most flow.
func (m *mesh) mainOut(v id) id {
	best := m.node(v).out
	for e := m.chain(best).nextOut; e != none; e = m.chain(e).nextOut {
		if m.chain(e).flow > m.chain(best).flow {
			best = e
		}
	}
	return best
}

// rebalance trades hops between the chains of junction v, and gathers the slack in
// the one with the most flow.
func (s *shaper) rebalance(v id) {
	main := s.mainOut(v)
	target, at := s.node(s.chain(main).to).at, s.node(v).at
	s.listConstraints(v, main, true)
	first := 0
	for c := s.node(v).sensors; c != none; c = s.clients.items[c].next {
		first++
	}
	chains := s.discs[first:]
	span := func(at geom.Point) float64 {
		total := max(at.Dist(target), s.p.Range)
		for _, d := range chains {
			total += d.Radius
		}
		return total * s.perHop
	}
	best := span(at) - 1e-7
	if first == 0 && len(chains) == 2 {
		if fork, hops := s.fork(chains[0].Centre, chains[1].Centre, target); hops < best {
			s.place(v, fork)
		}
		return
	}
	if p, ok := s.nearest(target); ok && span(p) < best {
		at, best = p, span(p)-1e-7
	}
	for k := range chains {
		for _, change := range [2]float64{-s.p.Range, s.p.Range} {
			was := chains[k].Radius
			if change < 0 && was < 1.5*s.p.Range || change > 0 && chains[k].Holds(at, -1e-6*s.p.Range) {
				continue
			}
			chains[k].Radius += change
			if p, ok := s.nearest(target); ok && span(p) < best {
				at, best = p, span(p)-1e-7
				break
			}
			chains[k].Radius = was
		}
	}
	if at != s.node(v).at {
		s.place(v, at)
	}
}

// fork places a junction that joins a and b to c. The hops to a and b are whole,
// and the result counts those to c as a fraction.
func (m *mesh) fork(a, b, c geom.Point) (at geom.Point, hops float64) {
	middle := geom.Fermat(a, b, c)
	toA, toB := math.Floor(a.Dist(middle)*m.perHop), math.Floor(b.Dist(middle)*m.perHop)
	hops = math.Inf(1)
	for i := max(1, toA); i <= toA+1; i++ {
		for j := max(1, toB); j <= toB+1; j++ {
			discs := [2]geom.Disc{{Centre: a, Radius: i * m.p.Range}, {Centre: b, Radius: j * m.p.Range}}
			if p, ok := geom.NearestShared(discs[:], c, m.slack); ok {
				if total := i + j + max(1, p.Dist(c)*m.perHop); total < hops {
					at, hops = p, total
				}
			}
		}
	}
	return at, hops
}
