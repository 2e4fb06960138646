package network

import (
	"math"

	"github.com/relayplan/relayplan/internal/geodesy"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/model"
)

// Frame ties a scenario to its planar Problem, and turns layouts back into plans.
type Frame struct {
	// Scenario is resolved: see model.Scenario.Resolve.
	Scenario *model.Scenario
	Problem  *Problem

	// Rule judges hops as the checker does.
	Rule *model.LinkRule
	// AddedIDs, if set, are the ids that Plan gives to a layout's added relays, in order.
	AddedIDs []string

	projection *geodesy.Projection // nil for a planar scenario
	origin     geom.Point
	// Sensors gives each sensor of the problem its index in the scenario.
	Sensors []int
	// sites has, for each site of the problem, those of the scenario that a relay there may take.
	sites map[geom.Point]*siteGroup
	// kinds is the scenario's hardware, in the order of Problem.Kinds.
	kinds []model.RelayType
	// drained names the types that Resolve left out.
	drained []string
}

// NewFrame resolves s and moves it to the plane. Its errors are those of
// model.Scenario.Resolve, and an *model.InputError for too wide an extent.
func NewFrame(s *model.Scenario) (*Frame, error) {
	catalogue := s.RelayTypes
	s, err := s.Resolve()
	if err != nil {
		return nil, err
	}
	p := &Problem{Range: orUnlimited(s.Relay.Range), Capacity: orUnlimited(s.Relay.Capacity)}
	f := &Frame{Scenario: s, Problem: p}
	for _, t := range catalogue {
		if _, kept := s.Type(t.Name); !kept {
			f.drained = append(f.drained, t.Name)
		}
	}
	f.Rule, err = s.LinkRule()
	if err != nil {
		return nil, err
	}
	shrink := 1.0
	if points := givenPoints(s); s.Geographic {
		f.projection, err = geodesy.New(points)
		if err != nil {
			return nil, &model.InputError{Cause: err.Error()}
		}
		f.widen()
		shrink = f.projection.Shrink()
		p.Noise, p.Stretch, p.Margin = 1e-8, (1+1.001e-6)/shrink-1, 1.1e-6
	} else {
		least, most := magnitudes(points)
		p.Noise, p.Stretch, p.Margin = ulp(least), 2e-9, 16*ulp(most)
		if most < 2*least { // far from the origin, where this shift is exact
			f.origin = points[0]
		}
	}
	if s.Routed() {
		f.origin = f.project(s.AllBases()[0].At)
	}

	p.Range *= shrink
	f.addSensors(shrink)
	f.addFixed()
	f.addBases()
	p.InRange = func(from, to geom.Point, reach float64) bool {
		return s.InRange(f.FromPlane(from), f.FromPlane(to), reach/shrink)
	}
	f.addHardware(shrink)
	f.addGround()
	f.addRequirements()
	if err := f.addSource(); err != nil {
		return nil, err
	}
	return f, nil
}

func (f *Frame) project(at model.Point) geom.Point {
	if f.projection == nil {
		return geom.Point(at)
	}
	return f.projection.ToPlane(geom.Point(at))
}

// ToPlane maps a position of the scenario to the problem's plane.
func (f *Frame) ToPlane(at model.Point) geom.Point { return f.project(at).Sub(f.origin) }

// FromPlane maps a relay's place in the problem's plane to the scenario.
func (f *Frame) FromPlane(at geom.Point) model.Point {
	at = at.Add(f.origin)
	if f.projection == nil {
		return model.Point(at)
	}
	// The projection's error is bounded only on the disc that holds the given
	// points. Moving every relay onto that disc lengthens no link.
	radius := f.projection.Radius
	if f.Problem.Zones != nil { // and must not move one back onto a polygon's corner
		radius += 8 * sag
	}
	return model.Point(f.projection.ToGround(geom.Point{}.Toward(at, radius)))
}

// givenPoints lists the positions that a plan must link, use or avoid.
func givenPoints(s *model.Scenario) []geom.Point {
	points := make([]geom.Point, 0, len(s.Sensors)+len(s.Relays)+1)
	for _, sensor := range s.Sensors {
		points = append(points, geom.Point(sensor.At))
	}
	for _, relay := range s.Relays {
		points = append(points, geom.Point(relay.At))
	}
	for _, site := range s.Sites {
		points = append(points, geom.Point(site.At))
	}
	for _, polygon := range s.KeepOut {
		for _, corner := range polygon.Outer {
			points = append(points, geom.Point(corner))
		}
	}
	if s.Routed() {
		for _, base := range s.AllBases() {
			points = append(points, geom.Point(base.At))
		}
	}
	return points
}

// magnitudes gives the least and the greatest of the points' larger coordinates.
func magnitudes(points []geom.Point) (least, most float64) {
	least = math.Inf(1)
	for _, p := range points {
		size := max(math.Abs(p.X), math.Abs(p.Y))
		least, most = min(least, size), max(most, size)
	}
	return least, most
}

func ulp(v float64) float64 { return math.Nextafter(v, math.Inf(1)) - v }

func orUnlimited(limit float64) float64 {
	if limit == 0 {
		return math.Inf(1)
	}
	return limit
}
