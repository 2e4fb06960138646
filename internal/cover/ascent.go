package cover

import (
	"context"
	"math"
	"slices"
)

// ascend prices the sensors so that no region is worth more than one relay,
// which makes their sum a bound for a system with no hosts. It takes some dozens
// of passes where the volume algorithm takes thousands.
//
// Each region gets the share exp(sharpness·(worth − 1)) of a relay, and each
// sensor in turn the price at which its regions' shares sum to one. As sharpness
// grows, that tends to the optimum of the linear relaxation.
func (s *system) ascend(ctx context.Context, holders [][]int32) prices {
	const first, last, passes = 8.0, 64.0, 8
	const overshoot = 1.6 // which speeds the passes up
	price, share := make([]float64, len(holders)), slices.Repeat([]float64{math.Exp(-first)}, len(s.sets))
	for sharpness := first; sharpness <= last && ctx.Err() == nil; sharpness *= 2 {
		for pass := 0; pass < passes && ctx.Err() == nil; pass++ {
			for v, own := range holders {
				sum := 0.0
				for _, j := range own {
					sum += share[j]
				}
				if sum >= 1 && price[v] == 0 {
					continue
				}
				change := max(-price[v], -overshoot*math.Log(sum)/sharpness)
				factor := math.Exp(sharpness * change)
				price[v] += change
				for _, j := range own {
					share[j] *= factor
				}
			}
		}
		for j := range share {
			share[j] *= share[j]
		}
	}
	return s.tighten(holders, price)
}

// tighten moves each price in turn until the dearest of its regions is worth
// exactly one relay, or the price is zero. Then no region is worth more.
func (s *system) tighten(holders [][]int32, price []float64) prices {
	worth, total := make([]float64, len(s.sets)), 0.0
	for j, set := range s.sets {
		for _, v := range set {
			worth[j] += price[v]
		}
	}
	for v, own := range holders {
		most := 0.0
		for _, j := range own {
			most = max(most, worth[j])
		}
		change := max(-price[v], 1-most)
		for _, j := range own {
			worth[j] += change
		}
		price[v] += change
		total += price[v]
	}
	return prices{price, total}
}
