// Package gis lays a plan out as layers of points, lines and areas with named
// properties, which is all that the map, graph and list formats need.
package gis

import (
	"iter"

	"github.com/relayplan/relayplan/model"
)

// Kind says what the features of a layer are.
type Kind string

// An Assignment is the hop from a sensor to its relay or the base, and a Link one from a relay.
const (
	Base       Kind = "base"
	Relay      Kind = "relay"
	Sensor     Kind = "sensor"
	Link       Kind = "link"
	Assignment Kind = "assignment"
	KeepOut    Kind = "keep_out"
	Obstacle   Kind = "obstacle"
	Site       Kind = "candidate_site"
)

// Device is a base, a relay, a sensor or a site. Ids are unique only within a Kind.
type Device struct {
	Kind Kind
	// Index is the place in its layer.
	Index int
	ID    string
	// At has a longitude from -180 to 180, if it has one.
	At model.Point
}

// Feature is a device, a hop from it, or an area.
type Feature struct {
	Device
	// To is where a hop ends, and nil for a device.
	To *Device
	// Area is set for KeepOut and Obstacle: polygons of closed rings, the outer one first.
	Area [][][]model.Point
	// Role is set for a relay, and Hardware for one from the catalogue.
	Role     model.Role
	Hardware string
	// Unserved marks a sensor that is left out.
	Unserved bool
	// Values has a value of its Type, or nil, for each of the layer's Fields.
	// The next feature reuses it.
	Values []any
}

// Layer holds the features of one kind.
type Layer struct {
	Kind Kind
	// Name is the plural, where there is one.
	Name     string
	Fields   []Field
	Len      int
	Features iter.Seq[Feature]
}

// Map is a plan in layers. Any of them may be empty.
type Map struct {
	Base, Relays, Sensors, Links, Assignments, KeepOut, Sites, Obstacles Layer
}

// Layers lists the layers, devices first, and KeepOut, Sites and Obstacles only if they hold any.
func (m *Map) Layers() []Layer {
	layers := []Layer{m.Base, m.Relays, m.Sensors, m.Links, m.Assignments}
	for _, ground := range []Layer{m.KeepOut, m.Sites, m.Obstacles} {
		if ground.Len > 0 {
			layers = append(layers, ground)
		}
	}
	return layers
}

// NeedGeographic refuses a planar scenario for the named format.
func NeedGeographic(s *model.Scenario, format string) error {
	if s == nil || s.Geographic {
		return nil
	}
	return &model.InputError{Cause: format + " holds only latitude and longitude, and these positions are x and y; GeoJSON and CSV take both"}
}

// New lays p out. Its errors are those of model.Check.
func New(p *model.Plan) (*Map, error) {
	if err := model.Check(p); err != nil {
		return nil, err
	}
	s, err := p.Scenario.Resolve()
	if err != nil {
		return nil, err
	}
	network, err := NewNetwork(p, s)
	if err != nil {
		return nil, err
	}
	m := &Map{}
	m.addNetwork(p, s, network)
	m.addGround(s)
	return m, nil
}
