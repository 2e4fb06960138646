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
	land   *Land
	a, b   *Spot
	length float64 // in metres
	steps  int
	step   geom.Point // in cells
	// inner says that every sample has four cells round it.
	inner bool
	// ground has the samples, and lineA and lineB the ends of their least-squares line.
	ground       []float64
	lineA, lineB float64
}

// aim turns to a new path, and reports whether it has a profile.
func (p *path) aim(l *Land, a, b *Spot) bool {
	p.land = l
	p.a, p.b = a, b
	p.length = l.Length(a, b)
	if p.length < Touching || math.IsNaN(a.Ground+b.Ground) {
		return false
	}
	p.steps = l.steps(p.length)
	p.step = b.cell.Sub(a.cell).Scale(1 / float64(p.steps))
	p.inner = a.inner && b.inner
	return true
}

// bilinear is raster.Grid.At for a point that has four cells round it.
func bilinear(heights []float32, cols int, x, y float64) float64 {
	col, row := int(x), int(y)
	x -= float64(col)
	cells := heights[row*cols+col:]
	upper := float64(cells[0])*(1-x) + float64(cells[1])*x
	return upper + (float64(cells[cols])*(1-x)+float64(cells[cols+1])*x-upper)*(y-float64(row))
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

// sample reads the whole profile, and reports whether it is free of voids.
func (p *path) sample() bool {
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

// loss is that of the sampled path between two antenna heights. Where it is over the budget,
// the result may be a lower bound that is too.
func (p *path) loss(m *propagation.Model, heightA, heightB, budget float64) float64 {
	length, n := p.length/1000, float64(p.steps)
	a, b := p.a.Ground+heightA, p.b.Ground+heightB
	slope := (b - a) / n
	bulge := m.Bulge(length/n, 2*length/n)
	// The squared diffraction parameter is scale times the product of two slopes per step.
	scale := 0.002 * n * n / (length * m.Wavelength())
	nearest := propagation.Unobstructed * propagation.Unobstructed / scale
	var edge, bare horizons
	highest, x := 0.0, 0.0
	for _, z := range p.ground[1:p.steps] {
		x++
		rest := n - x
		overRay := z - a - slope*x
		span := x * rest
		above := overRay + bulge*span
		if above <= 0 {
			if above*above < nearest*span {
				nearest = above * above / span
			}
			continue
		}
		edge.raise(above, x, rest)
		if overRay > 0 {
			bare.raise(overRay, x, rest)
			if overRay > highest {
				highest = overRay
			}
		}
	}
	v := -math.Sqrt(scale * nearest)
	if edge.fromA > 0 {
		v = math.Sqrt(scale * edge.fromA * edge.fromB)
	}
	loss := m.FreeSpace(length, a-b)
	if v > propagation.Unobstructed+1e-12 {
		loss += propagation.KnifeEdge(v, length)
	}
	if loss > budget+rounding {
		return loss
	}
	lineA, lineB := p.lineA, p.lineB
	if highest > 0 {
		lineA -= highest * bare.fromA / (bare.fromA + bare.fromB)
		lineB -= highest * bare.fromB / (bare.fromA + bare.fromB)
	}
	overA, overB := a-min(lineA, p.a.Ground), b-min(lineB, p.b.Ground)
	if sphere := m.Sphere(length, overA, overB); sphere > 0 {
		loss += max(0, sphere-m.SmoothEdge(length, overA, overB, p.steps))
	}
	return loss
}

// horizons are the steepest slopes over the ray from each end, in metres a step.
type horizons struct{ fromA, fromB float64 }

func (h *horizons) raise(above, x, rest float64) {
	if above > h.fromA*x {
		h.fromA = above / x
	}
	if above > h.fromB*rest {
		h.fromB = above / rest
	}
}
