package steiner

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/buffer"
)

// certificate derives a bound from dual values by Lagrangian relaxation. It relies on
// nothing but the rows, and on those values not being negative.
type certificate struct {
	*program
	loader
	tight subset
	// peak is the most that the rows pay any arc of an option.
	peak []float64
	// worth is the dual objective.
	worth  float64
	forced []bool
}

// certify returns a bound on every solution, and how much each arc adds to it, which
// holds until the next call. The dual values are scaled by whichever factor gives the best bound.
func (c *certificate) certify(p *program) (bound float64, reduced []float64) {
	c.program, c.worth = p, 0
	c.forced, c.peak = p.forced(), slices.Repeat([]float64{math.Inf(-1)}, len(p.options))
	c.repair()
	c.loads(p, func(r *row) float64 { return r.proof })
	for i := range p.rows {
		if len(p.rows[i].runs) == 0 {
			return math.Inf(1), nil
		}
		c.worth += p.rows[i].proof * p.rows[i].count
	}
	if !(c.worth < math.Inf(1)) { // the scaler has overflowed
		return 0, buffer.Zeroed(c.load, len(p.head))
	}
	for a, o := range p.owner {
		if c.load[a] > c.peak[o] {
			c.peak[o] = c.load[a]
		}
	}
	scale, bound := 1.0, c.at(1, nil)
	for cut := 1e-4; cut < 1; cut *= 2 {
		next := c.at(1-cut, nil)
		if next <= bound {
			break
		}
		scale, bound = 1-cut, next
	}
	paid := make([]float64, len(p.options))
	c.at(scale, paid)
	for a, o := range p.owner {
		c.load[a] = max(0, p.options[o].cost-scale*c.load[a]-paid[o])
	}
	return bound - 1e-12*c.worth, c.load
}

// at is the bound from the dual values times scale: each vertex takes the relays of least
// reduced cost that its limits allow. If paid is not nil, it is set to the part of each
// option's reduced cost that the bound may already hold.
func (c *certificate) at(scale float64, paid []float64) float64 {
	bound := c.offset + scale*c.worth
	for v := int32(1); v < c.vertices(); v++ {
		first, end := c.firstOption[v], c.firstOption[v+1]
		taken, cheapest := 0.0, math.Inf(1)
		for o := first; o < end; o++ {
			reduced := c.options[o].cost - scale*c.peak[o] // +Inf without arcs
			if c.least[o] > 0 {
				taken += float64(c.least[o])
				bound += float64(c.least[o]) * reduced
			}
			if !c.closed[o] && reduced < cheapest {
				cheapest = reduced
			}
		}
		switch {
		case cheapest < 0:
			bound += (c.room[v] - taken) * cheapest
		case c.forced[v] && taken == 0:
			bound += cheapest
		default:
			cheapest = 0
		}
		for o := first; o < end && paid != nil; o++ {
			paid[o] = cheapest
			if c.least[o] > 0 {
				paid[o] = c.options[o].cost - scale*c.peak[o]
			}
		}
	}
	return bound
}
