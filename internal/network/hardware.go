package network

import "math"

// Hardware is one kind of relay. Absent limits are +Inf, or math.MaxInt.
type Hardware struct {
	// Price is +Inf for a kind that only fixed relays have. It is zero if only sites have prices.
	Price float64
	// Range is finite in a routed problem. Capacity is the most that it can send
	// over however short a hop.
	Range, Capacity float64
	MaxSensors      int
	// Height is its antenna's, above the ground.
	Height float64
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

// Envelope is the plain problem of the longest range and greatest capacity. If p's features
// are all Harder, every plan of p is one of it, so its bounds on the number of relays hold for p.
func (p *Problem) Envelope() *Problem {
	return &Problem{Range: p.Range, Capacity: p.Capacity, Sensors: p.Sensors, Fixed: p.Fixed, Noise: p.Noise, Stretch: p.Stretch, Margin: p.Margin}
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
