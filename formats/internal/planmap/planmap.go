// Package planmap puts a plan on a flat map, and holds the colours and the
// words that the report and the pictures share.
package planmap

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/internal/geodesy"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/model"
)

// ToBase is the To of a link, or the Relay of a sensor, that sends to the base station.
const ToBase = -1

// Map is a plan on a plane whose origin is the middle of its devices. X runs
// east and Y north, in metres; a planar scenario keeps its own axes and unit.
// Sensors and Relays are in the plan's order.
type Map struct {
	Plan    *model.Plan
	Base    *geom.Point
	Sensors []Sensor
	Relays  []Relay
	Links   []Link
	// Types are those in use, in the catalogue's order.
	Types []Type
	// Sites and KeepOut leave out what lies far off the map. Rings are closed,
	// and holes run against their outer ring.
	Sites   []Site
	KeepOut []orb.Polygon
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
}

// Sensor is a sensor with the index of its relay, or ToBase.
type Sensor struct {
	At    geom.Point
	Relay int
}

// Relay is a relay with its index in Fills, the number of its sensors, and its
// index in Types or NoType.
type Relay struct {
	gis.Duty
	At                       geom.Point
	Class, Served, TypeIndex int
}

// Link joins a relay to another, or to ToBase.
type Link struct {
	From, To int
	Flow     float64
}

// New lays out p. It fails if p names a device that it does not hold.
func New(p *model.Plan) (*Map, error) {
	if p == nil || p.Scenario == nil {
		return nil, errors.New("the plan has no scenario")
	}
	m := &Map{Plan: p, Sensors: make([]Sensor, len(p.Scenario.Sensors)), Relays: make([]Relay, len(p.Relays))}
	for i := range m.Relays {
		m.Relays[i].Duty = gis.DutyOf(p.Scenario, &p.Relays[i])
	}
	if err := m.place(); err != nil {
		return nil, err
	}
	if err := m.connect(); err != nil {
		return nil, err
	}
	m.classify()
	m.groupTypes()
	m.groupSpots()
	m.measureSpacing()
	return m, nil
}

// End is where a link ends.
func (m *Map) End(l Link) geom.Point { return m.Receiver(l.To) }

// Receiver is where a relay stands, or for ToBase the base.
func (m *Map) Receiver(i int) geom.Point {
	if i == ToBase {
		return *m.Base
	}
	return m.Relays[i].At
}

func (m *Map) place() error {
	s := m.Plan.Scenario
	points := make([]geom.Point, 0, len(m.Sensors)+len(m.Relays)+1)
	reach := s.Relay.Range
	for _, sensor := range s.Sensors {
		points = append(points, geom.Point(sensor.At))
		reach = max(reach, sensor.Range)
	}
	for _, relay := range m.Relays {
		points = append(points, geom.Point(relay.Relay.At))
		reach = max(reach, relay.Hardware.Range)
	}
	if s.Base != nil {
		points = append(points, geom.Point(*s.Base))
	}
	var projection *geodesy.Projection
	if s.Geographic && len(points) > 0 {
		var err error
		if projection, err = geodesy.New(points); err != nil {
			return err
		}
		// Within this many radii of a pole, north turns by over 10° across the map.
		const poleRadii = 6
		m.North = (90-math.Abs(projection.ToGround(geom.Point{}).Y))*metresPerDegree > poleRadii*projection.Radius+1
		for i, p := range points {
			points[i] = projection.ToPlane(p)
		}
	}
	m.placeGround(projection, m.centre(points, reach))
	for i := range m.Sensors {
		m.Sensors[i].At = points[i]
	}
	for i := range m.Relays {
		m.Relays[i].At = points[len(m.Sensors)+i]
	}
	if s.Base != nil {
		m.Base = &points[len(points)-1]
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

// connect turns the ids of assignments and links into indices.
func (m *Map) connect() error {
	relays := make(map[string]int, len(m.Relays))
	for i, r := range m.Plan.Relays {
		relays[r.ID] = i
	}
	relayOf := make(map[string]string, len(m.Sensors))
	for _, a := range m.Plan.Assignments {
		relayOf[a.Sensor] = a.Relay
	}
	for i, s := range m.Plan.Scenario.Sensors {
		if relayOf[s.ID] == model.BaseID && m.Base != nil {
			m.Sensors[i].Relay = ToBase
			continue
		}
		relay, ok := relays[relayOf[s.ID]]
		if !ok {
			return fmt.Errorf("sensor %q is assigned to no relay of the plan", s.ID)
		}
		m.Sensors[i].Relay = relay
		m.Relays[relay].Served++
	}
	for _, l := range m.Plan.Links {
		from, hasFrom := relays[l.From]
		to, hasTo := relays[l.To]
		if l.To == model.BaseID {
			to, hasTo = ToBase, m.Base != nil
		}
		if !hasFrom || !hasTo {
			return fmt.Errorf("the link from %q to %q names a device that is not in the plan", l.From, l.To)
		}
		m.Links = append(m.Links, Link{from, to, l.Flow})
		m.MaxFlow = max(m.MaxFlow, l.Flow)
	}
	return nil
}
