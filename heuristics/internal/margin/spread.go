package margin

import (
	"context"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

const (
	// stepsPerRelay limits the Newton steps at each exponent.
	stepsPerRelay = 12
	// settled is a move, as a share of the shortest radius, that does not wake the neighbours.
	settled = 3e-4
)

// constraint holds a relay within a radius of another relay, or of a point.
type constraint struct {
	// relay is -1 for a point.
	relay  int
	at     geom.Point
	radius float64
}

// spreader moves relays on open ground. It lowers the sum of a high power of the strains, which is convex
// and tends to their maximum, by Newton steps on one relay at a time. A chain of relays that only
// pass traffic on is kept straight and evenly strained, and counts as one constraint between its ends.
type spreader struct {
	p           *network.Problem
	at          []geom.Point
	constraints [][]constraint
	// squarings gives the exponent, as a power of two.
	squarings int
	// ceiling is the greatest strain of any constraint.
	ceiling float64

	branches []branch
	inner    []int
	before   []geom.Point
}

// branch is a constraint, or a chain of them, from a relay to an end that stays.
type branch struct {
	constraint
	// The chain's relays are inner[from:to].
	from, to int
}

// spread moves the added relays of l. m is their strainMeter.
func (m strainMeter) spread(ctx context.Context, l *network.Layout, required []requiredHop) {
	s := &spreader{p: m.p, at: l.Relays, constraints: m.constraints(l, required)}
	fixed := len(m.p.Fixed)
	waiting := make([]bool, len(l.Relays))
	for _, s.squarings = range []int{3, 5, 7} {
		s.ceiling = 0
		var queue []int
		for i := fixed; i < len(l.Relays); i++ {
			queue = append(queue, i)
			waiting[i] = true
			s.ceiling = max(s.ceiling, s.worst(i))
		}
		for steps := stepsPerRelay * (len(queue) + 50); len(queue) > 0 && steps > 0; steps-- {
			if steps%256 == 0 && ctx.Err() != nil {
				return
			}
			i := queue[0]
			queue, waiting[i] = queue[1:], false
			if !s.step(i) {
				continue
			}
			steps -= len(s.inner) / 8
			for _, a := range append(s.branches, branch{constraint: constraint{relay: i}}) {
				if a.relay >= fixed && !waiting[a.relay] {
					queue = append(queue, a.relay)
					waiting[a.relay] = true
				}
			}
		}
	}
}

// constraints gives each required hop the radius at which it is as weak as it may be.
func (m strainMeter) constraints(l *network.Layout, required []requiredHop) [][]constraint {
	kinds := hardware(m.p, l)
	// ends gives a required hop's relay, and its other end with the sender's range.
	ends := func(b requiredHop) (int, constraint) {
		if b.sensor {
			return b.to, constraint{-1, m.p.Sensors[b.from].Centre, m.p.Sensors[b.from].Radius}
		}
		reach := kinds[b.from].Range
		return b.from, constraint{b.to, m.end(b.from, b.to, reach), reach}
	}
	constraints := make([][]constraint, len(l.Relays))
	add := func(i int, t constraint) {
		for k := range constraints[i] {
			if old := &constraints[i][k]; t.relay >= 0 && old.relay == t.relay {
				old.radius = min(old.radius, t.radius)
				return
			}
		}
		constraints[i] = append(constraints[i], t)
	}
	for _, b := range required {
		i, t := ends(b)
		t.radius = max(l.Relays[i].Dist(t.at), min(b.weakest*t.radius, b.longest), 1e-100)
		add(i, t)
		if t.relay >= 0 {
			add(t.relay, constraint{relay: i, radius: t.radius})
		}
	}
	return constraints
}

func (s *spreader) position(t constraint) geom.Point {
	if t.relay >= 0 {
		return s.at[t.relay]
	}
	return t.at
}

func (s *spreader) worst(i int) (strain float64) {
	for _, t := range s.constraints[i] {
		strain = max(strain, s.at[i].Dist(s.position(t))/t.radius)
	}
	return strain
}

// power raises a squared strain to half the exponent.
func (s *spreader) power(square float64) float64 {
	for range s.squarings - 1 {
		square *= square
	}
	return square
}

// step moves a relay with its chains or, if the ground forbids that, alone. It reports whether that was far.
func (s *spreader) step(i int) bool {
	if s.inChain(i) && s.straight(i) {
		return false
	}
	for _, chains := range []bool{true, false} {
		s.gather(i, chains)
		if moved, done := s.descend(i); done {
			return moved
		}
		if len(s.inner) == 0 {
			break
		}
	}
	return false
}

func (s *spreader) inChain(i int) bool { return i >= len(s.p.Fixed) && len(s.constraints[i]) == 2 }

// straight reports whether a relay of two constraints is where their strains are least.
func (s *spreader) straight(i int) bool {
	a, b := s.constraints[i][0], s.constraints[i][1]
	return s.between(a, b).Dist(s.at[i]) <= 1e-6*min(a.radius, b.radius)
}

// between is the point where two constraints are least strained.
func (s *spreader) between(a, b constraint) geom.Point {
	from := s.position(a)
	return from.Add(s.position(b).Sub(from).Scale(a.radius / (a.radius + b.radius)))
}

// onward is the constraint by which a chain leaves a relay that it has entered from another.
func (s *spreader) onward(i, from int) constraint {
	if s.constraints[i][0].relay == from {
		return s.constraints[i][1]
	}
	return s.constraints[i][0]
}

func (s *spreader) gather(i int, chains bool) {
	s.branches, s.inner, s.before = s.branches[:0], s.inner[:0], s.before[:0]
	for _, t := range s.constraints[i] {
		a, last := branch{constraint: t, from: len(s.inner)}, i
		for chains && a.relay != i && a.relay >= 0 && s.inChain(a.relay) {
			next := s.onward(a.relay, last)
			last = a.relay
			s.inner, s.before = append(s.inner, last), append(s.before, s.at[last])
			next.radius += a.radius
			a.constraint = next
		}
		if a.relay == i { // a ring has no far end
			a.constraint, s.inner, s.before = t, s.inner[:a.from], s.before[:a.from]
		}
		a.to = len(s.inner)
		a.at = s.position(a.constraint)
		s.branches = append(s.branches, a)
	}
}

// straighten spaces out the chains' relays, and reports whether they all stand on allowed ground.
func (s *spreader) straighten(i int) bool {
	for k, a := range s.branches {
		along, last := s.constraints[i][k].radius, i
		for _, j := range s.inner[a.from:a.to] {
			s.at[j] = s.at[i].Add(a.at.Sub(s.at[i]).Scale(along / a.radius))
			if !s.p.Zones.Allows(s.at[j]) {
				return false
			}
			along += s.onward(j, last).radius
			last = j
		}
	}
	return true
}
