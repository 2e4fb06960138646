package relayjson

import (
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/formats/internal/typename"
	"github.com/relayplan/relayplan/model"
)

// versionKey may be left out, and then means version 1.
func versionKey[T any]() key[T] {
	known := numberThat("be 1", func(v float64) bool { return v == formatVersion })
	return always("version", known, func(*T) *float64 { return new(float64(formatVersion)) })
}

var scenario = object[model.Scenario]{tall: true, finish: finishScenario, keys: []key[model.Scenario]{
	versionKey[model.Scenario](),
	optional("base", pointerTo(point), func(s *model.Scenario) **model.Point { return &s.Base }),
	optionalList("bases", base, func(s *model.Scenario) *[]model.Base { return &s.Bases }),
	always("relay", relaySpec, func(s *model.Scenario) *model.RelaySpec { return &s.Relay }),
	optional("energy", energy, func(s *model.Scenario) **model.Energy { return &s.Energy }),
	optionalList("relay_types", relayType, func(s *model.Scenario) *[]model.RelayType { return &s.RelayTypes }),
	optional("lifetime_days", positive, func(s *model.Scenario) *float64 { return &s.LifetimeDays }),
	optional("direct_to_base", boolean, func(s *model.Scenario) *bool { return &s.DirectToBase }),
	optional("max_hops", countLimit, func(s *model.Scenario) *int { return &s.MaxHops }),
	optional("survive", zeroOrOne, func(s *model.Scenario) *int { return &s.Survive }),
	optional("budget", limit, func(s *model.Scenario) *float64 { return &s.Budget }),
	optional("propagation", propagation, func(s *model.Scenario) **model.Propagation { return &s.Propagation }),
	always("sensors", listOf(sensor), func(s *model.Scenario) *[]model.Sensor { return &s.Sensors }),
	always("relays", listOf(existingRelay), func(s *model.Scenario) *[]model.ExistingRelay { return &s.Relays }),
	optionalList("sites", site, func(s *model.Scenario) *[]model.Site { return &s.Sites }),
	optionalList("keep_out", polygon, func(s *model.Scenario) *[]model.Polygon { return &s.KeepOut }),
	optionalList("obstacles", obstacle, func(s *model.Scenario) *[]model.Obstacle { return &s.Obstacles }),
	optional("measurements", measurements, func(s *model.Scenario) **model.Measurements { return &s.Measurements }),
}}.codec()

var base = objectOf(deviceKeys(
	func(b *model.Base) *string { return &b.ID },
	func(b *model.Base) *model.Point { return &b.At },
	optional("height", positive, func(b *model.Base) *float64 { return &b.Height }),
)...)

var relaySpec = objectOf(specKeys(func(r *model.RelaySpec) *model.RelaySpec { return r })...)

// specKeys describe a relay's hardware.
func specKeys[T any](spec func(*T) *model.RelaySpec) []key[T] {
	return slices.Concat([]key[T]{
		optional("range", limit, func(t *T) *float64 { return &spec(t).Range }),
		optional("capacity", limit, func(t *T) *float64 { return &spec(t).Capacity }),
		optional("battery", limit, func(t *T) *float64 { return &spec(t).Battery }),
		optional("energy", energy, func(t *T) **model.Energy { return &spec(t).Energy }),
		optional("radio", oneOf(model.FixedRadio, model.AdaptiveRadio), func(t *T) *model.Radio { return &spec(t).Radio }),
		optional("max_sensors", countLimit, func(t *T) *int { return &spec(t).MaxSensors }),
		optional("height", positive, func(t *T) *float64 { return &spec(t).Height }),
		optional("idle_ma", notNegative, func(t *T) *float64 { return &spec(t).IdleMilliamps }),
	}, chargeKeys(func(t *T) *model.Charge { return &spec(t).Charge }))
}

func chargeKeys[T any](charge func(*T) *model.Charge) []key[T] {
	return []key[T]{
		optional("battery_mah", positive, func(t *T) *float64 { return &charge(t).MilliampHours }),
		optional("volts", positive, func(t *T) *float64 { return &charge(t).Volts }),
	}
}

var relayType = objectOf(slices.Concat([]key[model.RelayType]{
	optional("name", name, func(t *model.RelayType) *string { return &t.Name }),
	required("price", positive, func(t *model.RelayType) *float64 { return &t.Price }),
}, specKeys(func(t *model.RelayType) *model.RelaySpec { return &t.RelaySpec }))...)

var site = orPair(object[model.Site]{finish: finishSite, keys: slices.Concat(
	[]key[model.Site]{optional("id", name, func(s *model.Site) *string { return &s.ID })},
	positionKeys(func(s *model.Site) *model.Point { return &s.At }),
	[]key[model.Site]{
		optional("limit", countLimit, func(s *model.Site) *int { return &s.Limit }),
		always("price", notNegative, func(s *model.Site) *float64 { return &s.Price }).
			omittedIf(func(e *encoder, s *model.Site) bool { return s.Price == 0 && !e.everySitePriced }),
		optional("height", positive, func(s *model.Site) *float64 { return &s.Height }),
	},
)}.codec(), func(s *model.Site) *model.Point { return &s.At })

var ring = listOf(point)

var holed = objectOf(
	required("outer", ring, func(p *model.Polygon) *[]model.Point { return &p.Outer }),
	optionalList("holes", ring, func(p *model.Polygon) *[][]model.Point { return &p.Holes }),
)

