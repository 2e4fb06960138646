package terrain

import (
	"math"

	"github.com/relayplan/relayplan/internal/propagation"
)

// limits has, for each class of lengths, the most that the ground may obstruct a path within a
// budget. That is the product of the horizons' slopes over the ray, in metres a whole path.
// It is negative where free space alone takes too much.
type limits [32 << classBits]float64

// classBits is the number of leading bits of a length that give its class within an octave.
const classBits = 5

func (l *limits) at(metres float64) float64 {
	class := (math.Float64bits(metres) - math.Float64bits(1)) >> (52 - classBits)
	return l[min(class, uint64(len(l)-1))]
}

func newLimits(m *propagation.Model, budget float64) *limits {
	start := func(class int) float64 {
		return math.Float64frombits(math.Float64bits(1)+uint64(class)<<(52-classBits)) / 1000
	}
	l := &limits{}
	for class := range l {
		length := start(class)
		spare := budget + rounding - m.FreeSpace(length, 0)
		if spare < 0 {
			l[class] = -1
			continue
		}
		if propagation.KnifeEdge(0, length) > spare {
			continue
		}
		low, high := 1e-3, 1e30
		for high > 1.002*low {
			middle := math.Sqrt(low * high)
			if propagation.KnifeEdge(middle, length) > spare {
				high = middle
			} else {
				low = middle
			}
		}
		l[class] = high * high * start(class+1) * m.Wavelength() / 0.002
	}
	return l
}

// exceeds takes the sample at step x into a ray, and reports whether that now passes the limit.
func (p *path) exceeds(r *ray, x float64) bool {
	above := r.above(p.at(x), x)
	if !(above > 0) {
		return false
	}
	if above > r.fromA*x {
		r.fromA = above / x
		p.seeds[0] = x
	}
	if above > r.fromB*(r.n-x) {
		r.fromB = above / (r.n - x)
		p.seeds[1] = x
	}
	return r.fromA*r.fromB > p.limit
}

// blocked reports whether a few samples prove that no antennas up to two altitudes can link. The
// hints are how far from each end to look first, in metres, and are moved to this path's horizons.
func (p *path) blocked(m *propagation.Model, topA, topB, limit float64, hintA, hintB *float32) bool {
	if limit < 0 {
		return true
	}
	r := p.ray(m, topA, topB)
	p.limit = limit / (r.n * r.n)
	perMetre := r.n / p.length
	inside := func(metres float32) float64 {
		return float64(max(1, min(p.steps-1, int(float64(metres)*perMetre+0.5))))
	}
	p.seeds = [2]float64{inside(*hintA), r.n - inside(*hintB)}
	seeds := p.seeds
	if p.exceeds(&r, seeds[1]) || p.exceeds(&r, seeds[0]) {
		return true
	}
	blocked := p.search(&r)
	*hintA = float32(p.seeds[0] / perMetre)
	*hintB = float32((r.n - p.seeds[1]) / perMetre)
	return blocked
}

// search tries the ground near both ends, which rises most steeply over the ray, and then ever
// finer strides along the whole path.
func (p *path) search(r *ray) bool {
	stride := 1.0
	for ; 2*stride < r.n; stride *= 2 {
		if p.exceeds(r, stride) || p.exceeds(r, r.n-stride) {
			return true
		}
	}
	for finest := max(32, r.n/32); stride >= finest; stride /= 2 {
		for x := stride; x < r.n; x += 2 * stride {
			if p.exceeds(r, x) {
				return true
			}
		}
	}
	return false
}
