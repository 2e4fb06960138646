package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/ground"
	"github.com/relayplan/relayplan/internal/propagation"
	"github.com/relayplan/relayplan/internal/raster"
	"github.com/relayplan/relayplan/internal/terrain"
)

// terrainRule loads what the hops of a resolved scenario depend on.
func (s *Scenario) terrainRule() (*terrain.Rule, error) {
	rule := &terrain.Rule{Land: terrain.Land{Geographic: s.Geographic}, Survey: s.Measurements.survey()}
	obstacles := make([]terrain.Obstacle, len(s.Obstacles))
	for i, o := range s.Obstacles {
		obstacles[i] = terrain.Obstacle{Zone: ground.Zone{Outer: planeRing(o.Outer)}, Height: o.Height}
		for _, hole := range o.Holes {
			obstacles[i].Holes = append(obstacles[i].Holes, planeRing(hole))
		}
	}
	rule.Obstacles = terrain.NewObstacles(obstacles, s.Geographic)
	p := s.Propagation
	if p == nil {
		return rule, nil
	}
	rule.Model = new(propagation.Standard(p.Frequency / 1e9))
	rule.RelayBudget = p.MaxLoss - p.FadeMargin
	rule.SensorBudget = cmp.Or(p.SensorMaxLoss, p.MaxLoss) - p.FadeMargin
	rule.Discs = s.flatDiscs()
	var err error
	if len(p.Terrain) > 0 {
		rule.Grid, err = s.loadGrid(0)
	}
	return rule, err
}

func planeRing(ring []Point) []geom.Point {
	points := make([]geom.Point, len(ring))
	for i, p := range ring {
		points[i] = geom.Point(p)
	}
	return points
}

// placed is a device or a site.
type placed struct {
	kind, id string
	index    int
	at       Point
}

func (p placed) String() string {
	if p.id == "" {
		return fmt.Sprintf("%ss[%d]", p.kind, p.index)
	}
	return fmt.Sprintf("%s %q", p.kind, p.id)
}

// allPlaced lists the bases, the sensors, the existing relays and the sites.
func (s *Scenario) allPlaced() []placed {
	var all []placed
	for i, base := range s.AllBases() {
		all = append(all, placed{"base", base.ID, i, base.At})
	}
	for i, sensor := range s.Sensors {
		all = append(all, placed{"sensor", sensor.ID, i, sensor.At})
	}
	for i, relay := range s.Relays {
		all = append(all, placed{"relay", relay.ID, i, relay.At})
	}
	for i, site := range s.Sites {
		all = append(all, placed{"site", site.ID, i, site.At})
	}
	return all
}

// loadGrid reads the ground round the scenario's positions, and at least margin metres beyond.
func (s *Scenario) loadGrid(margin float64) (*raster.Grid, error) {
	var paths, sums []string
	for _, file := range s.Propagation.Terrain {
		paths = append(paths, file.Path)
		sums = append(sums, file.SHA256)
	}
	all := s.allPlaced()
	window := raster.Window{Degrees: s.Geographic, Points: make([]geom.Point, len(all))}
	var half Point
	for i, p := range all {
		window.Points[i] = geom.Point(p.at)
		offset := s.offset(all[0].at, p.at)
		half = Point{max(half.X, math.Abs(offset.X)), max(half.Y, math.Abs(offset.Y))}
	}
	radius := math.Hypot(half.X, half.Y)
	if s.Geographic {
		radius = 111e3 * math.Hypot(half.X*math.Cos(all[0].at.Y*math.Pi/180), half.Y)
	}
	window.Margin = max(margin, radius/10)
	if len(s.Sites) == 0 {
		window.Margin = max(margin, terrain.Surroundings(radius))
	}
	grid, err := terrain.Load(paths, sums, window)
	if err != nil {
		return nil, inputErrorf("terrain", "%v", err)
	}
	return grid, nil
}

// reaching returns the rule with a window that holds two positions, if the files do. Only
// another program's relays stand outside the scenario's own window.
func (r *LinkRule) reaching(a, b Point) *terrain.Rule {
	s, rule := r.scenario, r.terrain
	if rule.Grid == nil || rule.Spans(geom.Point(a)) && rule.Spans(geom.Point(b)) {
		return rule
	}
	from := s.allPlaced()[0].at
	far := 1.1 * rule.Unit() * max(s.Distance(from, a), s.Distance(from, b))
	grid, err := s.loadGrid(math.Exp2(math.Ceil(math.Log2(far))))
	if err != nil {
		return rule
	}
	wider := *rule
	wider.Grid = grid
	return &wider
}

// resolveLinks fills in what follows from Propagation, Obstacles and Measurements. They are
// shared with the caller's scenario, so it must copy what it changes.
func (s *Scenario) resolveLinks() error {
	if s.Propagation == nil {
		return nil
	}
	p := *s.Propagation
	s.Propagation = &p
	p.SensorHeight = cmp.Or(p.SensorHeight, defaultSensorHeight)
	p.RelayHeight = cmp.Or(p.RelayHeight, defaultRelayHeight)
	p.BaseHeight = cmp.Or(p.BaseHeight, p.RelayHeight)
	p.Terrain = slices.Clone(p.Terrain)
	for i := range p.Terrain {
		file := &p.Terrain[i]
		sum, err := terrain.Checksum(file.Path)
		if err != nil {
			return inputErrorf("terrain", "%v", err)
		}
		if file.SHA256 != "" && !strings.EqualFold(file.SHA256, sum) {
			return inputErrorf("terrain", "%s is not the raster that was planned on: its SHA-256 checksum is %s, not %s", file.Path, sum, file.SHA256)
		}
		file.SHA256 = sum
	}
	if len(p.Terrain) > 0 {
		return s.checkOnRaster()
	}
	if s.flatDiscs() {
		return s.resolveFlatRanges()
	}
	return nil
}

// checkOnRaster names the devices and sites that have no ground under them.
func (s *Scenario) checkOnRaster() error {
	grid, err := s.loadGrid(0)
	if err != nil {
		return err
	}
	const mostNamed = 10
	var faults []string
	off := false
	for _, p := range s.allPlaced() {
		if _, err := grid.Height(geom.Point(p.at)); err != nil {
			off = off || errors.Is(err, raster.ErrOff)
			faults = append(faults, fmt.Sprintf("%v at %s is %v", p, s.position(p.at), err))
		}
	}
	if len(faults) > mostNamed {
		faults = append(faults[:mostNamed], fmt.Sprintf("%d more have no ground height", len(faults)-mostNamed))
	}
	if off {
		faults = append(faults, "the raster covers "+grid.Extent())
	}
	if faults != nil {
		return &InputError{Place: "terrain", Cause: strings.Join(faults, "\n  ")}
	}
	return nil
}

// position writes a point as users give it: latitude first.
func (s *Scenario) position(p Point) string {
	if s.Geographic {
		return fmt.Sprintf("%.9g, %.9g", p.Y, p.X)
	}
	return fmt.Sprintf("%.10g, %.10g", p.X, p.Y)
}
