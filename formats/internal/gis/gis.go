// Package gis lays a plan out as layers of points, lines and areas with named
// properties, which is all that the map, graph and list formats need.
package gis

import (
	"cmp"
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
	Site       Kind = "candidate_site"
)

// Device is the base, a relay, a sensor or a site. Ids are unique only within a Kind.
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
	// Area is set for KeepOut: polygons of closed rings, the outer one first.
	Area [][][]model.Point
	// Role is set for a relay, and Hardware for one from the catalogue.
	Role     model.Role
	Hardware string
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
	Base, Relays, Sensors, Links, Assignments, KeepOut, Sites Layer
}

// Layers lists the layers, devices first, and KeepOut and Sites only if they hold any.
func (m *Map) Layers() []Layer {
	layers := []Layer{m.Base, m.Relays, m.Sensors, m.Links, m.Assignments}
	for _, ground := range []Layer{m.KeepOut, m.Sites} {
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
	device := func(kind Kind, index int, id string, at model.Point) Device {
		if s.Geographic && at.X > 180 {
			at.X -= 360
		}
		return Device{Kind: kind, Index: index, ID: id, At: at}
	}

	var bases []node
	relays, sensors := make([]node, len(p.Relays)), make([]node, len(s.Sensors))
	receivers, senders := make(map[string]*node, len(relays)+1), make(map[string]*node, len(sensors))
	if s.Base != nil {
		bases = []node{{Device: device(Base, 0, model.BaseID, *s.Base)}}
		receivers[model.BaseID] = &bases[0]
	}
	for i, r := range p.Relays {
		relays[i] = node{Device: device(Relay, i, r.ID, r.At), relay: new(DutyOf(s, &p.Relays[i]))}
		receivers[r.ID] = &relays[i]
	}
	for i, sensor := range s.Sensors {
		sensors[i] = node{Device: device(Sensor, i, sensor.ID, sensor.At), sensor: &s.Sensors[i]}
		senders[sensor.ID] = &sensors[i]
	}
	links, assignments := make([]hop, len(p.Links)), make([]hop, len(p.Assignments))
	for i, l := range p.Links {
		links[i] = join(receivers[l.From], receivers[l.To], l.Flow)
	}
	for i, a := range p.Assignments {
		from, to := senders[a.Sensor], receivers[a.Relay]
		assignments[i] = join(from, to, from.sensor.Traffic)
		to.served++
	}
	areas := make([]area, len(s.KeepOut))
	for i, polygon := range s.KeepOut {
		areas[i] = newArea(i, polygon, s.Geographic)
	}
	sites := make([]site, len(s.Sites))
	for i, given := range s.Sites {
		sites[i] = site{device(Site, i, cmp.Or(given.ID, "sites["+String(i)+"]"), given.At), given.Limit}
	}
	return &Map{
		Sites:       layerOf(s, Site, "sites", sites, siteColumns),
		KeepOut:     layerOf(s, KeepOut, "keep_out", areas, areaColumns),
		Base:        layerOf(s, Base, "base", bases, baseColumns),
		Relays:      layerOf(s, Relay, "relays", relays, relayColumnsOf(s)),
		Sensors:     layerOf(s, Sensor, "sensors", sensors, sensorColumns),
		Links:       layerOf(s, Link, "links", links, hopColumns),
		Assignments: layerOf(s, Assignment, "assignments", assignments, hopColumns),
	}, nil
}

// node is a device with what the plan says about it.
type node struct {
	Device
	relay  *Duty
	sensor *model.Sensor
	served int
	// next has the ids of the devices that it sends to.
	next []string
}

func (n node) feature() Feature {
	if n.relay == nil {
		return Feature{Device: n.Device}
	}
	return Feature{Device: n.Device, Role: n.relay.Role, Hardware: n.relay.Type}
}

type site struct {
	Device
	limit int
}

func (s site) feature() Feature { return Feature{Device: s.Device} }

type hop struct {
	from, to *node
	flow     float64
}

func join(from, to *node, flow float64) hop {
	from.next = append(from.next, to.ID)
	return hop{from, to, flow}
}

func (h hop) feature() Feature { return Feature{Device: h.from.Device, To: &h.to.Device} }

func layerOf[T interface{ feature() Feature }](s *model.Scenario, kind Kind, name string, items []T, columns []column[T]) Layer {
	layer := Layer{Kind: kind, Name: name, Len: len(items)}
	for _, c := range columns {
		layer.Fields = append(layer.Fields, c.Field)
	}
	layer.Features = func(yield func(Feature) bool) {
		values := make([]any, len(columns))
		for _, item := range items {
			for i, c := range columns {
				values[i] = c.value(s, item)
			}
			f := item.feature()
			f.Values = values
			if !yield(f) {
				return
			}
		}
	}
	return layer
}
