package network

import "math"

// Cost is the total price of l's added relays, or their number if nothing is Priced.
func (p *Problem) Cost(l *Layout) float64 {
	if p.Uniform() {
		return float64(p.Added(l))
	}
	cost := 0.0
	for relay := len(p.Fixed); relay < len(l.Relays); relay++ {
		cost += p.Types[p.TypeOf(l, relay)].Price
		if site, ok := p.SiteAt(l.Relays[relay]); ok {
			cost += p.Sites[site].Price
		}
	}
	return cost
}

// Lost is the weight of the sensors that l leaves unserved.
func (p *Problem) Lost(l *Layout) (weight float64) {
	for s, w := range p.Weights {
		if l.Assign[s] == Unserved {
			weight += w
		}
	}
	return weight
}

// Better reports whether a loses less weight than b, or as much at a lower cost.
func (p *Problem) Better(a, b *Layout) bool {
	if x, y := p.Lost(a), p.Lost(b); math.Abs(x-y) > 1e-12*max(x, y) {
		return x < y
	}
	return p.Cost(a) < p.Cost(b)
}

// Prices gives the least and the greatest that one added relay can cost. The least may be zero.
func (p *Problem) Prices() (least, most float64) {
	least = math.Inf(1)
	for _, h := range p.Kinds() {
		if !math.IsInf(h.Price, 1) {
			least, most = min(least, h.Price), max(most, h.Price)
		}
	}
	return least + p.sitePrices[0], most + p.sitePrices[1]
}

// LeastPrice is the least that one added relay can cost.
func (p *Problem) LeastPrice() float64 {
	least, _ := p.Prices()
	return least
}

// RelaysAt is the fewest relays that cost as much, rounded in a bound's favour.
func (p *Problem) RelaysAt(cost float64) int {
	_, most := p.Prices()
	if most == 0 {
		return 0
	}
	return int(math.Ceil(cost / most * (1 - 1e-9)))
}
