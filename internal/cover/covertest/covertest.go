// Package covertest gives tests of the first phase their cases and a
// brute-force reference that shares no logic with the planners.
package covertest

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// Problem has sensors of one range and traffic 1 at points, and no second phase.
func Problem(points []geom.Point, radius, capacity float64) *network.Problem {
	p := &network.Problem{Range: math.Inf(1), Capacity: capacity, Noise: 1e-12, Stretch: 1e-9, Margin: 1e-11}
	for _, at := range points {
		p.Sensors = append(p.Sensors, network.Sensor{Disc: geom.Disc{Centre: at, Radius: radius}, Traffic: 1})
	}
	return p
}

// Tiny is a problem of up to most sensors on a small lattice, so that tangent,
// nested, coincident and zero-radius discs are common.
func Tiny(seed uint64, most int) *network.Problem {
	random := rand.New(rand.NewPCG(seed, 1))
	p, shift := Problem(nil, 0, math.Inf(1)), 0.0
	if random.IntN(4) == 0 {
		shift, p.Noise, p.Margin = 1e7+0.1, 1e-8, 3e-8
	}
	spot := func() geom.Point {
		return geom.Point{X: shift + float64(random.IntN(8)), Y: shift + float64(random.IntN(6))}
	}
	if random.IntN(2) == 0 {
		p.Range = 3
	}
	if random.IntN(3) > 0 {
		p.Capacity = float64(4+random.IntN(8)) / 2
	}
	even := random.IntN(2) == 0
	for range 1 + random.IntN(most) {
		s := network.Sensor{Disc: geom.Disc{Centre: spot(), Radius: []float64{0, 1, 1, 2, 2, 2, 2.5, 3, 5, 40}[random.IntN(10)]}, Traffic: 1}
		if !even {
			s.Traffic = float64(random.IntN(5)) / 2
		}
		p.Sensors = append(p.Sensors, s)
	}
	for range max(0, random.IntN(5)-2) {
		p.Fixed = append(p.Fixed, network.Fixed{At: spot(), Load: float64(random.IntN(3))})
	}
	return p
}

// Uniform scatters n points over a square.
func Uniform(n int, side float64) []geom.Point {
	random, points := rand.New(rand.NewPCG(1, 2)), make([]geom.Point, n)
	for i := range points {
		points[i] = geom.Point{X: side * random.Float64(), Y: side * random.Float64()}
	}
	return points
}

// Streets lays n points out like parking bays, in metres: runs of them 6 apart,
// on both kerbs of a grid of streets 115 apart.
func Streets(n int) []geom.Point {
	random, blocks := rand.New(rand.NewPCG(1, 3)), 1+int(math.Sqrt(float64(n)/18))
	var points []geom.Point
	for len(points) < n {
		across := float64(115*random.IntN(blocks) + 14*random.IntN(2))
		start, turned := 115*float64(blocks)*random.Float64(), random.IntN(2) == 0
		for bay := range 4 + random.IntN(14) {
			at := geom.Point{X: start + 6*float64(bay) + random.Float64(), Y: across + random.Float64()}
			if turned {
				at.X, at.Y = at.Y, at.X
			}
			points = append(points, at)
		}
	}
	return points[:n]
}

const tolerance = 1e-6

// Shared reports, for each subset of up to 20 discs as a bit mask, whether it
// shares a point. It tries every centre and every crossing of two circles.
func Shared(discs []geom.Disc) []bool {
	shared := make([]bool, 1<<len(discs))
	try := func(at geom.Point) {
		mask := 0
		for k, d := range discs {
			if d.Holds(at, tolerance) {
				mask |= 1 << k
			}
		}
		shared[mask] = true
	}
	for k, a := range discs {
		try(a.Centre)
		for _, b := range discs[:k] {
			if left, right, ok := geom.Crossings(a, b, tolerance); ok {
				try(left)
				try(right)
			}
		}
	}
	for mask := len(shared) - 1; mask > 0; mask-- {
		for k := range discs {
			shared[mask&^(1<<k)] = shared[mask&^(1<<k)] || shared[mask]
		}
	}
	return shared
}

// Discs lists the discs of p's sensors.
func Discs(p *network.Problem) []geom.Disc {
	discs := make([]geom.Disc, len(p.Sensors))
	for k, s := range p.Sensors {
		discs[k] = s.Disc
	}
	return discs
}

// Traffic sums the traffic of the sensors in a bit mask.
func Traffic(p *network.Problem, mask int) float64 {
	sum := 0.0
	for k, s := range p.Sensors {
		sum += s.Traffic * float64(mask>>k&1)
	}
	return sum
}

// Optimum is the fewest added relays of a tiny problem, over all partitions.
func Optimum(p *network.Problem) int { return Fewest(p, Shared(Discs(p))) }

// Fewest is Optimum, given the sets of sensors that one added relay can reach. It
// exceeds the number of sensors if there is no cover.
func Fewest(p *network.Problem, shared []bool) int {
	fits := func(load float64, mask int) bool {
		return load+Traffic(p, mask) <= p.Capacity && bits.OnesCount(uint(mask)) <= p.Kinds()[0].MaxSensors
	}
	fewest := make([]int, len(shared))
	for mask := 1; mask < len(shared); mask++ {
		fewest[mask] = len(p.Sensors) + 1
		for sub := mask; sub > 0; sub = (sub - 1) & mask {
			if shared[sub] && fits(0, sub) {
				fewest[mask] = min(fewest[mask], 1+fewest[mask^sub])
			}
		}
	}
	for _, f := range p.Fixed {
		reach := 0
		for k, s := range p.Sensors {
			if s.Holds(f.At, tolerance) {
				reach |= 1 << k
			}
		}
		for mask := len(shared) - 1; mask > 0; mask-- {
			for sub := mask & reach; sub > 0; sub = (sub - 1) & mask & reach {
				if fits(f.Load, sub) {
					fewest[mask] = min(fewest[mask], fewest[mask^sub])
				}
			}
		}
	}
	return fewest[len(fewest)-1]
}

// Check returns the first reason why l is not a cover of p, or nil.
func Check(p *network.Problem, l *network.Layout) error {
	if len(l.Assign) != len(p.Sensors) || len(l.Links) > 0 || !slices.Equal(l.Relays[:len(p.Fixed)], p.NewLayout().Relays) {
		return fmt.Errorf("not the shape of a cover: %+v", l)
	}
	assigned := make([]int, len(l.Relays))
	for k, s := range p.Sensors {
		assigned[l.Assign[k]]++
		if !s.Holds(l.Relays[l.Assign[k]], p.Slack(s.Radius)) {
			return fmt.Errorf("sensor %d cannot reach relay %d", k, l.Assign[k])
		}
	}
	for k, load := range p.Loads(l) {
		if load > p.Capacity+p.LoadSlack() {
			return fmt.Errorf("relay %d carries %g of %g", k, load, p.Capacity)
		}
		if assigned[k] > p.Kinds()[0].MaxSensors {
			return fmt.Errorf("relay %d serves %d sensors", k, assigned[k])
		}
		if assigned[k] == 0 && k >= len(p.Fixed) {
			return fmt.Errorf("relay %d serves no sensor", k)
		}
	}
	return nil
}
