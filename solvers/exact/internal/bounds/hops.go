package bounds

import (
	"math"

	"github.com/relayplan/relayplan/internal/network"
)

// hopsOver is the fewest hops of a relaxed problem that span a length.
func hopsOver(p *network.Problem, length float64) int {
	return max(0, int(math.Ceil(length/p.Range-1e-9)))
}

// FixedHops gives the fewest hops to a base from each fixed relay of a relaxed problem.
func FixedHops(p *network.Problem) []int {
	hops, kinds := make([]int, len(p.Fixed)), p.Kinds()
	for i, f := range p.Fixed {
		hops[i] = 1 + hopsOver(p, Depth(p, f.At)-kinds[f.Type].Range)
	}
	return hops
}

// SensorHops gives the same for each sensor, its own hop included.
func SensorHops(p *network.Problem) []int {
	hops := make([]int, len(p.Sensors))
	for i, s := range p.Sensors {
		hops[i] = 1 + max(1, hopsOver(p, Depth(p, s.Centre)-s.Radius))
	}
	return hops
}

// OutOfReach reports whether no plan within the hop limit and the budget serves a sensor
// that is so many hops out.
func OutOfReach(p *network.Problem, hops int) bool {
	added := Paths(p)*(hops-1) - len(p.Fixed)
	return p.MaxHops > 0 && hops > p.MaxHops || p.Budget > 0 && float64(added)*p.LeastPrice() > p.Budget*(1+1e-6)
}
