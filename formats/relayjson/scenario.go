package relayjson

import "github.com/relayplan/relayplan/model"

// versionKey may be left out, and then means version 1.
func versionKey[T any]() key[T] {
	known := numberThat("be 1", func(v float64) bool { return v == formatVersion })
	return always("version", known, func(*T) *float64 { return new(float64(formatVersion)) })
}

var scenario = object[model.Scenario]{tall: true, keys: []key[model.Scenario]{
	versionKey[model.Scenario](),
	optional("base", pointerTo(point), func(s *model.Scenario) **model.Point { return &s.Base }),
	always("relay", relaySpec, func(s *model.Scenario) *model.RelaySpec { return &s.Relay }),
	optional("energy", energy, func(s *model.Scenario) **model.Energy { return &s.Energy }),
	always("sensors", listOf(sensor), func(s *model.Scenario) *[]model.Sensor { return &s.Sensors }),
	always("relays", listOf(existingRelay), func(s *model.Scenario) *[]model.ExistingRelay { return &s.Relays }),
}}.codec()

var relaySpec = objectOf(
	optional("range", limit, func(r *model.RelaySpec) *float64 { return &r.Range }),
	optional("capacity", limit, func(r *model.RelaySpec) *float64 { return &r.Capacity }),
	optional("battery", limit, func(r *model.RelaySpec) *float64 { return &r.Battery }),
	optional("energy", energy, func(r *model.RelaySpec) **model.Energy { return &r.Energy }),
)

var energy = pointerTo(objectOf(
	required("alpha1", notNegative, func(e *model.Energy) *float64 { return &e.Alpha1 }),
	required("alpha2", positive, func(e *model.Energy) *float64 { return &e.Alpha2 }),
	always("beta", notNegative, func(e *model.Energy) *float64 { return &e.Beta }),
	required("exponent", positive, func(e *model.Energy) *float64 { return &e.Exponent }),
))

var existingRelay = objectOf(deviceKeys(
	func(r *model.ExistingRelay) *string { return &r.ID },
	func(r *model.ExistingRelay) *model.Point { return &r.At },
	always("load", notNegative, func(r *model.ExistingRelay) *float64 { return &r.Load }),
)...)

var sensor = object[model.Sensor]{finish: finishSensor, keys: deviceKeys(
	func(s *model.Sensor) *string { return &s.ID },
	func(s *model.Sensor) *model.Point { return &s.At },
	always("range", notNegative, func(s *model.Sensor) *float64 { return &s.Range }).
		omittedIf(func(e *encoder, s *model.Sensor) bool { return s.Range == 0 && !e.resolved }),
	always("traffic", notNegative, func(s *model.Sensor) *float64 { return &s.Traffic }),
	optional("battery", positive, func(s *model.Sensor) *float64 { return &s.Battery }),
	optional("energy", energy, func(s *model.Sensor) **model.Energy { return &s.Energy }),
)}.codec()

func finishSensor(d *decoder, s *model.Sensor, g given[model.Sensor]) {
	if !g.has("traffic") {
		s.Traffic = 1
		if d.defaults.Traffic != nil {
			s.Traffic = *d.defaults.Traffic
		}
	}
	switch {
	case s.Range > 0 || s.Battery > 0:
	case g.has("range"):
		d.failf(g.start, "the range of sensor %q must be positive, but is 0", s.ID)
	case d.defaults.SensorRange == nil:
		d.failf(g.start, `sensor %q has no range; give it "range" or "battery", or use --sensor-range`, s.ID)
	default:
		s.Range = *d.defaults.SensorRange
	}
}
