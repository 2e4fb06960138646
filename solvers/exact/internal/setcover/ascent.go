package setcover

import (
	"context"
	"math"
	"slices"
)

// dualAscent sets the sensors' dual values so that no region is worth more than one relay,
// which makes their sum a bound for a system with no hosts. It takes some dozens
// of passes where the volume algorithm takes thousands.
//
// Each region gets the share exp(sharpness·(worth − 1)) of a relay, and each
// sensor in turn the dual value at which its regions' shares sum to one. As sharpness
// grows, that tends to the optimum of the linear relaxation.
func (s *system) dualAscent(ctx context.Context, holders [][]int32) dualPoint {
	const first, last, passes = 8.0, 64.0, 8
	const overshoot = 1.6 // which speeds the passes up
	dual, share := make([]float64, len(holders)), slices.Repeat([]float64{math.Exp(-first)}, len(s.Sets))
	for sharpness := first; sharpness <= last && ctx.Err() == nil; sharpness *= 2 {
		for pass := 0; pass < passes && ctx.Err() == nil; pass++ {
			for v, own := range holders {
				sum := 0.0
				for _, j := range own {
					sum += share[j]
				}
				if sum >= 1 && dual[v] == 0 {
					continue
				}
				change := max(-dual[v], -overshoot*math.Log(sum)/sharpness)
				factor := math.Exp(sharpness * change)
				dual[v] += change
				for _, j := range own {
					share[j] *= factor
				}
			}
		}
		for j := range share {
			share[j] *= share[j]
		}
	}
	return s.tighten(holders, dual)
}

// tighten moves each dual value in turn until the most valuable of its regions is worth
// exactly one relay, or the dual value is zero. Then no region is worth more.
func (s *system) tighten(holders [][]int32, dual []float64) dualPoint {
	worth, total := make([]float64, len(s.Sets)), 0.0
	for j, set := range s.Sets {
		for _, v := range set {
			worth[j] += dual[v]
		}
	}
	for v, own := range holders {
		most := 0.0
		for _, j := range own {
			most = max(most, worth[j])
		}
		change := max(-dual[v], 1-most)
		for _, j := range own {
			worth[j] += change
		}
		dual[v] += change
		total += dual[v]
	}
	return dualPoint{dual, total}
}
