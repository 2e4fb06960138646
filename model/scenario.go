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
}

// RelaySpec describes the relays' hardware.
type RelaySpec struct {
	// Range is the longest hop to a relay or the base. Zero means unlimited:
	// then every relay reaches the base and there is no second phase.
	Range float64
	// Capacity is the most traffic that one relay may send. Zero means
	// unlimited, unless Battery is set.
	Capacity float64
	// Battery, if positive, limits the capacity through the energy model.
	Battery float64
	// Energy overrides the scenario's energy model. It may be nil.
	Energy *Energy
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
}

// ExistingRelay is a relay that is already installed.
type ExistingRelay struct {
	ID string
	At Point
	// Load is traffic that the relay already has to deliver.
	Load float64
}
