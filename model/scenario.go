// Package model describes a sensor network to be planned, the plan that
// answers it, and the rules that a plan must keep.
//
// Lengths are metres in a geographic scenario and any one unit in a planar
// one. Traffic, loads and capacities share one unit: the amount carried over
// the network's whole lifetime.
package model

// Point is a position. In a geographic scenario X is the longitude and Y the
// latitude, in WGS 84 degrees.
type Point struct {
	X, Y float64
}

// Scenario is a network that needs relays.
type Scenario struct {
	// Geographic says that every Point is a longitude and latitude.
	Geographic bool
	// Base is the base station. It may be nil when relays have no range limit.
	Base *Point
	// Relay describes the relays, both added and existing.
	Relay RelaySpec
	// Energy is the radio model of every device that has a battery and no
	// model of its own. It may be nil.
	Energy *Energy
	// Sensors each send their traffic, in one hop, to one relay.
	Sensors []Sensor
	// Relays already stand and cost nothing.
	Relays []ExistingRelay
	// RelayTypes, if any, are a catalogue from which the added relays are chosen for
	// the least total price. Relay then describes only existing relays without a Type.
	RelayTypes []RelayType
	// Sites, if any, are the only places for added relays.
	Sites []Site
	// KeepOut holds areas in which no relay may be added. Radio passes over them.
	KeepOut []Polygon
	// DirectToBase lets a sensor that has the base in range send straight to it.
	DirectToBase bool
	// LifetimeDays, if positive, is the required lifetime. It turns rates into traffic,
	// in bits, and asks for the routes with which the first battery lasts longest.
	LifetimeDays float64

	// Bases are further base stations, beside or in place of Base. Traffic may end at any.
	Bases []Base
	// MaxHops, if positive, is the most hops on any route from a sensor or an existing relay
	// to a base, a sensor's own hop included.
	MaxHops int
	// Survive is 0 or 1. With 1, whichever one relay fails, every sensor and every other
	// existing relay still has a path to a base. Capacity, lifetime and hops hold for the normal routes.
	Survive int
	// Budget, if positive, is the most relays to add, or the most cost where there are prices.
	// A plan serves the greatest weight within it, and then spends least.
	Budget float64

	// Propagation, if set, links two devices only if the path loss between them is low enough.
	Propagation *Propagation
	// Obstacles stand in the way of links.
	Obstacles []Obstacle
	// Measurements, if set, overrule ranges and Propagation for the pairs that they list.
	Measurements *Measurements
}

// Base is a base station with an id, by which links name it.
type Base struct {
	ID string
	At Point
	// Height, if positive, overrules Propagation.BaseHeight.
	Height float64
}

// Radio says how a relay sets its power.
type Radio string

const (
	// FixedRadio always sends at the power for its range. It is the default.
	FixedRadio Radio = "fixed"
	// AdaptiveRadio sends at the power for each link's own length, and needs a battery.
	AdaptiveRadio Radio = "adaptive"
)

// Charge is a battery as its label gives it. It holds 3.6·MilliampHours·Volts joules.
type Charge struct {
	MilliampHours, Volts float64
}

// RelayType is one entry of a catalogue.
type RelayType struct {
	Name  string
	Price float64
	RelaySpec
}

// Site is a place where relays may be added.
type Site struct {
	// ID may be empty.
	ID string
	At Point
	// Limit is the most relays that may be added there. Zero means any number.
	Limit int
	// Price is paid for each relay there, on top of its type's. Without a catalogue it is the whole price.
	Price float64
	// Height, if positive, is that of every antenna there, whatever its type.
	Height float64
}

// Polygon is an area that does not include its edges. A ring need not repeat its
// first point. In a geographic scenario, edges are straight in longitude and latitude,
// and go the shorter way round the Earth.
type Polygon struct {
	Outer []Point
	Holes [][]Point
}

// RelaySpec describes the relays' hardware.
type RelaySpec struct {
	// Range is the longest hop to a relay or the base. Zero means unlimited:
	// then, unless the radio is adaptive, every relay sends straight to the base
	// and there is no second phase.
	Range float64
	// Capacity is the most traffic that one relay may send. Zero means
	// unlimited, unless Battery is set.
	Capacity float64
	// Battery, if positive, limits the capacity through the energy model.
	Battery float64
	// Energy overrides the scenario's energy model. It may be nil.
	Energy *Energy
	// Charge, if set, gives Battery.
	Charge Charge
	// Radio may be empty for FixedRadio.
	Radio Radio
	// MaxSensors is the most sensors that one relay may serve. Zero means any number.
	MaxSensors int
	// Height, if positive, overrules Propagation.RelayHeight.
	Height float64
	// IdleMilliamps is the mean current of listening and sleeping, which the relay draws
	// whatever its traffic. It needs Charge and the scenario's LifetimeDays.
	IdleMilliamps float64
}

// Sensor is a source of traffic that forwards for nobody.
type Sensor struct {
	ID string
	At Point
	// Range is the longest hop to its relay. It may be left zero if Battery is set.
	Range float64
	// Traffic may be zero; such a sensor still needs a path to the base.
	Traffic float64
	// Battery, if positive, limits the range through the energy model.
	Battery float64
	// Energy overrides the scenario's energy model. It may be nil.
	Energy *Energy
	// Charge, if set, gives Battery.
	Charge Charge
	// BytesPerHour, if positive, gives Traffic for the scenario's lifetime.
	BytesPerHour float64
	// Weight is what serving it is worth under a budget. Nil means 1.
	Weight *float64
	// Height, if positive, overrules Propagation.SensorHeight.
	Height float64
	// IdleMilliamps is the current that it draws whatever its traffic. It needs Charge and the scenario's LifetimeDays.
	IdleMilliamps float64
}

// ExistingRelay is a relay that is already installed.
type ExistingRelay struct {
	ID string
	At Point
	// Load is traffic that the relay already has to deliver.
	Load float64
	// BytesPerHour, if positive, gives Load for the scenario's lifetime.
	BytesPerHour float64
	// Type names its entry in the catalogue, or is empty.
	Type string
	// Range, Capacity and Height, if positive, are its own, and overrule its type's.
	Range, Capacity, Height float64
}
