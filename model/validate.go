package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// validate returns the scenario's first fault, as an *InputError.
func (s *Scenario) validate() error {
	if err := s.Energy.validate(); err != nil {
		return inputErrorf("energy", "%v", err)
	}
	if err := s.validateRelaySpec(s.Relay); err != nil {
		return inputErrorf("relay", "%v", err)
	}
	if err := cmp.Or(s.validateCatalogue(), s.validateGround()); err != nil {
		return err
	}
	if err := optional("the lifetime", s.LifetimeDays); err != nil {
		return inputErrorf("lifetime_days", "%v", err)
	}
	if err := cmp.Or(s.validateBases(), s.validateRequirements()); err != nil {
		return err
	}
	if len(s.Sensors) == 0 && len(s.Relays) == 0 {
		return inputErrorf("", "the scenario has no sensors and no relays")
	}
	seen := make(map[string]int, len(s.Sensors))
	for i, sensor := range s.Sensors {
		if err := cmp.Or(claimID(seen, "sensors", sensor.ID, i), s.validateSensor(sensor)); err != nil {
			return inputErrorf(fmt.Sprintf("sensors[%d] (id %q)", i, sensor.ID), "%v", err)
		}
	}
	seen = make(map[string]int, len(s.Relays))
	for i, relay := range s.Relays {
		if err := cmp.Or(claimID(seen, "relays", relay.ID, i), s.validatePoint(relay.At), nonNegative("load", relay.Load),
			s.validateRate(relay.BytesPerHour, "load", relay.Load), s.validateTypeOf(relay),
			optional("range", relay.Range), optional("capacity", relay.Capacity), optional("height", relay.Height)); err != nil {
			return inputErrorf(fmt.Sprintf("relays[%d] (id %q)", i, relay.ID), "%v", err)
		}
	}
	return s.validateLinks()
}

func claimID(seen map[string]int, list, id string, index int) error {
	if id == "" {
		return errors.New("the id is empty")
	}
	if first, ok := seen[id]; ok {
		return fmt.Errorf("the id is already used by %s[%d]", list, first)
	}
	if list == "relays" && id == BaseID {
		return errors.New("this id is how a plan's links name the base station: rename the relay")
	}
	seen[id] = index
	return nil
}

func (s *Scenario) validateRelaySpec(r RelaySpec) error {
	err := cmp.Or(optional("range", r.Range), optional("capacity", r.Capacity), s.validateBattery(r.Battery, r.Charge, r.Energy),
		nonNegative("max_sensors", float64(r.MaxSensors)), optional("height", r.Height), s.validateIdle(r.IdleMilliamps, r.Charge))
	switch powered := r.Battery > 0 || r.Charge != (Charge{}); {
	case err != nil:
		return err
	case r.Radio != "" && r.Radio != FixedRadio && r.Radio != AdaptiveRadio:
		return fmt.Errorf("the radio is %q, and must be %q or %q", r.Radio, FixedRadio, AdaptiveRadio)
	case r.Radio == AdaptiveRadio && !powered:
		return errors.New("an adaptive radio needs a battery, since all it saves is energy")
	case r.Radio == AdaptiveRadio && s.energy(r.Energy).steady():
		return errors.New("an adaptive radio needs an energy model with alpha2 and exponent")
	case r.Radio != AdaptiveRadio && powered && r.Range == 0 && !s.energy(r.Energy).steady():
		return errors.New("a battery needs a range, since the range sets the power at which the relay sends")
	}
	return nil
}

// validateRate checks a rate, and that it agrees with an amount given beside it.
func (s *Scenario) validateRate(bytesPerHour float64, name string, amount float64) error {
	switch derived := s.bits(bytesPerHour); {
	case bytesPerHour == 0:
		return nil
	case s.LifetimeDays == 0:
		return errors.New("bytes_per_hour needs the scenario's lifetime_days")
	case amount != 0 && math.Abs(amount-derived) > 1e-9*derived:
		return fmt.Errorf("%s is %g, but bytes_per_hour makes it %g bits; give one of the two", name, amount, derived)
	default:
		return cmp.Or(positive("bytes_per_hour", bytesPerHour), positive(name, derived))
	}
}

func (s *Scenario) validateSensor(sensor Sensor) error {
	err := cmp.Or(s.validatePoint(sensor.At), optional("range", sensor.Range),
		nonNegative("traffic", sensor.Traffic), s.validateBattery(sensor.Battery, sensor.Charge, sensor.Energy),
		s.validateRate(sensor.BytesPerHour, "traffic", sensor.Traffic), nonNegative("weight", sensor.Worth()), optional("height", sensor.Height),
		s.validateIdle(sensor.IdleMilliamps, sensor.Charge))
	switch {
	case err != nil || sensor.Range > 0 || s.needsNoRange():
		return err
	case sensor.Battery == 0 && sensor.Charge == (Charge{}):
		return errors.New("it needs a positive range, or a battery")
	case s.energy(sensor.Energy).steady():
		return errors.New("it needs a range: with no alpha2, a battery sets none")
	case sensor.Traffic == 0 && sensor.BytesPerHour == 0:
		return errors.New("it needs a range: with no traffic, a battery sets none")
	}
	return nil
}

func (s *Scenario) validateBattery(battery float64, charge Charge, own *Energy) error {
	if charge != (Charge{}) {
		if err := cmp.Or(positive("battery_mah", charge.MilliampHours), positive("volts", charge.Volts)); err != nil {
			return err
		}
		if battery != 0 && math.Abs(battery-charge.joules()) > 1e-9*battery {
			return fmt.Errorf("battery is %g, but battery_mah and volts make it %g joules; give one of the two", battery, charge.joules())
		}
		battery = charge.joules()
	}
	if err := own.validate(); err != nil {
		return fmt.Errorf("energy: %w", err)
	}
	if battery > 0 && s.energy(own) == nil {
		return errors.New("a battery needs an energy model (alpha1, alpha2, beta, exponent)")
	}
	return optional("battery", battery)
}

func (e *Energy) validate() error {
	if e == nil {
		return nil
	}
	if e.steady() && e.Alpha1 > 0 {
		return cmp.Or(positive("alpha1", e.Alpha1), nonNegative("beta", e.Beta))
	}
	return cmp.Or(nonNegative("alpha1", e.Alpha1), positive("alpha2", e.Alpha2), nonNegative("beta", e.Beta), positive("exponent", e.Exponent))
}

func (s *Scenario) validatePoint(p Point) error {
	if !s.Geographic {
		return cmp.Or(between("x", p.X, -largest, largest), between("y", p.Y, -largest, largest))
	}
	return cmp.Or(between("latitude", p.Y, -90, 90), between("longitude", p.X, -180, 360))
}

func between(name string, v, low, high float64) error {
	switch {
	case math.IsNaN(v):
		return fmt.Errorf("%s is not a number", name)
	case v < low || v > high:
		return fmt.Errorf("%s is %g, outside %g to %g", name, v, low, high)
	}
	return nil
}

func positive(name string, v float64) error {
	if v <= 0 {
		return fmt.Errorf("%s is %g, and must be positive", name, v)
	}
	return between(name, v, smallest, largest)
}

func nonNegative(name string, v float64) error {
	if v < 0 {
		return fmt.Errorf("%s is %g, and must not be negative", name, v)
	}
	return between(name, v, 0, largest)
}

// optional accepts a positive number, or zero for one that is absent.
func optional(name string, v float64) error {
	if v == 0 {
		return nil
	}
	return positive(name, v)
}
