package sitegraph_test

import (
	"runtime"
	"slices"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// A lattice puts many pairs exactly in range, and degrees stretch the plane.
func TestArcsAreTheHopsThatTheCheckerAccepts(t *testing.T) {
	arcs := 0
	for seed := range 40 {
		rng := scenarios.Rand(seed)
		s := &model.Scenario{Base: &model.Point{}, Geographic: seed%2 == 1}
		spot := func() model.Point { return model.Point{X: float64(rng.IntN(7)), Y: float64(rng.IntN(7))} }
		hop := 3 * s.Distance(model.Point{}, model.Point{Y: 1})
		s.RelayTypes = []model.RelayType{{Name: "a", Price: 1, RelaySpec: model.RelaySpec{Range: hop}}, {Name: "b", Price: 2, RelaySpec: model.RelaySpec{Range: hop * 5 / 3}}}
		s.Relays = []model.ExistingRelay{{ID: "old", At: spot(), Type: "a"}}
		for i := range 12 {
			s.Sites = append(s.Sites, model.Site{At: spot()})
			s.Sensors = append(s.Sensors, model.Sensor{ID: strconv.Itoa(i), At: spot(), Range: hop * 2 / 3})
		}
		frame := scenarios.Frame(t, s)
		g, err := sitegraph.New(t.Context(), frame.Problem)
		if err != nil {
			t.Fatal(err)
		}
		at := func(v int32) model.Point { return frame.FromPlane(g.Links.Relays[g.Nodes[v].Place].At) }
		for v := range int32(len(g.Nodes)) {
			reach := s.RelayTypes[g.Nodes[v].Kind].Range
			if g.ToBase[v] != s.InRange(at(v), *s.Base, reach) {
				t.Fatalf("seed %d: node %d and the base", seed, v)
			}
			for w := range int32(len(g.Nodes)) {
				want := v != w && s.InRange(at(v), at(w), reach)
				if slices.Contains(g.Out.Of(v), w) != want || slices.Contains(g.In.Of(w), v) != want {
					t.Fatalf("seed %d: the arc from %d to %d should be %v", seed, v, w, want)
				}
			}
			for i, sensor := range s.Sensors {
				want := s.InRange(sensor.At, at(v), sensor.Range)
				if slices.Contains(g.Hosts.Of(int32(i)), v) != want || slices.Contains(g.Served.Of(v), int32(i)) != want {
					t.Fatalf("seed %d: the hop from sensor %d to %d should be %v", seed, i, v, want)
				}
			}
		}
		arcs += g.Out.Size()
	}
	if arcs == 0 {
		t.Error("there are no arcs")
	}
}

// BenchmarkTenMillionLinks reports the memory that a graph holds for each arc.
func BenchmarkTenMillionLinks(b *testing.B) {
	s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 10}, Relays: []model.ExistingRelay{{ID: "old"}}}
	for i := range 185 * 185 {
		s.Sites = append(s.Sites, model.Site{At: model.Point{X: float64(i % 185), Y: float64(i / 185)}})
	}
	p := scenarios.Frame(b, s).Problem
	held := func() float64 {
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		return float64(m.HeapAlloc)
	}
	for b.Loop() {
		before := held()
		g, err := sitegraph.New(b.Context(), p)
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric((held()-before)/float64(g.Out.Size()), "B/arc")
		b.ReportMetric(float64(g.Out.Size()), "arcs")
	}
}
