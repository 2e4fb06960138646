package lattice

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// kind is a relay as the linear program sees it. Its price is in units of the least, and its
// capacity in units of the least, or zero if traffic is left out.
type kind struct{ reach, price, capacity float64 }

// hardware is the kinds of a problem, with the units that they are measured in.
type hardware struct {
	kinds                  []kind
	priceUnit, trafficUnit float64
	// standing is the price of the fixed relays, which the program pays for like any other.
	standing float64
	longest  float64
}

// newHardware lists the kinds of a relaxed problem.
func newHardware(p *network.Problem) hardware {
	total := 0.0
	for _, s := range p.Sensors {
		total += s.Traffic
	}
	for _, f := range p.Fixed {
		total += f.Load
	}
	h := hardware{priceUnit: p.LeastPrice(), trafficUnit: total}
	var all []kind
	for _, k := range p.Kinds() {
		// Links form no cycle, so no relay sends more than there is.
		capacity := min(total, k.Capacity*(1+capacityTolerance))
		all = append(all, kind{k.Range, k.Price / h.priceUnit, capacity})
		h.trafficUnit = min(h.trafficUnit, capacity)
	}
	for k := range all {
		if h.trafficUnit > 0 && h.trafficUnit < total {
			all[k].capacity /= h.trafficUnit
		} else {
			all[k].capacity = 0
		}
	}
	priced := slices.Clone(all)
	for k := range all {
		if math.IsInf(all[k].price, 1) {
			priced[k].price = replacementPrice(all[k], all)
		}
	}
	for _, f := range p.Fixed {
		h.standing += priced[f.Type].price
	}
	if p.Zones == nil {
		splitLongKinds(priced)
	}
	h.kinds = undominated(priced)
	for _, k := range h.kinds {
		h.longest = max(h.longest, k.reach)
	}
	return h
}

// replacementPrice is a price for a kind that is not for sale. Any price of at least one is
// valid, and at this one the program gains nothing by buying it.
func replacementPrice(k kind, all []kind) float64 {
	price := math.Inf(1)
	for _, other := range all {
		price = min(price, other.price*math.Ceil(k.reach/other.reach)*math.Ceil(max(1, k.capacity)/max(1, other.capacity)))
	}
	return price
}

// splitLongKinds replaces each long and dear kind by a fraction of itself, of which a chain does
// the same at the same price. That keeps the stencil small.
func splitLongKinds(kinds []kind) {
	usual := kinds[0]
	for _, k := range kinds {
		if k.reach/k.price > usual.reach/usual.price {
			usual = k
		}
	}
	for i, k := range kinds {
		parts := min(math.Floor(k.price), math.Ceil(k.reach/usual.reach-0.01))
		if parts > 1 {
			kinds[i] = kind{k.reach / parts, k.price / parts, k.capacity}
		}
	}
}

func undominated(all []kind) (kept []kind) {
	beats := func(a, b kind) bool { return a.reach >= b.reach && a.price <= b.price && a.capacity >= b.capacity }
	for _, k := range all {
		if !slices.ContainsFunc(kept, func(other kind) bool { return beats(other, k) }) {
			kept = append(slices.DeleteFunc(kept, func(other kind) bool { return beats(k, other) }), k)
		}
	}
	return kept
}
