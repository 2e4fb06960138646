package model_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/raster"
	"github.com/relayplan/relayplan/internal/terrain"
	"github.com/relayplan/relayplan/model"
)

// hillGround has cells of 500 m. From x = 0 to 2000 its rows are the hill of a worked example.
func hillGround(top float64) []byte {
	return raster.ASCII(-250, -750, 500, 40, 3, func(x, y float64) float64 {
		if x == 3000 && y == 500 {
			return math.NaN()
		}
		return []float64{100, 110, top, 105, 90}[min(4, int(x/500))]
	})
}

// overHill is a plan whose sensor sends over the hill to a relay beside the base.
func overHill(t *testing.T) *model.Plan {
	path := filepath.Join(t.TempDir(), "hill.asc")
	if err := os.WriteFile(path, hillGround(140), 0o600); err != nil {
		t.Fatal(err)
	}
	return &model.Plan{
		Scenario: &model.Scenario{
			Base: &model.Point{X: 2100}, Sensors: []model.Sensor{{ID: "s"}},
			Propagation: &model.Propagation{Terrain: []model.Raster{{Path: path}}, Frequency: 868e6, MaxLoss: 134, RelayHeight: 6},
		},
		Status: model.Feasible, Added: 1, FirstPhase: model.FirstPhase{Count: 1},
		Relays:      []model.Relay{{ID: "r", At: model.Point{X: 2000}, Role: model.First}},
		Assignments: []model.Assignment{{Sensor: "s", Relay: "r"}},
		Links:       []model.Link{{From: "r", To: model.BaseID}},
	}
}

func strip(from, to, height float64) model.Obstacle {
	return model.Obstacle{Polygon: model.Polygon{Outer: []model.Point{{X: from, Y: -99}, {X: to, Y: -99}, {X: to, Y: 99}, {X: from, Y: 99}}}, Height: height}
}

func TestCheckMeasuresEveryLinkAgain(t *testing.T) {
	type plan = *model.Plan
	survey := func(p plan, links ...model.MeasuredLink) {
		p.Scenario.Sites = []model.Site{{ID: "p", At: p.Relays[0].At}}
		p.Scenario.Measurements = &model.Measurements{MinPDR: 0.9, Links: links}
	}
	good, poor := model.MeasuredLink{From: "p", To: "s", PDR: new(0.9)}, model.MeasuredLink{From: "s", To: "p", PDR: new(0.8)}
	for name, c := range map[string]struct {
		change func(p plan)
		fault  string
	}{
		"the right loss":   {func(p plan) { p.Assignments[0].Loss = 133.62 }, ""},
		"a wrong loss":     {func(p plan) { p.Assignments[0].Loss = 133.5 }, "133.5"},
		"a fade margin":    {func(p plan) { p.Scenario.Propagation.FadeMargin = 1 }, "loses 133.62 dB, which is 0.623 dB over"},
		"a sensor budget":  {func(p plan) { p.Scenario.Propagation.SensorMaxLoss = 133 }, "over the budget"},
		"a lower antenna":  {func(p plan) { p.Scenario.Relay.Height = 1 }, "over the budget"},
		"a range":          {func(p plan) { p.Scenario.Sensors[0].Range = 1999 }, "its range 1999"},
		"a thin building":  {func(p plan) { p.Scenario.Obstacles = []model.Obstacle{strip(900, 901, 10)} }, "over the budget"},
		"cover at the end": {func(p plan) { p.Scenario.Obstacles = []model.Obstacle{strip(-50, 19, 90)} }, ""},
		"a wall":           {func(p plan) { p.Scenario.Obstacles = []model.Obstacle{strip(2050, 2051, 0)} }, `"base" crosses a wall`},
		"a void":           {func(p plan) { p.Relays[0].At = model.Point{X: 3500, Y: 500} }, "crosses a void"},
		"off the raster":   {func(p plan) { p.Relays[0].At.Y = 900 }, "leaves the raster"},
		"a far relay": {func(p plan) {
			p.Scenario.Propagation.MaxLoss = 200
			p.Relays[0].At.X = 19000
		}, ""},
		"a good measurement": {func(p plan) {
			p.Scenario.Propagation.SensorMaxLoss = 100
			p.Scenario.Sensors[0].Range = 5
			survey(p, good)
		}, ""},
		"the worse direction": {func(p plan) { survey(p, poor, good) }, "was measured, and is too poor"},
		"measurements alone": {func(p plan) {
			p.Scenario.Propagation = nil
			survey(p, good)
		}, `"base" is not among the measured links`},
		"unknown ids": {func(p plan) { survey(p, good, model.MeasuredLink{From: "x", To: "y"}) }, `has the id "x", "y"`},
		"an id of two places": {func(p plan) {
			survey(p, model.MeasuredLink{From: "s", To: "base", PDR: new(1.0)})
			p.Scenario.Sites[0].ID = "s"
		}, `sensor "s" and site "s" stand apart`},
		"a percentage":      {func(p plan) { survey(p, model.MeasuredLink{From: "s", To: "p", PDR: new(95.0)}) }, "pdr is 95, outside 0 to 1"},
		"no ratios":         {func(p plan) { survey(p, model.MeasuredLink{From: "s", To: "p"}) }, "no link has a pdr"},
		"a sensor outside":  {func(p plan) { p.Scenario.Sensors[0].At.X = -300 }, `sensor "s" at -300, 0 is off the raster`},
		"a base on a void":  {func(p plan) { p.Scenario.Base = &model.Point{X: 3000, Y: 500} }, `base "base" at 3000, 500 is on a void`},
		"megahertz":         {func(p plan) { p.Scenario.Propagation.Frequency = 868 }, "the frequency is 868 Hz"},
		"a missing raster":  {func(p plan) { p.Scenario.Propagation.Terrain[0].Path += ".gone" }, "hill.asc.gone"},
		"too much to fade":  {func(p plan) { p.Scenario.Propagation.FadeMargin = 134 }, "leaves nothing"},
		"a negative height": {func(p plan) { p.Scenario.Obstacles = []model.Obstacle{strip(1, 2, -1)} }, "obstacles[0]: height is -1"},
	} {
		p := overHill(t)
		c.change(p)
		err := model.Check(p)
		if (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%s: got %v, want %q", name, err, c.fault)
		}
	}
}

