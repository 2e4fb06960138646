package chains

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

// A shift is where a junction stood before a trial moved it.
type shift struct {
	node id
	from geom.Point
}

// shorten takes a hop out of chain e, if the junctions can be moved so that every
// chain and sensor still reaches. That is a convex problem, which it solves by
// over-relaxed projection onto one violated constraint at a time.
func (s *shaper) shorten(e id) bool {
	r := s.chain(e)
	s.queue, s.shifts, s.displacement = s.queue[:0], s.shifts[:0], 0
	s.queued.reset(len(s.nodes.items))
	s.shifted.reset(len(s.nodes.items))
	r.hops--
	ok := s.projectChain(r)
	for k := 0; ok && k < len(s.queue); k++ {
		ok = k < relaxSteps && s.displacement < mostDisplacement && s.project(s.queue[k])
	}
	r.hops++
	for _, moved := range s.shifts { // the trial bypassed the undo log
		n := s.node(moved.node)
		to := n.at
		n.at = moved.from
		if ok {
			s.nodes.edit(moved.node).at = to
		}
	}
	if ok {
		s.chains.edit(e).hops--
	}
	return ok
}

// project projects onto the constraints on junction v, and reports false if one is hopeless.
func (s *shaper) project(v id) bool {
	n := s.node(v)
	s.queued.drop(v)
	for c := n.sensors; c != none; c = s.clients.items[c].next {
		if d := &s.p.Sensors[c].Disc; !d.Holds(n.at, s.p.Slack(d.Radius)) {
			over := n.at.Dist(d.Centre) - d.Radius
			s.nudge(v, n.at.Toward(d.Centre, over*overshoot).Sub(n.at))
		}
	}
	for e := n.in; e != none; e = s.chain(e).nextIn {
		if !s.projectChain(s.chain(e)) {
			return false
		}
	}
	for e := n.out; e != none; e = s.chain(e).nextOut {
		if !s.projectChain(s.chain(e)) {
			return false
		}
	}
	return true
}

func (s *shaper) projectChain(r *chain) bool {
	a, b := s.node(r.from), s.node(r.to)
	along, reach := b.at.Sub(a.at), float64(r.hops)*s.p.Range+2*s.slack
	square := along.Dot(along)
	if square <= reach*reach {
		return true
	}
	length := math.Sqrt(square)
	step := along.Scale((overshoot*(length-reach) + relaxMargin*s.p.Range) / length)
	switch {
	case a.kind == junction && b.kind == junction:
		s.nudge(r.from, step.Scale(0.5))
		s.nudge(r.to, step.Scale(-0.5))
	case a.kind == junction:
		s.nudge(r.from, step)
	case b.kind == junction:
		s.nudge(r.to, step.Scale(-1))
	default:
		return false
	}
	return true
}

func (s *shaper) nudge(v id, step geom.Point) {
	n := s.node(v)
	if s.shifted.add(v) {
		s.shifts = append(s.shifts, shift{v, n.at})
	}
	if s.queued.add(v) {
		s.queue = append(s.queue, v)
	}
	n.at = n.at.Add(step)
	s.displacement += step.Dot(step) * s.perHop * s.perHop
}
