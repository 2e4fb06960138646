package gistest

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/relayplan/relayplan/internal/raster"
	"github.com/relayplan/relayplan/model"
)

// EastID names the second base of Hills.
const EastID = "=<b>east"

// Hills is a plan under a budget, on a raster of 4 by 2 km with a void in its north-east corner. The
// ground is at 100 m, but for a north-south ridge of 200 m at x = 2000 with slopes of one in ten.
// Sensor "vale" sends over a wood to r1 on the ridge, and that to the base "west". Sensor "yard" sends
// straight to the other base. Sensor "lost", behind a wall, is left out.
func Hills(t testing.TB) *model.Plan {
	t.Helper()
	path := filepath.Join(t.TempDir(), "ridge.asc")
	file := raster.ASCII(-50, -50, 100, 41, 21, func(x, y float64) float64 {
		if x > 3850 && y > 1850 {
			return math.NaN()
		}
		return max(100, 200-math.Abs(x-2000)/10)
	})
	if err := os.WriteFile(path, file, 0o600); err != nil {
		t.Fatal(err)
	}
	block := func(x, y, w, h float64) model.Polygon {
		return model.Polygon{Outer: []model.Point{{X: x, Y: y}, {X: x + w, Y: y}, {X: x + w, Y: y + h}, {X: x, Y: y + h}}}
	}
	top := model.Point{X: 2000, Y: 1500}
	s, err := (&model.Scenario{
		Bases:        []model.Base{{ID: "west", At: model.Point{X: 800, Y: 300}, Height: 12}, {ID: EastID, At: model.Point{X: 3600, Y: 300}}},
		DirectToBase: true, Budget: 50,
		Sensors: []model.Sensor{
			{ID: "lost", At: model.Point{X: 200, Y: 1800}, Traffic: 1},
			{ID: "vale", At: model.Point{X: 3400, Y: 1500}, Traffic: 2, Weight: new(5.0)},
			{ID: "yard", At: model.Point{X: 3600, Y: 700}, Traffic: 4},
		},
		Sites:       []model.Site{{At: top, Price: 40, Height: 6}, {At: model.Point{X: 2000, Y: 200}, Price: 90}},
		Obstacles:   []model.Obstacle{{Polygon: block(2500, 1400, 250, 200), Height: 8}, {Polygon: block(500, 1400, 60, 550)}},
		Propagation: &model.Propagation{Terrain: []model.Raster{{Path: path}}, Frequency: 868e6, MaxLoss: 125},
	}).Resolve()
	if err != nil {
		t.Fatal(err)
	}
	return &model.Plan{
		Scenario: s, Method: "auto", Status: model.Feasible, Added: 1, Cost: 40, FirstPhase: model.FirstPhase{Count: 1},
		Unserved: []string{"lost"}, Served: 6, ServedBound: 7, Warnings: []string{"<b>doubt"},
		Relays:      []model.Relay{{ID: "r1", At: top, Role: model.First, Workload: 2}},
		Assignments: []model.Assignment{{Sensor: "vale", Relay: "r1"}, {Sensor: "yard", Relay: EastID}},
		Links:       []model.Link{{From: "r1", To: "west", Flow: 2}},
	}
}

// Surviving is a plan on measured links alone, in which sensor "s" falls back from the existing
// relay "a", which has a capacity of its own, to "b".
func Surviving() *model.Plan {
	measured := func(from, to string, pdr float64) model.MeasuredLink {
		return model.MeasuredLink{From: from, To: to, PDR: &pdr}
	}
	a, b := model.Point{X: 10, Y: 5}, model.Point{X: 10, Y: -5}
	return &model.Plan{
		Scenario: &model.Scenario{
			Base: &model.Point{}, Survive: 1, MaxHops: 3,
			Sensors: []model.Sensor{{ID: "s", At: model.Point{X: 20}, Traffic: 1}},
			Relays:  []model.ExistingRelay{{ID: "a", At: a, Capacity: 4}, {ID: "b", At: b}},
			Measurements: &model.Measurements{MinPDR: 0.8, Links: []model.MeasuredLink{
				measured("s", "a", 1), measured("a", "s", 0.93), measured("s", "b", 0.9), measured("a", "base", 0.85), measured("b", "base", 1),
			}},
		},
		Method: "auto", Status: model.Optimal,
		Relays:      []model.Relay{{ID: "a", At: a, Role: model.Existing, Workload: 1}, {ID: "b", At: b, Role: model.Existing}},
		Assignments: []model.Assignment{{Sensor: "s", Relay: "a", Fallback: "b"}},
		Links:       []model.Link{{From: "a", To: model.BaseID, Flow: 1}, {From: "b", To: model.BaseID}},
	}
}
