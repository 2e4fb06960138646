package bounds

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

const (
	// mostBaskets limits the choices of relays that one purchase tries.
	mostBaskets = 3000
	// tolerance is the share of each need that is given away.
	tolerance = 2e-6
)

// need is an amount to be met, and what one relay of each kind for sale gives of it.
type need struct {
	amount float64
	gives  []float64
}

// shop prices sets of relays.
type shop struct {
	kinds []network.Hardware // those for sale
}

func newShop(p *network.Problem) shop {
	return shop{slices.DeleteFunc(slices.Clone(p.Kinds()), func(h network.Hardware) bool { return math.IsInf(h.Price, 1) })}
}

func (s shop) need(amount float64, gives func(*network.Hardware) float64) need {
	n := need{amount: amount}
	for k := range s.kinds {
		n.gives = append(n.gives, min(amount, gives(&s.kinds[k])))
	}
	return n
}

// cheapest is a lower bound on the price of relays that meet all the needs. It is
// the least such price unless there are too many choices to try.
func (s shop) cheapest(needs ...need) float64 {
	needs = slices.DeleteFunc(needs, func(n need) bool { return !(n.amount > 0 && slices.Max(n.gives) > 0) })
	best, left, counts := math.Inf(1), mostBaskets, make([]float64, len(s.kinds))
	var choose func(k int, price float64)
	choose = func(k int, price float64) {
		most := 0.0 // of kind k that could be of use
		for _, n := range needs {
			open := n.amount
			for j := range k {
				open -= counts[j] * n.gives[j]
			}
			if open > 0 && (n.gives[k] > 0 || k == len(s.kinds)-1) {
				most = max(most, math.Ceil(open/n.gives[k]))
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
	return s.fractional(needs)
}

// fractional blends each two needs into one, and meets it at the best rate.
func (s shop) fractional(needs []need) (bound float64) {
	const blends = 32
	for i, a := range needs {
		for _, b := range needs[:i+1] {
			for step := range blends + 1 {
				part, price := float64(step)/blends, math.Inf(1)
				for k, h := range s.kinds {
					price = min(price, h.Price/(part*a.gives[k]/a.amount+(1-part)*b.gives[k]/b.amount))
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
	for _, h := range newShop(p).kinds {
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
	s := newShop(p)
	cost -= 1e-7*cost + 1e-6*p.LeastPrice()
	cost = max(cost, s.cheapest(s.need(cost, func(h *network.Hardware) float64 { return h.Price })))
	if step := PriceStep(p); step > 0 {
		return step * math.Ceil(cost/step*(1-1e-12))
	}
	return max(0, cost)
}
