package bounds

import (
	"math"

	"github.com/relayplan/relayplan/internal/network"
)

// mostShells limits the bands that are priced one by one.
const mostShells = 200

// Cost bounds the price of any plan of p, given that it adds at least count relays.
// It prices the relays that it takes to serve the sensors and to carry their traffic,
// on the whole field and on either side of each of the circles.
func Cost(p *network.Problem, count int, circles []Circle) float64 {
	p = p.Relaxed()
	all, total := sources(p), 0.0
	for _, s := range all {
		total += s.traffic
	}
	// Links form no cycle, so no relay sends more than there is.
	for k := 0; k < len(p.Types) && total > 0; k++ {
		p.Types[k].Capacity = min(p.Types[k].Capacity, total*(1+tolerance))
	}
	c := &costBound{knapsack: newKnapsack(p), p: p, all: all}
	if p.Routed() {
		c.tree = treeLength(p)
		c.boundShells()
	}
	best := c.beyond(math.Inf(-1), count)
	if p.Routed() {
		best = max(best, c.shells(math.Inf(1)))
		for _, circle := range circles {
			best = max(best, c.beyond(circle.Radius, circle.Relays)+c.inside(circle.Radius))
		}
	}
	return RoundUp(p, best)
}

type costBound struct {
	knapsack
	p   *network.Problem
	all []source
	// tree is the least length of all relays' links.
	tree float64
	// shellCosts has the price of each band that lies whole hops from the base.
	shellCosts []float64
}

// trafficDistance is the most traffic times distance that one relay achieves, on any mix
// of hops.
func trafficDistance(h *network.Hardware) float64 {
	hop := h.Range
	switch {
	case !h.Adaptive():
	case h.Exponent < 1:
		return min(h.Capacity*hop, hop/h.Drain(hop))
	case h.Exponent > 1: // the drain is convex, so one length is best
		hop = min(hop, max(h.Unit*math.Pow(h.Flat/(h.Exponent-1), 1/h.Exponent), h.Unit*math.Pow(max(0, 1/h.Capacity-h.Flat), 1/h.Exponent)))
	}
	if hop == 0 {
		return math.Inf(1)
	}
	return hop * h.Carries(hop)
}

func one(*network.Hardware) float64           { return 1 }
func capacity(h *network.Hardware) float64    { return h.Capacity }
func sensorLimit(h *network.Hardware) float64 { return float64(h.MaxSensors) }
func hopLength(h *network.Hardware) float64   { return h.Range }

// demandIn is what the fixed relays from inner to short of outer leave of an amount.
func (c *costBound) demandIn(inner, outer, amount float64, supply func(*network.Hardware) float64) demand {
	amount *= 1 - tolerance
	kinds := c.p.Kinds()
	for _, f := range c.p.Fixed {
		if d := Depth(c.p, f.At); inner <= d && d < outer {
			amount -= supply(&kinds[f.Type])
		}
	}
	return c.demand(amount, supply)
}

// crossing sums traffic times distance over the ring from inner to outer, and gives
// the width of it that some path crosses.
func (c *costBound) crossing(inner, outer float64) (work, width float64) {
	for _, s := range c.all {
		d := max(0, min(outer, s.depth)-max(0, inner))
		work += s.traffic * d
		width = max(width, d)
	}
	return work, width
}

// beyond prices the relays at least radius from the base, of which count are added.
func (c *costBound) beyond(radius float64, count int) float64 {
	traffic, sensors, far := 0.0, 0.0, math.Inf(1)
	for _, s := range c.all {
		if s.depth >= radius {
			traffic += s.traffic
			if !s.relay {
				sensors++
			}
		}
	}
	demands := []demand{c.demand(float64(count), one), c.demandIn(radius, far, traffic, capacity), c.demandIn(radius, far, sensors, sensorLimit)}
	if c.p.Routed() {
		work, width := c.crossing(radius, far)
		if math.IsInf(radius, -1) {
			width = max(width, c.tree)
		}
		demands = append(demands, c.demandIn(radius, far, work, trafficDistance), c.demandIn(radius, far, width, hopLength))
	}
	return c.cheapest(demands...)
}

// inside prices the relays nearer the base than radius, which alone send across the
// circles a hop or more within it.
func (c *costBound) inside(radius float64) float64 {
	top := radius - c.p.Range
	work, width := c.crossing(0, top)
	count := c.demand(float64(bandsUpTo(c.p, c.all, top)), one)
	return max(c.shells(radius), c.cheapest(count, c.demandIn(0, radius, work, trafficDistance), c.demandIn(0, radius, width, hopLength)))
}

// shells prices the shells that lie nearer than radius.
func (c *costBound) shells(radius float64) (price float64) {
	for m := 0; m < len(c.shellCosts) && float64(m+1)*c.p.Range < radius; m++ {
		price += c.shellCosts[m]
	}
	return price
}

func (c *costBound) boundShells() {
	for m := 0.0; m < mostShells && len(c.all) > 0 && c.all[0].depth > m*c.p.Range; m++ {
		inner, outer, traffic := math.Nextafter(m*c.p.Range, math.Inf(1)), math.Nextafter((m+1)*c.p.Range, math.Inf(1)), 0.0
		for _, s := range c.all {
			if s.depth < inner {
				break
			}
			traffic += s.traffic
		}
		c.shellCosts = append(c.shellCosts, c.cheapest(c.demandIn(inner, outer, 1, one), c.demandIn(inner, outer, traffic, capacity)))
	}
}
