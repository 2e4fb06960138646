package bounds

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

const (
	// mostNodes limits the branch-and-bound nodes of one covering knapsack.
	mostNodes = 3000
	// tolerance is the share of each demand that is given away.
	tolerance = 2e-6
)

// demand is a row of a covering knapsack: an amount to be met, and how much of it one
// relay of each purchasable kind supplies.
type demand struct {
	amount float64
	supply []float64
}

// knapsack solves multidimensional covering knapsack problems over the relay kinds.
type knapsack struct {
	kinds []network.Hardware // those for sale
}

func newKnapsack(p *network.Problem) knapsack {
	return knapsack{slices.DeleteFunc(slices.Clone(p.Kinds()), func(h network.Hardware) bool { return math.IsInf(h.Price, 1) })}
}

func (s knapsack) demand(amount float64, supply func(*network.Hardware) float64) demand {
	n := demand{amount: amount}
	for k := range s.kinds {
		n.supply = append(n.supply, min(amount, supply(&s.kinds[k])))
	}
	return n
}

// cheapest is a lower bound on the price of relays that meet all the demands. It is the
// optimum, by branch and bound, unless that takes over mostNodes.
func (s knapsack) cheapest(demands ...demand) float64 {
	demands = slices.DeleteFunc(demands, func(n demand) bool { return !(n.amount > 0 && slices.Max(n.supply) > 0) })
	best, left, counts := math.Inf(1), mostNodes, make([]float64, len(s.kinds))
	var choose func(k int, price float64)
	choose = func(k int, price float64) {
		most := 0.0 // of kind k that could be of use
		for _, n := range demands {
			open := n.amount
			for j := range k {
				open -= counts[j] * n.supply[j]
			}
			if open > 0 && (n.supply[k] > 0 || k == len(s.kinds)-1) {
				most = max(most, math.Ceil(open/n.supply[k]))
			}
		}
		left--
		if k == len(s.kinds)-1 {
			best = min(best, price+most*s.kinds[k].Price)
			return
		}
		for counts[k] = 0; counts[k] <= most && left > 0 && price+counts[k]*s.kinds[k].Price < best; counts[k]++ {
			choose(k+1, price+counts[k]*s.kinds[k].Price)
		}
	}
	choose(0, 0)
	if left > 0 {
		return best
	}
	return s.fractional(demands)
}

// fractional is a surrogate relaxation: it combines each pair of demands into one row, and
// meets that with a fractional number of the most cost-effective kind.
func (s knapsack) fractional(demands []demand) (bound float64) {
	const blends = 32
	for i, a := range demands {
		for _, b := range demands[:i+1] {
			for step := range blends + 1 {
				part, price := float64(step)/blends, math.Inf(1)
				for k, h := range s.kinds {
					price = min(price, h.Price/(part*a.supply[k]/a.amount+(1-part)*b.supply[k]/b.amount))
				}
				bound = max(bound, price)
			}
		}
	}
	return bound
}

// PriceStep is the greatest amount of up to six significant decimals that divides
// every price, or zero if there is none.
func PriceStep(p *network.Problem) float64 {
	scale, step := math.Pow(10, 6-math.Floor(math.Log10(p.LeastPrice()))), 0.0
	for _, h := range newKnapsack(p).kinds {
		units := math.Round(h.Price * scale)
		if math.Abs(h.Price*scale-units) > 1e-14*units || units > 1e13 {
			return 0
		}
		for units > 0 {
			step, units = units, math.Mod(step, units)
		}
	}
	return step / scale
}

// RoundUp raises a bound on the cost, which may be a little too high from rounding,
// to a sum that the prices can make.
func RoundUp(p *network.Problem, cost float64) float64 {
	if !(cost > 0) || math.IsInf(cost, 1) {
		return max(0, cost)
	}
	s := newKnapsack(p)
	cost -= 1e-7*cost + 1e-6*p.LeastPrice()
	cost = max(cost, s.cheapest(s.demand(cost, func(h *network.Hardware) float64 { return h.Price })))
	if step := PriceStep(p); step > 0 {
		return step * math.Ceil(cost/step*(1-1e-12))
	}
	return max(0, cost)
}

// RoundDown lowers a budget to a multiple of the PriceStep.
func RoundDown(p *network.Problem, budget float64) float64 {
	if step := PriceStep(p); step > 0 {
		return step * math.Floor(budget/step*(1+1e-6))
	}
	return budget
}
