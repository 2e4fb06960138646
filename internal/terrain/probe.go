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

// probe bounds a path's loss from below by some of its samples, since the horizons of
// all samples are no lower.
type probe struct {
	*path
	horizons
	n, altitude, slope, bulge, limit float64
	// whereA and whereB are the steps that give the horizons.
	whereA, whereB float64
}

// exceeds takes in the sample at step x, and reports whether the limit is now passed.
func (p *probe) exceeds(x float64) bool {
	rest := p.n - x
	above := p.at(x) - p.altitude - x*(p.slope-p.bulge*rest)
	if !(above > 1e-6) {
		return false
	}
	if above > p.fromA*x {
		p.fromA = above / x
		p.whereA = x
	}
	if above > p.fromB*rest {
		p.fromB = above / rest
		p.whereB = x
	}
	return p.fromA*p.fromB > p.limit
}

// blocked reports whether a few samples prove that no antennas up to two altitudes can link. The
// hints are how far from each end to look first, in metres, and are moved to what blocks this path.
func (p *path) blocked(m *propagation.Model, topA, topB, limit float64, hintA, hintB *float32) bool {
	if limit < 0 {
		return true
	}
	n := float64(p.steps)
	perStep := 1 / n
	stride := p.length * perStep
	q := probe{path: p, n: n, altitude: topA, slope: (topB - topA) * perStep, bulge: m.Bulge(stride/1000, stride/500), limit: limit * perStep * perStep}
	inside := func(metres float32) float64 { return float64(max(1, min(p.steps-1, int(float64(metres)/stride+0.5)))) }
	if q.exceeds(n-inside(*hintB)) || q.exceeds(inside(*hintA)) {
		return true
	}
	if !q.search() {
		return false
	}
	*hintA = float32(q.whereA * stride)
	*hintB = float32((n - q.whereB) * stride)
	return true
}

// search tries the ground near both ends, which rises most steeply over the ray, and then ever
// finer strides along the whole path.
func (p *probe) search() bool {
	const finest = 8
	stride := 1.0
	for ; 2*stride < p.n; stride *= 2 {
		if p.exceeds(stride) || p.exceeds(p.n-stride) {
			return true
		}
	}
	for ; stride >= finest; stride /= 2 {
		for x := stride; x < p.n; x += 2 * stride {
			if p.exceeds(x) {
				return true
			}
		}
	}
	return false
}