// polygon is a list of points, or an object if it has holes.
var polygon = codec[model.Polygon]{
	read: func(d *decoder, p *model.Polygon) {
		if d.peek() == '{' {
			holed.read(d, p)
		} else {
			ring.read(d, &p.Outer)
		}
	},
	write: func(e *encoder, p *model.Polygon) {
		if len(p.Holes) > 0 {
			holed.write(e, p)
		} else {
			ring.write(e, &p.Outer)
		}
	},
}

var energy = pointerTo(object[model.Energy]{finish: finishEnergy, keys: []key[model.Energy]{
	required("alpha1", notNegative, func(e *model.Energy) *float64 { return &e.Alpha1 }),
	optional("alpha2", positive, func(e *model.Energy) *float64 { return &e.Alpha2 }),
	always("beta", notNegative, func(e *model.Energy) *float64 { return &e.Beta }),
	optional("exponent", positive, func(e *model.Energy) *float64 { return &e.Exponent }),
}}.codec())

func finishEnergy(d *decoder, _ *model.Energy, g given[model.Energy]) {
	if g.has("alpha2") != g.has("exponent") {
		d.failf(g.start, `"alpha2" and "exponent" go together; leave both out for a radio that sends at one power`)
	}
}

var existingRelay = objectOf(deviceKeys(
	func(r *model.ExistingRelay) *string { return &r.ID },
	func(r *model.ExistingRelay) *model.Point { return &r.At },
	always("load", notNegative, func(r *model.ExistingRelay) *float64 { return &r.Load }),
	optional("bytes_per_hour", notNegative, func(r *model.ExistingRelay) *float64 { return &r.BytesPerHour }),
	optional("type", name, func(r *model.ExistingRelay) *string { return &r.Type }),
	optional("range", positive, func(r *model.ExistingRelay) *float64 { return &r.Range }),
	optional("capacity", positive, func(r *model.ExistingRelay) *float64 { return &r.Capacity }),
	optional("height", positive, func(r *model.ExistingRelay) *float64 { return &r.Height }),
)...)

var sensor = object[model.Sensor]{finish: finishSensor, keys: append(deviceKeys(
	func(s *model.Sensor) *string { return &s.ID },
	func(s *model.Sensor) *model.Point { return &s.At },
	always("range", notNegative, func(s *model.Sensor) *float64 { return &s.Range }).
		omittedIf(func(e *encoder, s *model.Sensor) bool {
			return s.Range == 0 && (!e.resolved || s.Battery == 0 || s.Energy != nil && s.Energy.Alpha2 == 0)
		}),
	always("traffic", notNegative, func(s *model.Sensor) *float64 { return &s.Traffic }),
	optional("battery", positive, func(s *model.Sensor) *float64 { return &s.Battery }),
	optional("energy", energy, func(s *model.Sensor) **model.Energy { return &s.Energy }),
	optional("bytes_per_hour", notNegative, func(s *model.Sensor) *float64 { return &s.BytesPerHour }),
	optional("weight", pointerTo(notNegative), func(s *model.Sensor) **float64 { return &s.Weight }),
	optional("height", positive, func(s *model.Sensor) *float64 { return &s.Height }),
	optional("idle_ma", notNegative, func(s *model.Sensor) *float64 { return &s.IdleMilliamps }),
), chargeKeys(func(s *model.Sensor) *model.Charge { return &s.Charge })...)}.codec()

// finishScenario names the types, and refuses an empty list that would lift a constraint in silence.
func finishScenario(d *decoder, s *model.Scenario, g given[model.Scenario]) {
	typename.Fill(s.RelayTypes)
	if g.has("sites") && len(s.Sites) == 0 {
		d.failf(g.start, `"sites" is empty; leave it out to let relays stand anywhere`)
	}
	if g.has("relay_types") && len(s.RelayTypes) == 0 {
		d.failf(g.start, `"relay_types" is empty; leave it out to use "relay"`)
	}
	if d.pricedSites > 0 && d.pricedSites < len(s.Sites) && len(s.RelayTypes) == 0 {
		d.failf(g.start, `%d of the %d sites have a "price"; without "relay_types" it is a relay's whole price, so give every site one, which may be 0`, d.pricedSites, len(s.Sites))
	}
	if d.err == nil && s.Propagation == nil && s.Measurements == nil && !d.defaults.RangeOptional {
		d.err = d.rangeFault
	}
}

func finishSite(d *decoder, _ *model.Site, g given[model.Site]) {
	if g.has("price") {
		d.pricedSites++
	}
}

func finishSensor(d *decoder, s *model.Sensor, g given[model.Sensor]) {
	if !g.has("traffic") && !g.has("bytes_per_hour") {
		switch {
		case d.defaults.BytesPerHour > 0:
			s.BytesPerHour = d.defaults.BytesPerHour
		case d.defaults.Traffic != nil:
			s.Traffic = *d.defaults.Traffic
		default:
			s.Traffic = 1
		}
	}
	switch {
	case s.Range > 0 || s.Battery > 0 || s.Charge.MilliampHours > 0:
	case g.has("range"):
		d.failf(g.start, "the range of sensor %q must be positive, but is 0", s.ID)
	case d.defaults.SensorRange != nil:
		s.Range = *d.defaults.SensorRange
	case d.defaults.SensorBattery == model.Charge{} && d.rangeFault == nil:
		d.rangeFault = d.fault(g.start, fmt.Sprintf(`sensor %q has no range; give it "range" or "battery", or use --sensor-range`, s.ID))
	}
	if s.Battery == 0 && s.Charge == (model.Charge{}) {
		s.Charge = d.defaults.SensorBattery
	}
}