func TestCheckRefusesAnotherRaster(t *testing.T) {
	p := overHill(t)
	given := p.Scenario.Propagation
	var err error
	p.Scenario, err = p.Scenario.Resolve()
	if err != nil || len(p.Scenario.Propagation.Terrain[0].SHA256) != 64 || given.Terrain[0].SHA256 != "" {
		t.Fatalf("only the copy should get a checksum: %v", err)
	}
	if err := os.WriteFile(given.Terrain[0].Path, hillGround(139), 0o600); err != nil {
		t.Fatal(err)
	}
	err = model.Check(p)
	if _, input := errors.AsType[*model.InputError](err); !input || !strings.Contains(err.Error(), "hill.asc is not the raster that was planned on") {
		t.Errorf("got %v", err)
	}
}

func TestSectionShowsWhatTheLossSees(t *testing.T) {
	s := overHill(t).Scenario
	s.Obstacles = []model.Obstacle{strip(900, 1100, 10)}
	section := ruleOf(t, s).Terrain().Section(geom.Point{}, 2, geom.Point{X: 2000}, 6)
	top := section[2]
	if len(section) != 5 || top.Distance != 1000 || top.Ground != 140 || top.Cover != 10 || top.Ray != 99 ||
		math.Abs(top.Bulge-0.056) > 1e-3 || math.Abs(top.Fresnel-13.141) > 1e-3 || math.Abs(terrain.Clearance(section)+51.056/13.141) > 1e-3 {
		t.Errorf("got %+v", section)
	}
}

func ruleOf(t *testing.T, s *model.Scenario) *model.LinkRule {
	t.Helper()
	s, err := s.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	rule, err := s.LinkRule()
	if err != nil {
		t.Fatal(err)
	}
	return rule
}

func TestWallsMayBeGrazedButHaveNoSeams(t *testing.T) {
	yard := strip(10, 20, 0)
	yard.Holes = [][]model.Point{strip(12, 18, 0).Outer}
	rule := ruleOf(t, &model.Scenario{Sensors: []model.Sensor{{ID: "s", Range: 1}}, Obstacles: []model.Obstacle{strip(0, 1, 0), strip(1, 2, 0), yard}})
	for name, c := range map[string]struct {
		from, to model.Point
		holds    bool
	}{
		"along a face":      {model.Point{Y: -200}, model.Point{Y: 200}, true},
		"through a corner":  {model.Point{X: -1, Y: 98}, model.Point{X: 1, Y: 100}, true},
		"from a face":       {model.Point{}, model.Point{X: -5}, true},
		"within a hole":     {model.Point{X: 13}, model.Point{X: 17}, true},
		"along a seam":      {model.Point{X: 1, Y: -200}, model.Point{X: 1, Y: 200}, false},
		"corner to corner":  {model.Point{Y: -99}, model.Point{X: 1, Y: 99}, false},
		"out of a hole":     {model.Point{X: 13}, model.Point{X: 25}, false},
		"within the inside": {model.Point{X: 0.2}, model.Point{X: 0.8}, false},
	} {
		if got := rule.Hop(model.End{At: c.from, Range: 999}, model.End{At: c.to}).Holds; got != c.holds {
			t.Errorf("%s: holds is %v", name, got)
		}
	}
}

func TestFlatGroundWithOneHeightIsDiscs(t *testing.T) {
	given := &model.Scenario{
		Base: &model.Point{}, Sensors: []model.Sensor{{ID: "s"}, {ID: "short", Range: 50}},
		Propagation: &model.Propagation{Frequency: 868e6, MaxLoss: 118},
	}
	s, err := given.Resolve()
	if err != nil || math.Abs(s.Sensors[0].Range-2392) > 1 || s.Sensors[1].Range != 50 || math.Abs(s.Relay.Range-2902) > 1 {
		t.Fatalf("got %+v, %v", s, err)
	}
	rule := ruleOf(t, s)
	if hop := rule.Hop(rule.Relay(model.Relay{At: model.Point{X: s.Relay.Range}}), rule.Bases()[0]); !hop.Holds || hop.Loss > 118 || hop.Loss < 117.999 {
		t.Errorf("at the end of the range: %+v", hop)
	}
	given.Propagation.BaseHeight = 10
	rule = ruleOf(t, given)
	if !rule.Hop(rule.Relay(model.Relay{At: model.Point{X: 4000}}), rule.Bases()[0]).Holds {
		t.Error("a taller base hears no farther")
	}
}
