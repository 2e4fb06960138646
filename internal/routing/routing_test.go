package routing_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

func graphOf(t *testing.T, frame *network.Frame) *sitegraph.Graph {
	t.Helper()
	g, err := sitegraph.New(t.Context(), frame.Problem)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// cheapest routes every choice of up to so many relays, and returns the best layout or nil.
func cheapest(t *testing.T, seed int, frame *network.Frame, most int) (best *network.Layout) {
	t.Helper()
	g, p := graphOf(t, frame), frame.Problem
	router := routing.New(g)
	var choose func(added []int32, first int32)
	choose = func(added []int32, first int32) {
		result := router.Route(t.Context(), added)
		switch {
		case result.Verdict == routing.Unknown:
			t.Errorf("seed %d: %v is undecided", seed, added)
		case result.Verdict >= routing.Overfull:
			return
		case result.Verdict == routing.Routed && math.Abs(result.LeastLost-p.Lost(result.Layout)) > 1e-9:
			t.Errorf("seed %d: %v loses %g, but the bound is %g", seed, added, p.Lost(result.Layout), result.LeastLost)
		}
		if result.Layout != nil && (best == nil || p.Better(result.Layout, best)) {
			best = result.Layout
			scenarios.Checked(t, frame, best)
		}
		for v := first; int(v) < len(g.Nodes) && len(added) < most; v++ {
			choose(append(slices.Clip(added), v), v)
		}
	}
	choose(nil, int32(len(p.Fixed)))
	return best
}

func TestMatchesBruteForce(t *testing.T) {
	for seed := range testkit.Seeds(40) {
		rng := scenarios.Rand(seed)
		s := scenarios.Mixed(rng, scenarios.MixAll.Draw(rng))
		frame, want, most := scenarios.Frame(t, s), scenarios.BruteForce(s), 4
		p := frame.Problem
		if want.Feasible {
			most = p.Added(want.Layout(frame))
		}
		if most > 5 {
			continue
		}
		got := cheapest(t, seed, frame, most)
		if (got != nil) != want.Feasible {
			t.Errorf("seed %d: routed: %v, feasible: %v", seed, got != nil, want.Feasible)
		} else if got != nil && math.Abs(p.Lost(got)-want.Lost)+math.Abs(p.Cost(got)-want.Cost) > 1e-9 {
			t.Errorf("seed %d: lost %g at cost %g, not %g at %g", seed, p.Lost(got), p.Cost(got), want.Lost, want.Cost)
		}
	}
}

func TestAdaptiveRadiosMatchALinearProgram(t *testing.T) {
	for seed := range testkit.Seeds(12) {
		frame, err := network.NewFrame(scenarios.WithOptions(scenarios.Rand(seed), 3, 1.8, scenarios.Sites|scenarios.Adaptive))
		if err != nil {
			continue
		}
		got := math.Inf(1)
		if l := cheapest(t, seed, frame, 3); l != nil {
			got = frame.Problem.Cost(l)
		}
		if want := scenarios.Cheapest(t, frame.Problem, 3); got != want {
			t.Errorf("seed %d: the least cost is %g, not %g", seed, want, got)
		}
	}
}

func TestLargerMixesKeepEveryRule(t *testing.T) {
	verdicts, cases := map[routing.Verdict]int{}, 0
	for seed := range testkit.Seeds(30) {
		rng := scenarios.Rand(seed)
		s := scenarios.Scattered(rng)
		s.Budget *= 100
		frame, err := network.NewFrame(s)
		if err != nil {
			continue
		}
		g := graphOf(t, frame)
		var added []int32
		for site := range frame.Problem.Sites {
			if first, end := g.SiteNodes(site); site < len(s.Sensors) || rng.IntN(4) == 0 {
				added = append(added, first+rng.Int32N(end-first))
			}
		}
		router := routing.New(g)
		router.Effort /= 30
		result := router.Route(t.Context(), added)
		cases++
		verdicts[result.Verdict]++
		if result.Layout != nil {
			scenarios.Checked(t, frame, result.Layout)
		}
	}
	if verdicts[routing.Unknown] > 1+cases/8 || verdicts[routing.Routed] < cases/4 {
		t.Errorf("the verdicts are %v", verdicts)
	}
}

func TestEvidence(t *testing.T) {
	// Sites 0 and 1 reach the base, and site 2 only those two. All sensors reach site 2 alone.
	for name, c := range map[string]struct {
		change func(*model.Scenario)
		added  []int32
		want   routing.Result
	}{
		"cut off": {func(*model.Scenario) {}, []int32{2}, routing.Result{Verdict: routing.CutOff, Sensors: []int{0, 1, 2}, Stranded: []int{0}}},
		"hops":    {func(s *model.Scenario) { s.MaxHops = 2 }, []int32{0, 2}, routing.Result{Verdict: routing.TooDeep, Sensors: []int{0, 1, 2}, Hops: 3}},
		"survival": {func(s *model.Scenario) { s.Survive = 1 }, []int32{2, 2, 1},
			routing.Result{Verdict: routing.Fragile, Sensors: []int{0, 1, 2}, Cut: []int{2}}},
		"capacity": {func(s *model.Scenario) { s.Relay.Capacity = 4 }, []int32{0, 2, 2},
			routing.Result{Verdict: routing.Overloaded, Sensors: []int{0, 1, 2}, Cut: []int{0}, Demand: 6, Room: 4}},
		"seats": {func(s *model.Scenario) { s.Relay.MaxSensors = 2 }, []int32{0, 2},
			routing.Result{Verdict: routing.Crowded, Sensors: []int{0, 1, 2}, Cut: []int{1}, Demand: 3, Room: 2}},
		"whole sensors": {func(s *model.Scenario) { s.Relay.Capacity = 3 }, []int32{0, 1, 2, 2}, routing.Result{Verdict: routing.Unpackable, Cut: []int{0, 1, 2, 3}}},
		"site limit":    {func(*model.Scenario) {}, []int32{0, 2, 0}, routing.Result{Verdict: routing.Overfull, Cut: []int{0, 2}}},
		"budget":        {func(s *model.Scenario) { s.Budget = 1 }, []int32{0, 2}, routing.Result{Verdict: routing.OverBudget, Demand: 2, Room: 1}},
	} {
		s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 1}, Sites: []model.Site{
			{At: model.Point{X: 0.8, Y: 0.3}, Limit: 1}, {At: model.Point{X: 0.8, Y: -0.3}}, {At: model.Point{X: 1.6}},
		}}
		for _, id := range []string{"a", "b", "c"} {
			s.Sensors = append(s.Sensors, model.Sensor{ID: id, At: model.Point{X: 2}, Range: 0.5, Traffic: 2})
		}
		c.change(s)
		if got := routing.New(graphOf(t, scenarios.Frame(t, s))).Route(t.Context(), c.added); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}
