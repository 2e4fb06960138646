package sweep

import (
	"fmt"
	"math"
	"slices"

	"github.com/relayplan/relayplan/model"
)

// Quantity is what a sweep varies.
type Quantity string

const (
	// RelayRange replaces the relays' range. A fixed radio with a battery then carries
	// less as its range grows.
	RelayRange Quantity = "relay-range"
	// SensorRange replaces every sensor's range. A battery may still shorten it.
	SensorRange Quantity = "sensor-range"
	// Capacity replaces the relays' capacity, and the battery of a fixed radio.
	Capacity Quantity = "capacity"
	// Lifetime replaces the required lifetime, in days, and with it the traffic that rates add up to.
	Lifetime Quantity = "lifetime"
	// Budget replaces the most relays to add, or the most cost where there are prices.
	Budget Quantity = "budget"
	// MaxHops replaces the hop limit.
	MaxHops Quantity = "max-hops"
	// MaxLoss replaces the greatest path loss in dB, that of sensors too unless they have their own.
	MaxLoss Quantity = "max-loss"
	// RelayHeight replaces the height of the relays whose site or type gives none.
	RelayHeight Quantity = "relay-height"
)

// Quantities lists every Quantity.
func Quantities() []Quantity {
	return []Quantity{RelayRange, SensorRange, Capacity, Lifetime, Budget, MaxHops, MaxLoss, RelayHeight}
}

// settle checks the design against s, and names the type if there is only one.
func (d *Design) settle(s *model.Scenario) error {
	var names []string
	for _, t := range s.RelayTypes {
		names = append(names, t.Name)
	}
	ofRelay := d.Over == RelayRange || d.Over == Capacity
	if ofRelay && d.Type == "" && len(names) == 1 {
		d.Type = names[0]
	}
	rated := slices.ContainsFunc(s.Sensors, func(s model.Sensor) bool { return s.BytesPerHour > 0 }) ||
		slices.ContainsFunc(s.Relays, func(r model.ExistingRelay) bool { return r.BytesPerHour > 0 })
	fault := func(place, format string, args ...any) error {
		return &model.InputError{Place: place, Cause: fmt.Sprintf(format, args...)}
	}
	switch {
	case !slices.Contains(Quantities(), d.Over):
		return fault("over", "%q is not one of %v", d.Over, Quantities())
	case len(d.Values) == 0 || slices.ContainsFunc(d.Values, func(v float64) bool { return !(v > 0) || math.IsInf(v, 0) }):
		return fault("values", "must be one or more positive numbers")
	case d.Type != "" && !ofRelay:
		return fault("type", "goes only with a sweep over %s or %s", RelayRange, Capacity)
	case d.Type != "" && names == nil:
		return fault("type", "the scenario has no relay_types")
	case ofRelay && names != nil && !slices.Contains(names, d.Type):
		return fault("type", "must say whose %s varies, as one of %q", d.Over, names)
	case d.Over == SensorRange && len(s.Sensors) == 0:
		return fault("over", "the scenario has no sensors")
	case d.Over == MaxHops && slices.ContainsFunc(d.Values, func(v float64) bool { return v != math.Trunc(v) || v > math.MaxInt32 }):
		return fault("values", "must be whole numbers of hops")
	case (d.Over == MaxLoss || d.Over == RelayHeight) && s.Propagation == nil:
		return fault("over", "%s changes nothing without a propagation model", d.Over)
	case d.Over == Lifetime && !rated:
		return fault("over", "the lifetime changes nothing unless traffic is given in bytes_per_hour")
	}
	return nil
}

// spec is the hardware of s that varies.
func (d *Design) spec(s *model.Scenario) *model.RelaySpec {
	if k := slices.IndexFunc(s.RelayTypes, func(t model.RelayType) bool { return t.Name == d.Type }); k >= 0 {
		return &s.RelayTypes[k].RelaySpec
	}
	return &s.Relay
}

// apply returns a copy of s with the value.
func (d *Design) apply(given *model.Scenario, value float64) *model.Scenario {
	s := *given
	s.Sensors, s.Relays, s.RelayTypes = slices.Clone(s.Sensors), slices.Clone(s.Relays), slices.Clone(s.RelayTypes)
	if s.Propagation != nil {
		s.Propagation = new(*s.Propagation)
	}
	spec := d.spec(&s)
	switch d.Over {
	case Budget:
		s.Budget = value
	case MaxHops:
		s.MaxHops = int(value)
	case MaxLoss:
		s.Propagation.MaxLoss = value
	case RelayHeight:
		s.Propagation.RelayHeight = value
		s.Relay.Height = 0
	case RelayRange:
		spec.Range = value
	case Capacity:
		spec.Capacity = value
		if spec.Radio != model.AdaptiveRadio {
			spec.Battery, spec.Charge = 0, model.Charge{}
			spec.IdleMilliamps = 0
		}
	case SensorRange:
		for i := range s.Sensors {
			s.Sensors[i].Range = value
		}
	case Lifetime:
		s.LifetimeDays = value
		for i, sensor := range s.Sensors {
			if sensor.BytesPerHour > 0 {
				s.Sensors[i].Traffic = 0
			}
		}
		for i, relay := range s.Relays {
			if relay.BytesPerHour > 0 {
				s.Relays[i].Load = 0
			}
		}
	}
	if d.Adjust != nil {
		d.Adjust(&s)
	}
	return &s
}

// nested reports whether every plan for a harder value is one for an easier value too.
func (d *Design) nested(s *model.Scenario) bool {
	// A higher antenna is farther from a low one, so a link can be lost by raising it.
	if d.Over == RelayHeight || d.Adjust != nil {
		return false
	}
	spec := d.spec(s)
	return d.Over != RelayRange || spec.Radio == model.AdaptiveRadio || spec.Battery == 0 && spec.Charge == model.Charge{}
}
