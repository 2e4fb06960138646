package model

import (
	"errors"
	"fmt"
	"slices"
)

// IdleEnergy is the joules that a steady current draws from a battery over the required lifetime.
func (s *Scenario) IdleEnergy(milliamps float64, battery Charge) float64 {
	return Charge{MilliampHours: milliamps * 24 * s.LifetimeDays, Volts: battery.Volts}.joules()
}

// relaySpare is what idling leaves of a resolved relay's battery, for its traffic.
func (s *Scenario) relaySpare(r RelaySpec) float64 {
	return r.Battery - s.IdleEnergy(r.IdleMilliamps, r.Charge)
}

// sensorSpare is the same for a sensor.
func (s *Scenario) sensorSpare(sensor *Sensor) float64 {
	return sensor.Battery - s.IdleEnergy(sensor.IdleMilliamps, sensor.Charge)
}

// batterySetsRange reports whether a resolved sensor's battery limits the length of its hop.
func (s *Scenario) batterySetsRange(sensor *Sensor) bool {
	return sensor.Battery > 0 && sensor.Traffic > 0 && !s.energy(sensor.Energy).steady()
}

func (s *Scenario) validateIdle(milliamps float64, battery Charge) error {
	switch {
	case milliamps == 0:
		return nil
	case battery == Charge{}:
		return errors.New("idle_ma needs a battery given as battery_mah and volts")
	case s.LifetimeDays == 0:
		return errors.New("idle_ma needs the scenario's lifetime_days")
	}
	return positive("idle_ma", milliamps)
}

// drainedByIdling says why a battery cannot last even without traffic. Otherwise it is empty.
func (s *Scenario) drainedByIdling(milliamps float64, battery Charge) string {
	daily := 24 * milliamps
	if milliamps == 0 || daily*s.LifetimeDays < battery.MilliampHours*(1-1e-12) {
		return ""
	}
	return fmt.Sprintf("idling at %.4g mA takes %.4g mAh a day, which alone drains its %.10g mAh in %.4g of the %.6g days; it needs over %.0f mAh, or a lower current",
		milliamps, daily, battery.MilliampHours, battery.MilliampHours/daily, s.LifetimeDays, daily*s.LifetimeDays)
}

func (s *Scenario) drained(t RelayType) bool {
	return s.drainedByIdling(t.IdleMilliamps, t.Charge) != ""
}

// checkRelaysCanIdle refuses hardware that idling alone drains, unless it is a type that a plan
// can do without. No plan exists if a sensor needs a relay and all hardware is like that.
func (s *Scenario) checkRelaysCanIdle() error {
	if cause := s.drainedByIdling(s.Relay.IdleMilliamps, s.Relay.Charge); cause != "" {
		if len(s.RelayTypes) == 0 && (len(s.Relays) > 0 || !s.DirectToBase && s.Budget == 0) {
			return &InfeasibleError{Reasons: []string{"a relay's battery is too small: " + cause}}
		}
		return inputErrorf("relay", "%s", cause)
	}
	noOther := !slices.ContainsFunc(s.RelayTypes, func(t RelayType) bool { return !s.drained(t) })
	needed := func(t RelayType) bool {
		return s.drained(t) && (noOther || slices.ContainsFunc(s.Relays, func(r ExistingRelay) bool { return r.Type == t.Name }))
	}
	if i := slices.IndexFunc(s.RelayTypes, needed); i >= 0 {
		t := s.RelayTypes[i]
		return inputErrorf(fmt.Sprintf("relay_types[%d] (name %q)", i, t.Name), "%s; change that, or take the type out", s.drainedByIdling(t.IdleMilliamps, t.Charge))
	}
	return nil
}
