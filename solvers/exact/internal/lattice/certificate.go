package lattice

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/solvers/exact/internal/steiner"
)

// Certificate says that any plan costs at least a sum: one term for each sensor that it serves,
// and one for the fixed relays.
type Certificate struct {
	// charges go by rising cost for their weight.
	charges []charge
	// fixed has all that no plan can avoid, and unreachable the weight that none can serve.
	fixed, unreachable float64
	// step divides every weight. It is zero if no such number is known.
	step float64
}

type charge struct{ cost, weight float64 }

func (in *instance) newCertificate(costs []float64) *Certificate {
	c := &Certificate{fixed: -in.standing * in.priceUnit, unreachable: in.unreachable, step: steiner.CommonStep(in.p.Weights)}
	for s, source := range in.sources {
		switch {
		case !source.optional:
			c.fixed += costs[s]
		case source.weight > 0:
			c.charges = append(c.charges, charge{costs[s], source.weight})
		}
	}
	slices.SortFunc(c.charges, func(a, b charge) int { return cmp.Compare(a.cost/a.weight, b.cost/b.weight) })
	return c
}

// Cost bounds the cost of any plan that leaves at most so much weight unserved. Like Lost it
// solves a fractional knapsack.
func (c *Certificate) Cost(lost float64) float64 {
	cost := c.fixed
	lost = lost*(1+1e-9) - c.unreachable
	for _, next := range slices.Backward(c.charges) {
		cost += next.cost * (1 - min(1, max(0, lost/next.weight)))
		lost -= next.weight
	}
	return cost
}

// Lost bounds the weight that any plan within a budget leaves unserved.
func (c *Certificate) Lost(budget float64) float64 {
	lost, left := c.unreachable, budget*(1+1e-6)-c.fixed
	for _, next := range c.charges {
		if next.cost > 0 {
			lost += next.weight * (1 - min(1, max(0, left/next.cost)))
			left -= next.cost
		}
	}
	if c.step > 0 {
		return c.step * math.Ceil(lost/c.step*(1-1e-9))
	}
	return lost
}
