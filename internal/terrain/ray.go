package terrain

import (
	"math"

	"github.com/relayplan/relayplan/internal/propagation"
)

// ray finds the Bullington edge between two altitudes from samples in any order. Further samples
// can only raise it.
type ray struct {
	n, altitude, slope, bulge float64
	// scale turns the product of two slopes into a squared diffraction parameter.
	scale float64
	// fromA and fromB are the steepest slopes over the ray from each end. While they are zero,
	// nearest is the least product of the slopes by which a sample clears it.
	fromA, fromB, nearest float64
	// void says that a sample was NaN.
	void bool
}

func (p *path) ray(m *propagation.Model, a, b float64) ray {
	n := float64(p.steps)
	step := p.length / 1000 / n
	perScale := 500 * step * m.Wavelength() / n
	const unobstructed = propagation.Unobstructed * propagation.Unobstructed * (1 + 1e-9)
	return ray{n: n, altitude: a, slope: (b - a) / n, bulge: m.Bulge(step, 2*step), scale: 1 / perScale, nearest: unobstructed * perScale}
}

// above is how far ground of some height, after x steps, rises over the ray.
func (r *ray) above(z, x float64) float64 { return z - r.altitude - x*(r.slope-r.bulge*(r.n-x)) }

func (r *ray) take(above, x float64) {
	rest := r.n - x
	if above <= 0 {
		if above*above < r.nearest*x*rest {
			r.nearest = above * above / (x * rest)
		}
		return
	}
	if above > r.fromA*x {
		r.fromA = above / x
	}
	if above > r.fromB*rest {
		r.fromB = above / rest
	}
	r.void = r.void || math.IsNaN(above)
}

// takeAll takes successive heights of the ground, from step x on. Few of them change the edge.
func (r *ray) takeAll(ground []float64, x float64) {
	n, altitude, slope, bulge := r.n, r.altitude, r.slope, r.bulge
	for _, z := range ground {
		rest := n - x
		above := z - altitude - x*(slope-bulge*rest)
		if r.fromA > 0 && !(above <= r.fromA*x && above <= r.fromB*rest) || r.fromA == 0 && !(above*math.Abs(above) <= -r.nearest*x*rest) {
			r.take(above, x)
		}
		x++
	}
}

// parameter is the edge's diffraction parameter.
func (r *ray) parameter() float64 {
	if r.fromA > 0 {
		return math.Sqrt(r.scale * r.fromA * r.fromB)
	}
	return -math.Sqrt(r.scale * r.nearest)
}
