package network

import "math"

// Hardware is one kind of relay. Absent limits are +Inf, or math.MaxInt.
type Hardware struct {
	// Price is +Inf for a kind that only fixed relays have.
	Price float64
	// Range is finite in a routed problem. Capacity is the most that it can send
	// over however short a hop.
	Range, Capacity float64
	MaxSensors      int
	// An adaptive radio uses Flat + (d/Unit)^Exponent of its battery to pass on one
	// unit of traffic over distance d. Exponent is zero for a fixed radio.
	Flat, Unit, Exponent float64
}

// Adaptive reports whether a link's length matters within the range.
func (h *Hardware) Adaptive() bool { return h.Exponent > 0 }

// Drain is the share of the battery that one unit of traffic takes over distance d.
// A relay's links may take at most one. It is zero for a fixed radio.
func (h *Hardware) Drain(d float64) float64 {
	if !h.Adaptive() {
		return 0
	}
	return h.Flat + math.Pow(d/h.Unit, h.Exponent)
}

// Carries is the most traffic that it can send over distance d, within its range.
func (h *Hardware) Carries(d float64) float64 { return min(h.Capacity, 1/h.Drain(d)) }

// Span is the longest hop over which it can send traffic, or negative if there is none.
func (h *Hardware) Span(traffic float64) float64 {
	switch {
	case traffic > h.Capacity*(1+loadTolerance):
		return -1
	case !h.Adaptive():
		return h.Range
	}
	return min(h.Range, h.Unit*math.Pow(max(0, 1/traffic-h.Flat), 1/h.Exponent))
}

// UsualHop is the length at which a full relay moves the most traffic the farthest.
func (h *Hardware) UsualHop() float64 {
	if h.Exponent <= 1 || h.Flat == 0 && math.IsInf(h.Capacity, 1) {
		return h.Range
	}
	return min(h.Range, max(h.Unit*math.Pow(h.Flat/(h.Exponent-1), 1/h.Exponent), h.Span(h.Capacity)))
}

// Uniform reports whether Range and Capacity say all about the relays.
func (p *Problem) Uniform() bool { return p.Types == nil }

// Kinds lists the hardware. A uniform problem has one kind, at a price of one.
func (p *Problem) Kinds() []Hardware {
	if p.Uniform() {
		return []Hardware{{Price: 1, Range: p.Range, Capacity: p.Capacity, MaxSensors: math.MaxInt}}
	}
	return p.Types
}

// Envelope is the plain problem of the longest range and greatest capacity. Every
// plan of p is one of it, so its bounds on the number of relays hold for p.
func (p *Problem) Envelope() *Problem {
	q := *p
	q.Types, q.Priced, q.OnSites, q.Sites, q.Zones = nil, false, false, nil, nil
	return &q
}

// TypeOf is the index among Kinds of a relay of l.
func (p *Problem) TypeOf(l *Layout, relay int) int {
	switch {
	case p.Uniform():
		return 0
	case relay < len(p.Fixed):
		return p.Fixed[relay].Type
	case l.Types == nil:
		return 0
	}
	return l.Types[relay]
}

// Cost is the total price of l's added relays.
func (p *Problem) Cost(l *Layout) float64 {
	if p.Uniform() {
		return float64(p.Added(l))
	}
	cost := 0.0
	for relay := len(p.Fixed); relay < len(l.Relays); relay++ {
		cost += p.Types[p.TypeOf(l, relay)].Price
	}
	return cost
}

// LeastPrice is that of the cheapest kind.
func (p *Problem) LeastPrice() float64 {
	least := math.Inf(1)
	for _, h := range p.Kinds() {
		least = min(least, h.Price)
	}
	return least
}

// RelaysAt is the fewest relays that cost as much, rounded in a bound's favour.
func (p *Problem) RelaysAt(cost float64) int {
	dearest := 0.0
	for _, h := range p.Kinds() {
		if !math.IsInf(h.Price, 1) {
			dearest = max(dearest, h.Price)
		}
	}
	return int(math.Ceil(cost / dearest * (1 - 1e-9)))
}
