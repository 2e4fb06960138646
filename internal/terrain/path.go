package terrain

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/propagation"
)

// rounding, in dB, is far more than the quick and the plain evaluation can differ by.
const rounding = 2e-3

// path is the quick evaluation of bare ground. It uses that the steps are equal, and measures
// along the path in steps.
type path struct {
	land    *Land
	pyramid *pyramid
	a, b    *Spot
	length  float64 // in metres
	steps   int
	step    geom.Point // in cells
	// inner says that every sample has four cells round it.
	inner bool
	// limit is the most that the product of a ray's two slopes may be, and seeds are
	// steps that are likely to give those slopes.
	limit float64
	seeds [2]float64
	// ground has the samples, and lineA and lineB the ends of their least-squares line.
	ground       []float64
	lineA, lineB float64
}

// reset turns to a new path, and reports whether it has a profile.
func (p *path) reset(l *Land, a, b *Spot) bool {
	p.land = l
	p.a, p.b = a, b
	p.length = l.Length(a, b)
	if p.length < Touching || math.IsNaN(a.Ground+b.Ground) {
		return false
	}
	p.steps = l.steps(p.length)
	p.step = b.cell.Sub(a.cell).Scale(1 / float64(p.steps))
	p.inner = a.inner && b.inner
	p.limit = math.Inf(1)
	p.ground = p.ground[:0]
	return true
}

// bilinear is raster.Grid.At for a point that has four cells round it.
func bilinear(heights []float32, cols int, x, y float64) float64 {
	col, row := int(x), int(y)
	x -= float64(col)
	i := row*cols + col
	left, below := float64(heights[i]), float64(heights[i+cols])
	left += (float64(heights[i+1]) - left) * x
	return left + (below+(float64(heights[i+cols+1])-below)*x-left)*(y-float64(row))
}

// at is the ground after some steps.
func (p *path) at(i float64) float64 {
	g := p.land.Grid
	x, y := p.a.cell.X+i*p.step.X, p.a.cell.Y+i*p.step.Y
	if p.inner {
		return bilinear(g.Heights, g.Cols, x, y)
	}
	return g.At(x, y)
}

// sample reads the whole profile once, and reports whether it is free of voids.
func (p *path) sample() bool {
	if len(p.ground) > 0 {
		return !math.IsNaN(p.lineA)
	}
	p.ground = slices.Grow(p.ground[:0], p.steps+1)[:p.steps+1]
	if p.land.Grid == nil {
		clear(p.ground)
		return true
	}
	z := p.ground
	z[0], z[p.steps] = p.a.Ground, p.b.Ground
	var sum, moment float64
	if p.inner {
		heights, cols := p.land.Grid.Heights, p.land.Grid.Cols
		start, step := p.a.cell, p.step
		x := 0.0
		for i := 1; i < len(z)-1; i++ {
			x++
			height := bilinear(heights, cols, start.X+x*step.X, start.Y+x*step.Y)
			z[i] = height
			sum += height
			moment += x * height
		}
	} else {
		for i := 1; i < p.steps; i++ {
			z[i] = p.at(float64(i))
			sum += z[i]
			moment += float64(i) * z[i]
		}
	}
	n := float64(p.steps)
	area := (2*sum + z[0] + z[p.steps]) / n
	moment = (6*moment + z[0] + (3*n-1)*z[p.steps]) / (n * n)
	p.lineA = 2*area - moment
	p.lineB = moment - area
	return !math.IsNaN(sum)
}

// loss is that of the path between two antenna heights, or NaN if it is too near a void to say.
// Where it is over the budget, the result may be a lower bound that is too.
func (p *path) loss(m *propagation.Model, heightA, heightB, budget float64) float64 {
	length := p.length / 1000
	a, b := p.a.Ground+heightA, p.b.Ground+heightB
	r := p.ray(m, a, b)
	// A short path that may need all its samples for the smooth-earth term is read just once.
	long := p.skimmable() && p.steps >= 8*run(1)
	cleared := p.skimmable() && !long && p.clearsSphere(m, a, b)
	if long || cleared {
		for _, x := range p.seeds {
			r.take(r.above(p.at(x), x), x)
		}
		p.skim(&r, p.topLevel(), 1, p.steps-1)
	} else {
		if !p.sample() {
			return math.NaN()
		}
		r.takeAll(p.ground[1:p.steps], 1)
	}
	if r.void {
		return math.NaN()
	}
	if r.fromA*r.fromB > p.limit {
		return math.Inf(1)
	}
	loss := m.FreeSpace(length, a-b) + propagation.KnifeEdge(r.parameter(), length)
	if loss > budget+rounding || cleared || long && p.clearsSphere(m, a, b) {
		return loss
	}
	if !p.sample() {
		return math.NaN()
	}
	overA, overB := p.effectiveHeights(&r, a, b)
	if m.ClearsSphere(length, overA, overB) {
		return loss
	}
	if sphere := m.Sphere(length, overA, overB); sphere > 0 {
		loss += max(0, sphere-m.SmoothEdge(length, overA, overB, p.steps))
	}
	return loss
}

// effectiveHeights are those of a ray's ends over the sampled path's line, once that is lowered
// for ground above the ray.
func (p *path) effectiveHeights(r *ray, a, b float64) (overA, overB float64) {
	lineA, lineB := p.lineA, p.lineB
	bare := ray{n: r.n}
	highest := 0.0
	for i := 1; i < p.steps && r.fromA > 0; i++ {
		x := float64(i)
		if above := p.ground[i] - a - r.slope*x; above > 0 {
			bare.take(above, x)
			highest = max(highest, above)
		}
	}
	if highest > 0 {
		lineA -= highest * bare.fromA / (bare.fromA + bare.fromB)
		lineB -= highest * bare.fromB / (bare.fromA + bare.fromB)
	}
	return a - min(lineA, p.a.Ground), b - min(lineB, p.b.Ground)
}
