package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

const (
	// largest and smallest bound every number, so that squares and sums of
	// them stay far from overflow and underflow.
	largest  = 1e30
	smallest = 1e-30
)

// Resolve validates s and returns a copy in which rates have been turned into
// traffic, and batteries into ranges and capacities. Where a device has both, the smaller holds. The
// error is an *InputError for the first fault in s, or an *InfeasibleError that
// names every device which no plan can serve. With a budget, such a sensor is no error.
// Sites that share a spot are put in order of price, and types that idling alone drains are left out.
func (s *Scenario) Resolve() (*Scenario, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	if err := s.checkRelaysCanIdle(); err != nil {
		return nil, err
	}
	r := *s
	r.Sensors, r.Relays = slices.Clone(s.Sensors), slices.Clone(s.Relays)
	r.RelayTypes = slices.Clone(s.RelayTypes)
	if err := r.resolveSpec(&r.Relay); err != nil {
		return nil, &InputError{Place: "relay.battery", Cause: err.Error()}
	}
	for i := range r.RelayTypes {
		if s.drained(r.RelayTypes[i]) {
			continue
		}
		if err := r.resolveSpec(&r.RelayTypes[i].RelaySpec); err != nil {
			return nil, &InputError{Place: fmt.Sprintf("relay_types[%d].battery", i), Cause: err.Error()}
		}
	}
	r.RelayTypes = slices.DeleteFunc(r.RelayTypes, s.drained)
	r.Sites = cheapestFirst(s.Sites)
	for i := range r.Sensors {
		r.resolveSensor(&r.Sensors[i])
	}
	for i := range r.Relays {
		relay := &r.Relays[i]
		relay.Load = cmp.Or(r.bits(relay.BytesPerHour), relay.Load)
	}
	if err := r.resolveLinks(); err != nil {
		return nil, err
	}
	var reasons []string
	if r.Budget == 0 {
		rule, err := r.LinkRule()
		if err != nil {
			return nil, err
		}
		for _, reason := range rule.Unservable() {
			reasons = append(reasons, reason)
		}
	}
	for _, relay := range r.Relays {
		if most := r.mostCarried(r.SpecOf(relay)); over(relay.Load, most) {
			reasons = append(reasons, fmt.Sprintf("relay %q: its load %.12g is over the relay capacity %.12g", relay.ID, relay.Load, most))
		}
	}
	if reasons != nil {
		return nil, &InfeasibleError{Reasons: reasons}
	}
	return &r, nil
}

// resolveSpec fills in the battery, and the capacity of a fixed radio.
func (s *Scenario) resolveSpec(r *RelaySpec) error {
	r.Battery = cmp.Or(r.Charge.joules(), r.Battery)
	if r.Battery == 0 || r.Radio == AdaptiveRadio {
		return nil
	}
	r.Capacity = tighter(r.Capacity, s.energy(r.Energy).RelayCapacity(s.relaySpare(*r), r.Range))
	return positive("the capacity that follows from the battery", r.Capacity)
}

// mostCarried is the most traffic that a resolved relay can send, over however short a hop.
func (s *Scenario) mostCarried(r RelaySpec) float64 {
	if r.Radio == AdaptiveRadio {
		return tighter(r.Capacity, s.energy(r.Energy).RelayCapacity(s.relaySpare(r), 0))
	}
	return cmp.Or(r.Capacity, math.Inf(1))
}

// resolveSensor fills in the sensor's traffic, battery and range.
func (s *Scenario) resolveSensor(sensor *Sensor) {
	sensor.Traffic = cmp.Or(s.bits(sensor.BytesPerHour), sensor.Traffic)
	sensor.Battery = cmp.Or(sensor.Charge.joules(), sensor.Battery)
	if s.batterySetsRange(sensor) {
		if reach, ok := s.energy(sensor.Energy).SensorRange(s.sensorSpare(sensor), sensor.Traffic); ok {
			sensor.Range = tighter(sensor.Range, min(reach, largest))
		}
	}
}

// SendsDirect reports whether a resolved sensor may send straight to a base.
// For many sensors, LinkRule.Home is quicker.
func (s *Scenario) SendsDirect(sensor Sensor) bool {
	if !s.DirectToBase {
		return false
	}
	rule, err := s.LinkRule()
	return err == nil && rule.sendsDirect(sensor)
}

func over(traffic, capacity float64) bool { return traffic > capacity*(1+1e-12) }

// bits is the traffic that a rate adds up to over the lifetime.
func (s *Scenario) bits(bytesPerHour float64) float64 { return 8 * 24 * s.LifetimeDays * bytesPerHour }

func (c Charge) joules() float64 { return 3.6 * c.MilliampHours * c.Volts }

// energy returns a device's own model, or else the scenario's.
func (s *Scenario) energy(own *Energy) *Energy {
	if own != nil {
		return own
	}
	return s.Energy
}

// tighter is the smaller of a given limit, zero if absent, and a derived one.
func tighter(given, derived float64) float64 {
	if given == 0 {
		return derived
	}
	return math.Min(given, derived)
}
