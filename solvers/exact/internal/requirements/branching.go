package requirements

import "math"

// wholeWithin is how near a value must be to a whole number to count as one.
const wholeWithin = 0.02

// pseudoCosts record how much the bound rose for each unit by which a branch moved a variable: down, and up.
type pseudoCosts struct {
	of  map[int32][2]mean
	all [2]mean
}

type mean struct{ sum, count float64 }

// learn records the gain of a node's first visit.
func (c *pseudoCosts) learn(n *node, gain float64) {
	if n.moved == 0 {
		return
	}
	side, variable := 0, n.limits[0].variable
	if n.moved > 0 {
		side = 1
	}
	gain = min(max(gain, 0), 1) / max(math.Abs(n.moved), 0.1)
	n.moved = 0
	means := c.of[variable]
	means[side] = mean{means[side].sum + gain, means[side].count + 1}
	c.of[variable] = means
	c.all[side] = mean{c.all[side].sum + gain, c.all[side].count + 1}
}

// product is that of the gains expected from the two branches of a variable with a fractional part.
func (c *pseudoCosts) product(variable int32, part float64) float64 {
	product := part * (1 - part)
	for side, own := range c.of[variable] {
		usual := (c.all[side].sum + 0.1) / (c.all[side].count + 1)
		product *= (own.sum + usual/2) / (own.count + 0.5)
	}
	return product
}

// branch returns the children of a node, the one to visit first in front. It returns
// nil if all relays are settled.
func (t *tree) branch(n *node) (first, second *node) {
	variable, split := int32(-1), int32(0)
	best, settled := -1.0, true
	for v := range int32(len(t.y)) {
		if t.least[v] == t.most[v] || !t.integer(v) {
			continue
		}
		relay := int(v) < len(t.g.Nodes)
		settled = settled && !relay
		below := min(max(int32(t.y[v]-wholeWithin), t.least[v]), t.most[v]-1)
		// Fractions come first, and then the relays in use.
		score := 0.0
		switch part := t.y[v] - float64(below); {
		case part > wholeWithin && part < 1-wholeWithin:
			score = 2 + t.pseudo.product(v, part)
		case relay:
			score = 1 + min(part, 0.5)
		}
		if score > best {
			best, variable, split = score, v, below
		}
	}
	if settled {
		return nil, nil
	}
	part := t.y[variable] - float64(split)
	low := &node{parent: n, limits: []limit{{variable, t.least[variable], split}}, bound: n.bound}
	high := &node{parent: n, limits: []limit{{variable, split + 1, t.most[variable]}}, bound: n.bound}
	if best >= 2 {
		low.moved, high.moved = -part, 1-part
	}
	if int(variable) < len(t.g.Nodes) || part > 0.7 {
		return high, low
	}
	return low, high
}
