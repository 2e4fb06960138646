package margin

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
)

// energy is the sum of the branches' powers, with a relay at a point, in units of a strain. It is
// +Inf beyond the ceiling.
func (s *spreader) energy(at geom.Point, unit float64) (sum float64) {
	for _, a := range s.branches {
		square := at.Dist2(a.at) / (a.radius * a.radius)
		if square > s.ceiling*s.ceiling {
			return math.Inf(1)
		}
		sum += float64(1+a.to-a.from) * s.power(square/(unit*unit))
	}
	return sum
}

// newton returns the step that lowers the energy, and the branches' greatest strain.
func (s *spreader) newton(at geom.Point) (step geom.Point, unit float64) {
	for _, a := range s.branches {
		unit = max(unit, at.Dist(a.at)/a.radius)
	}
	var slope geom.Point
	xx, xy, yy, exponent := 0.0, 0.0, 0.0, float64(int(1)<<s.squarings)
	for _, a := range s.branches {
		d := at.Sub(a.at)
		if square := d.Dot(d); square > 0 {
			weight := float64(1+a.to-a.from) * s.power(square/(a.radius*a.radius*unit*unit)) / square
			bend := weight * (exponent - 2) / square
			slope = slope.Add(d.Scale(weight))
			xx += weight + bend*d.X*d.X
			xy += bend * d.X * d.Y
			yy += weight + bend*d.Y*d.Y
		}
	}
	if determinant := xx*yy - xy*xy; determinant > 0 {
		step = geom.Point{X: xy*slope.Y - yy*slope.X, Y: xy*slope.X - xx*slope.Y}.Scale(1 / determinant)
	}
	return step, unit
}

// descend takes a step with a line search. done is false if the ground forbids what it found.
func (s *spreader) descend(i int) (moved, done bool) {
	start := s.at[i]
	step, unit := s.newton(start)
	if unit == 0 {
		return false, true
	}
	best, least := start, s.energy(start, unit)
	// A high power makes Newton's steps short, so longer ones are tried too.
	for _, factor := range []float64{2, 0.5} {
		for length, tries := min(1, factor), 0; tries < 7 && (factor > 1 || best == start); tries++ {
			at := start.Add(step.Scale(length))
			if energy := s.energy(at, unit); energy < least && s.p.Zones.Allows(at) {
				best, least = at, energy
			} else if factor > 1 {
				break
			}
			length *= factor
		}
	}
	if len(s.branches) == 2 {
		if at := s.between(s.branches[0].constraint, s.branches[1].constraint); s.p.Zones.Allows(at) {
			best, least = at, s.energy(at, unit)
		}
	}
	if math.IsInf(least, 1) {
		return false, false
	}
	s.at[i] = best
	if !s.straighten(i) {
		s.at[i] = start
		for k, j := range s.inner {
			s.at[j] = s.before[k]
		}
		return false, false
	}
	shortest := slices.MinFunc(s.constraints[i], func(a, b constraint) int { return cmp.Compare(a.radius, b.radius) })
	return best.Dist(start) > settled*shortest.radius, true
}
