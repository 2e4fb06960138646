// Package planmap puts a plan on a flat map, and holds the colours and the
// words that the report and the pictures share.
package planmap

import (
	"cmp"
	"errors"
	"math"

	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/internal/geodesy"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/model"
)

// Map is a plan on a plane whose origin is the middle of its devices. X runs
// east and Y north, in metres; a planar scenario keeps its own axes and unit.
// Sensors and Relays are in the plan's order.
type Map struct {
	*gis.Network
	Plan    *model.Plan
	Bases   []Base
	Sensors []Sensor
	Relays  []Relay
	Links   []Link
	// Types are those in use, in the catalogue's order.
	Types []Type
	// Sites and the areas leave out what lies far off the map. Rings are closed,
	// and holes run against their outer ring.
	Sites                     []Site
	KeepOut, Obstacles, Walls []orb.Polygon
	// Spots lists the relays on each spot, busiest first. The spots with the
	// busiest relays come last, so that they are drawn on top.
	Spots [][]int
	// Width and Height span all devices, and are never zero.
	Width, Height float64
	// Spacing is the usual distance from a spot to the nearest other.
	Spacing float64
	// North says that up is north all over the map, which it is not near a pole.
	North bool
	// Limit is set if each relay is coloured by its share of a limit of its own,
	// and names that. If not, FullLoad tops the colour scale: the one capacity,
	// or else the largest workload.
	Limit    string
	FullLoad float64
	MaxFlow  float64
	// Scale colours the links, and is nil if none has a figure. HasUnrated says that only some have.
	Scale      *MarginScale
	HasUnrated bool

	resolved *model.Scenario
	// projection is nil in the plane, and middle is the map's origin on it.
	projection *geodesy.Projection
	middle     geom.Point
}

// Base is a base station.
type Base struct {
	ID string
	At geom.Point
}

// Sensor is a sensor with its next hop and its fallback, and its index in Plan.Assignments or -1.
type Sensor struct {
	At         geom.Point
	To, Backup Receiver
	Assignment int
}

// Relay is a relay with its index in Fills, the number of its sensors, its
// index in Types or NoType, and its fallback.
type Relay struct {
	*gis.Duty
	At                       geom.Point
	Class, Served, TypeIndex int
	Backup                   Receiver
}

// Link joins a relay to another, or to a base. Links are in the plan's order.
type Link struct {
	From int
	To   Receiver
	Flow float64
}

// New lays out p. It fails if p names a device that it does not hold, or if its terrain cannot be read.
func New(p *model.Plan) (*Map, error) {
	if p == nil || p.Scenario == nil {
		return nil, errors.New("the plan has no scenario")
	}
	m := &Map{Plan: p, Sensors: make([]Sensor, len(p.Scenario.Sensors)), Relays: make([]Relay, len(p.Relays))}
	for _, base := range p.Scenario.AllBases() {
		m.Bases = append(m.Bases, Base{ID: base.ID})
	}
	for _, step := range []func() error{m.connect, m.measure, m.place} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	m.rateLinks()
	m.classify()
	m.groupTypes()
	m.groupSpots()
	m.measureSpacing()
	return m, nil
}

// measure takes the plan's scenario as resolved, but for the checksums and heights of Propagation.
func (m *Map) measure() (err error) {
	m.resolved = m.Plan.Scenario
	if m.resolved.Propagation != nil {
		m.resolved, err = m.resolved.Resolve()
		if err != nil {
			return err
		}
	}
	m.Network, err = gis.NewNetwork(m.Plan, m.resolved)
	if err != nil {
		return err
	}
	for i := range m.Relays {
		m.Relays[i].Duty = &m.Duties[i]
	}
	return nil
}

// toMap places a position of the scenario on the map.
func (m *Map) toMap(p geom.Point) geom.Point {
	if m.projection != nil {
		p = m.projection.ToPlane(p)
	}
	return p.Sub(m.middle)
}

// toScenario undoes toMap.
func (m *Map) toScenario(p geom.Point) geom.Point {
	if m.projection != nil {
		return m.projection.ToGround(p.Add(m.middle))
	}
	return p.Add(m.middle)
}

func (m *Map) place() error {
	s := m.Plan.Scenario
	points := make([]geom.Point, 0, len(m.Sensors)+len(m.Relays)+len(m.Bases))
	reach := s.Relay.Range
	for _, sensor := range s.Sensors {
		points = append(points, geom.Point(sensor.At))
		reach = max(reach, sensor.Range)
	}
	for _, relay := range m.Relays {
		points = append(points, geom.Point(relay.Relay.At))
		reach = max(reach, relay.Hardware.Range)
	}
	for _, base := range s.AllBases() {
		points = append(points, geom.Point(base.At))
	}
	if s.Geographic && len(points) > 0 {
		projection, err := geodesy.New(points)
		if err != nil {
			return err
		}
		m.projection = projection
		// Within this many radii of a pole, north turns by over 10° across the map.
		const poleRadii = 6
		m.North = (90-math.Abs(projection.ToGround(geom.Point{}).Y))*metresPerDegree > poleRadii*projection.Radius+1
		for i, p := range points {
			points[i] = projection.ToPlane(p)
		}
	}
	m.middle = m.centre(points, reach)
	m.placeGround()
	for i := range m.Sensors {
		m.Sensors[i].At = points[i]
	}
	for i := range m.Relays {
		m.Relays[i].At = points[len(m.Sensors)+i]
	}
	for b := range m.Bases {
		m.Bases[b].At = points[len(m.Sensors)+len(m.Relays)+b]
	}
	return nil
}

// centre moves the points' middle to the origin and sizes the map. Points that
// are all on one spot get a map that holds their reach. It returns the middle.
func (m *Map) centre(points []geom.Point, reach float64) geom.Point {
	var low, high geom.Point
	for i, p := range points {
		if i == 0 {
			low, high = p, p
		}
		low = geom.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
		high = geom.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	middle := low.Add(high).Scale(0.5)
	for i, p := range points {
		points[i] = p.Sub(middle)
	}
	span := max(high.X-low.X, high.Y-low.Y)
	least := span / 20
	if span <= reach*1e-6 {
		least = cmp.Or(2*reach, 1)
	}
	m.Width, m.Height = max(high.X-low.X, least), max(high.Y-low.Y, least)
	return middle
}
