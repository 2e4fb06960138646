package terrain

import (
	"math"

	"github.com/relayplan/relayplan/internal/propagation"
)

// skimmable reports whether the path is long enough to gain from the pyramid, and its steps
// short enough for a run to stay within a tile's side of its middle.
func (p *path) skimmable() bool {
	const leastSteps, longestStep = 40, 1.007
	return p.pyramid != nil && p.inner && p.steps >= leastSteps && max(math.Abs(p.step.X), math.Abs(p.step.Y)) < longestStep
}

// topLevel is the coarsest level that gives the path several runs.
func (p *path) topLevel() int {
	level := 0
	for level+1 < levels && p.steps >= 4*run(level+1) {
		level++
	}
	return level
}

// skim finds a ray's exact knife edge by branch and bound: it samples only the runs that could
// change it. It stops once the horizons pass the path's limit.
func (p *path) skim(r *ray, level, first, last int) {
	for ; first <= last && r.fromA*r.fromB <= p.limit; first += run(level) {
		end := min(last, first+run(level)-1)
		from, to := float64(first), float64(end)
		middle := (from + to) / 2
		// The ray less the bulge is convex, so it lies above its tangent.
		tangent := r.slope - r.bulge*(r.n-2*middle)
		above := r.above(float64(p.around(level, middle).high), middle) + math.Abs(tangent)*(to-middle)
		switch {
		case r.fromA > 0 && above <= r.fromA*from && above <= r.fromB*(r.n-to):
		case above <= 0 && above*above >= r.nearest*to*(r.n-from):
		case level > 0:
			p.skim(r, level-1, first, end)
		default:
			heights, cols := p.land.Grid.Heights, p.land.Grid.Cols
			var space [2 << levelBits]float64
			ground, at := space[:end-first+1], p.a.cell.Add(p.step.Scale(from))
			for i := range ground {
				ground[i] = bilinear(heights, cols, at.X, at.Y)
				at = at.Add(p.step)
			}
			r.takeAll(ground, from)
		}
	}
}

// clearsSphere reports whether the pyramid proves that antennas at two altitudes stand so high
// over the least-squares line that the smooth-earth term is zero.
func (p *path) clearsSphere(m *propagation.Model, a, b float64) bool {
	n := float64(p.steps)
	for level := max(0, p.topLevel()-1); level >= 0; level-- {
		// Each end of the line is a weighted sum of the samples. These are upper bounds, times n.
		lineA := p.a.Ground*(2-1/n) + p.b.Ground*(1/n-1)
		lineB := p.b.Ground*(2-1/n) + p.a.Ground*(1/n-1)
		perStep := 6 / n
		for first := 1; first < p.steps; first += run(level) {
			count := float64(min(run(level), p.steps-first))
			middle := float64(first) + (count-1)/2
			e := p.around(level, middle)
			mean, spread := count*(float64(e.high)+float64(e.low))/2, count*(float64(e.high)-float64(e.low))/2
			weightA, weightB, drift := 4-perStep*middle, perStep*middle-2, perStep*count/2
			lineA += weightA*mean + (math.Abs(weightA)+drift)*spread
			lineB += weightB*mean + (math.Abs(weightB)+drift)*spread
		}
		if m.ClearsSphere(p.length/1000, a-min(lineA/n, p.a.Ground), b-min(lineB/n, p.b.Ground)) {
			return true
		}
	}
	return false
}
