package reach

import (
	"math"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

func square(x, y, half float64) []model.Point {
	return []model.Point{{X: x - half, Y: y - half}, {X: x + half, Y: y - half}, {X: x + half, Y: y + half}, {X: x - half, Y: y + half}}
}

func TestGapsOfAnIsland(t *testing.T) {
	s := &model.Scenario{
		Base: &model.Point{}, Relay: model.RelaySpec{Range: 1},
		KeepOut: []model.Polygon{{Outer: square(10, 0, 5), Holes: [][]model.Point{square(10, 1, 1)}}},
		Sensors: []model.Sensor{
			{ID: "island", At: model.Point{X: 10, Y: 1}, Range: 0.5},
			{ID: "buoy", At: model.Point{X: 13, Y: -3.5}, Range: 0.5},
			{ID: "beyond", At: model.Point{X: 20}, Range: 0.5},
			{ID: "loud", At: model.Point{X: 10, Y: 1}, Range: 4.5},
		},
	}
	cut := New(scenarios.Frame(t, s).Problem, 0.5).CutOff
	if len(cut) != 2 || cut[0].Index != 0 || cut[0].Gap.Own || math.Abs(cut[0].Gap.Length()-3) > 1e-6 ||
		cut[1].Index != 1 || !cut[1].Gap.Own || math.Abs(cut[1].Gap.Length()-1.5) > 1e-6 {
		t.Fatalf("%+v", cut)
	}
	s.Relay.Range, s.Sensors[1].Range = 3, 1.5
	if cut := New(scenarios.Frame(t, s).Problem, 0.5).CutOff; cut != nil {
		t.Errorf("with ranges equal to the gaps: %+v", cut)
	}
}

// A fine lattice of allowed points, flooded hop by hop, shows which sensors can be linked.
func TestCutOffAgreesWithALattice(t *testing.T) {
	const pitch = 0.1
	cut, linked := 0, 0
	for seed := range 25 {
		s := scenarios.WithOptions(scenarios.Rand(seed), 8, 6, scenarios.KeepOut)
		s.Relays, s.Relay.Range = nil, 0.5
		for i := range s.Sensors {
			s.Sensors[i].Range = 0.25
		}
		p := scenarios.Frame(t, s).Problem
		isCut := map[int]bool{}
		for _, c := range New(p, 0.25).CutOff {
			isCut[c.Index] = true
		}
		// serves reports the sensors that are linked if all ranges gain the margin.
		serves := func(margin float64) map[int]bool {
			index, reached := geom.NewGrid(p.Range, nil), []geom.Point{{}}
			var points []geom.Point
			for x := -3.0; x < 9; x += pitch {
				for y := -5.0; y < 5; y += pitch {
					if at := (geom.Point{X: x, Y: y}); p.Zones.Allows(at) {
						index.Insert(len(points), at)
						points = append(points, at)
					}
				}
			}
			served := map[int]bool{}
			for k := 0; k < len(reached); k++ {
				for _, id := range index.Within(nil, reached[k], p.Range+margin) {
					index.Remove(id)
					reached = append(reached, points[id])
					for i, sensor := range p.Sensors {
						served[i] = served[i] || sensor.Holds(points[id], margin)
					}
				}
			}
			return served
		}
		surely, perhaps := serves(0), serves(3*pitch)
		for i := range p.Sensors {
			if isCut[i] && surely[i] || !isCut[i] && !perhaps[i] {
				t.Fatalf("seed %d: sensor %d is cut off: %t", seed, i, isCut[i])
			}
			if isCut[i] {
				cut++
			} else {
				linked++
			}
		}
	}
	if cut < 10 || linked < 10 {
		t.Errorf("%d cut off and %d linked", cut, linked)
	}
}

// lake has many corners, and an island in the middle of it a gap of 2 away.
func lake(corners int) model.Polygon {
	var outer, island []model.Point
	for k := range corners {
		heading := 2 * math.Pi * float64(k) / float64(corners)
		outer = append(outer, model.Point(geom.Polar(5, heading).Add(geom.Point{X: 20})))
		island = append(island, model.Point(geom.Polar(3, heading).Add(geom.Point{X: 20})))
	}
	return model.Polygon{Outer: outer, Holes: [][]model.Point{island}}
}

func TestWaypointsAreFewAndLeadEverywhere(t *testing.T) {
	const step = 1
	s := &model.Scenario{
		Base: &model.Point{}, Relay: model.RelaySpec{Range: 2}, KeepOut: []model.Polygon{lake(2000)},
		Sensors: []model.Sensor{{ID: "island", At: model.Point{X: 20}, Range: 0.5}},
	}
	waypoints := New(scenarios.Frame(t, s).Problem, step).Waypoints
	index, reached := geom.NewGrid(2, waypoints), []geom.Point{{}}
	for k := 0; k < len(reached); k++ {
		for _, id := range index.Within(nil, reached[k], 2) {
			index.Remove(id)
			reached = append(reached, waypoints[id])
		}
	}
	if len(reached)-1 != len(waypoints) || len(waypoints) < 60 || len(waypoints) > 500 {
		t.Errorf("%d of %d waypoints can be reached", len(reached)-1, len(waypoints))
	}
}

func BenchmarkSites(b *testing.B) {
	rng := scenarios.Rand(1)
	s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 2}}
	for k := range 50_000 {
		at := model.Point{X: 100 * rng.Float64(), Y: 100 * rng.Float64()}
		s.Sites = append(s.Sites, model.Site{At: at})
		if k < 3000 {
			s.Sensors = append(s.Sensors, model.Sensor{ID: strconv.Itoa(k), At: at, Range: 1})
		}
	}
	p := scenarios.Frame(b, s).Problem
	for b.Loop() {
		New(p, 1)
	}
}
