package model

import (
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

// Resolve validates s and returns a copy in which batteries have been turned
// into ranges and a capacity. Where a device has both, the smaller holds. The
// error is an *InputError for the first fault in s, or an *InfeasibleError that
// names every device which no plan can serve.
func (s *Scenario) Resolve() (*Scenario, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	r := *s
	r.Sensors, r.Relays = slices.Clone(s.Sensors), slices.Clone(s.Relays)
	if r.Relay.Battery > 0 {
		r.Relay.Capacity = tighter(r.Relay.Capacity, r.energy(r.Relay.Energy).RelayCapacity(r.Relay.Battery, r.Relay.Range))
		if err := positive("the capacity that follows from the battery", r.Relay.Capacity); err != nil {
			return nil, &InputError{Place: "relay.battery", Cause: err.Error()}
		}
	}
	var reasons []string
	for i := range r.Sensors {
		reasons = append(reasons, r.resolveSensor(&r.Sensors[i])...)
	}
	for _, relay := range r.Relays {
		if r.overCapacity(relay.Load) {
			reasons = append(reasons, fmt.Sprintf("relay %q: its load %g is over the relay capacity %g", relay.ID, relay.Load, r.Relay.Capacity))
		}
	}
	if reasons != nil {
		return nil, &InfeasibleError{Reasons: reasons}
	}
	return &r, nil
}

// resolveSensor fills in the sensor's range, and says why it cannot be served.
func (s *Scenario) resolveSensor(sensor *Sensor) (reasons []string) {
	if s.overCapacity(sensor.Traffic) {
		reasons = append(reasons, fmt.Sprintf("sensor %q: its traffic %g is over the relay capacity %g", sensor.ID, sensor.Traffic, s.Relay.Capacity))
	}
	if sensor.Battery == 0 || sensor.Traffic == 0 {
		return reasons
	}
	energy := s.energy(sensor.Energy)
	reach, ok := energy.SensorRange(sensor.Battery, sensor.Traffic)
	if !ok {
		return append(reasons, fmt.Sprintf("sensor %q: its battery %g is too small: sending its traffic takes at least %g",
			sensor.ID, sensor.Battery, sensor.Traffic*energy.Alpha1))
	}
	sensor.Range = tighter(sensor.Range, min(reach, largest))
	return reasons
}

func (s *Scenario) overCapacity(traffic float64) bool {
	return s.Relay.Capacity > 0 && traffic > s.Relay.Capacity*(1+1e-12)
}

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
