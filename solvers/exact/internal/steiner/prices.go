package steiner

import (
	"math"
	"slices"
)

const (
	// tolerance is the relative error allowed for in sums of prices and of dual values.
	tolerance = 1e-9
	// Sums are tabulated for up to tabledPrices distinct prices, and up to tabledSteps steps.
	tabledPrices, tabledSteps = 8, 1 << 11
)

// sums knows which totals the prices can add up to.
type sums struct {
	// step divides every price. It is zero if no decimal of up to six places does.
	step float64
	// gap marks the first multiples of step that are not sums.
	gap []bool
}

func newSums(costs []float64) sums {
	prices := slices.Compact(slices.Sorted(slices.Values(costs)))
	prices = slices.DeleteFunc(prices, func(price float64) bool { return price == 0 })
	s := sums{step: CommonStep(prices)}
	if s.step == 0 || len(prices) < 2 || len(prices) > tabledPrices {
		return s
	}
	s.gap = make([]bool, tabledSteps)
	for total := 1; total < tabledSteps; total++ {
		s.gap[total] = !slices.ContainsFunc(prices, func(price float64) bool {
			rest := float64(total) - math.Round(price/s.step)
			return rest >= 0 && !s.gap[int(rest)]
		})
	}
	return s
}

// CommonStep is the greatest number of which all the distinct prices are multiples, or zero
// if no decimal of up to six places is.
func CommonStep(prices []float64) float64 {
	if len(prices) == 1 {
		return prices[0]
	}
	for scale := 1.0; scale <= 1e6; scale *= 10 {
		uneven := func(price float64) bool {
			return price*scale > 1e12 || math.Abs(price*scale-math.Round(price*scale)) > 1e-14*price*scale
		}
		if slices.ContainsFunc(prices, uneven) {
			continue
		}
		divisor := 0.0
		for _, price := range prices {
			for rest := math.Round(price * scale); rest > 0; {
				divisor, rest = rest, math.Mod(divisor, rest)
			}
		}
		return divisor / scale
	}
	return 0
}

func (s sums) isGap(steps float64) bool {
	return steps >= 0 && steps < float64(len(s.gap)) && s.gap[int(steps)]
}

// roundUp is the least total that a computed bound allows.
func (s sums) roundUp(bound float64) float64 {
	bound = max(0, bound) * (1 - tolerance/4)
	if s.step == 0 || math.IsInf(bound, 1) {
		return bound
	}
	steps := math.Ceil(bound / s.step)
	for s.isGap(steps) {
		steps++
	}
	return steps * s.step
}

// below is the most that a computed bound can be if there is a total under cost.
func (s sums) below(cost float64) float64 {
	switch {
	case cost == 0:
		return -1
	case s.step == 0 || math.IsInf(cost, 1):
		return cost * (1 - tolerance/2)
	}
	steps := math.Ceil(cost/s.step*(1-tolerance/2)) - 1
	for s.isGap(steps) {
		steps--
	}
	return min(steps*s.step+cost*tolerance/4, cost*(1-tolerance/2))
}
