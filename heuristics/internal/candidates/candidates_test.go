package candidates

import (
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

func TestPullKeepsEveryRule(t *testing.T) {
	moved := 0
	for seed := range testkit.Seeds(200) {
		rng := scenarios.Rand(seed)
		s := scenarios.Mixed(rng, (scenarios.MixAll &^ (scenarios.MixSitePrices | scenarios.MixMeasured)).Draw(rng))
		best := scenarios.BruteForce(s)
		if !best.Feasible {
			continue
		}
		onSites := scenarios.Frame(t, s)
		l := best.Layout(onSites)
		s.Sites = nil
		frame := scenarios.Frame(t, s)
		for v, at := range l.Relays {
			l.Relays[v] = frame.ToPlane(onSites.FromPlane(at))
		}
		before := l.Relays
		l.Relays = NewSampler(frame.Problem, rng).Pull(l)
		if _, err := frame.Plan("pulled", l, network.Proof{}); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		if !slices.Equal(before, l.Relays) {
			moved++
		}
	}
	if moved < testkit.Scaled(120) {
		t.Errorf("only %d plans moved", moved)
	}
}

func TestSpokesGiveEverySensorItsFewestHops(t *testing.T) {
	s := &model.Scenario{Base: &model.Point{}, Bases: []model.Base{{ID: "east", At: model.Point{X: 40}}}, Relay: model.RelaySpec{Range: 1}, MaxHops: 9}
	for k, id := range []string{"a", "b", "c", "d", "e", "f"} {
		at := geom.Polar(8.49, float64(k)).Add(geom.Point{X: float64(k % 2 * 40)})
		s.Sensors = append(s.Sensors, model.Sensor{ID: id, At: model.Point(at), Range: 0.5, Traffic: 1})
	}
	set := NewSet(scenarios.Frame(t, s).Problem, 0)
	set.AddSpokes(t.Context(), 1000)
	if set.Len() != 6*8 {
		t.Errorf("%d sites, not eight for each of six sensors", set.Len())
	}
	if stranded := set.CloseGaps(graphOf(t, set), 0); stranded > 0 {
		t.Errorf("%d sensors are over nine hops out", stranded)
	}
}

func TestCloseGapsLinksEverySource(t *testing.T) {
	s := &model.Scenario{
		Base: &model.Point{}, Relay: model.RelaySpec{Range: 1},
		Sensors: []model.Sensor{{ID: "far", At: model.Point{X: 7, Y: 3}, Range: 0.1, Traffic: 1}},
		Relays:  []model.ExistingRelay{{ID: "old", At: model.Point{X: -5}}},
	}
	set := NewSet(scenarios.Frame(t, s).Problem, 0)
	for _, want := range []int{2, 0} {
		if stranded := set.CloseGaps(graphOf(t, set), 0); stranded != want {
			t.Errorf("%d sources are cut off, not %d", stranded, want)
		}
	}
}

func graphOf(t *testing.T, set *Set) *sitegraph.Graph {
	t.Helper()
	g, err := sitegraph.New(t.Context(), set.Problem())
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestAddFirstTakesFewerPointsWhereAllLink(t *testing.T) {
	s := &model.Scenario{
		Base: &model.Point{}, Relay: model.RelaySpec{Range: 1},
		Sensors: []model.Sensor{{ID: "a", At: model.Point{X: 7}, Range: 1, Traffic: 1}},
	}
	// Each point brings four arcs, and two for each earlier one in range.
	for spacing, want := range map[float64]int{2: 100, 0.001: 19} {
		points := make([]geom.Point, 200)
		for k := range points {
			points[k].X = spacing * float64(k)
		}
		set := NewSet(scenarios.Frame(t, s).Problem, 10_000)
		rest := set.AddFirst(points, 400)
		if set.Len() != want || !slices.Equal(rest, points[want:]) {
			t.Errorf("%g apart: %d sites and %d left over, not %d sites", spacing, set.Len(), len(rest), want)
		}
	}
}
