package graphsearch

import (
	"context"
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

func searcher(t testing.TB, frame *network.Frame) *Searcher {
	t.Helper()
	g, err := sitegraph.New(t.Context(), frame.Problem)
	if err != nil {
		t.Fatal(err)
	}
	return New(g)
}

// search returns the best plan after some moves, and checks every plan on the way.
func search(t *testing.T, frame *network.Frame, moves int) *network.Layout {
	t.Helper()
	s := searcher(t, frame)
	start := s.Construct(t.Context(), nil, 1, 0)
	if start == nil {
		return nil
	}
	found := []*network.Layout{start}
	best := s.Improve(t.Context(), start, Options{Iterations: moves, Patient: true, Improved: func(l *network.Layout) { found = append(found, l) }})
	for _, l := range found {
		scenarios.Checked(t, frame, l)
	}
	return best
}

func TestMatchesBruteForce(t *testing.T) {
	cases, misses := 0, 0
	for seed := range testkit.Seeds(48) {
		rng := scenarios.Rand(seed)
		s := scenarios.Mixed(rng, scenarios.MixAll.Draw(rng))
		frame, want := scenarios.Frame(t, s), scenarios.BruteForce(s)
		got, p := search(t, frame, 600), frame.Problem
		if (got != nil) != want.Feasible {
			t.Errorf("seed %d: found a plan: %v, but one exists: %v", seed, got != nil, want.Feasible)
			continue
		}
		cases++
		if got != nil && (math.Abs(p.Lost(got)-want.Lost) > 1e-9 || math.Abs(p.Cost(got)-want.Cost) > 1e-9) {
			misses++
			t.Logf("seed %d %v: lost %g at cost %g, not %g at %g", seed, p.Features().Names(), p.Lost(got), p.Cost(got), want.Lost, want.Cost)
		}
	}
	if misses > 1+cases/40 {
		t.Errorf("%d of %d plans are not optimal", misses, cases)
	}
}

func TestLargerMixesKeepEveryRule(t *testing.T) {
	planned, cases := 0, 0
	for seed := range testkit.Seeds(12) {
		frame, err := network.NewFrame(scenarios.Scattered(scenarios.Rand(seed)))
		if err != nil {
			continue
		}
		cases++
		if search(t, frame, testkit.Scaled(100)) != nil {
			planned++
		}
	}
	if planned < cases*2/3 {
		t.Errorf("only %d of %d cases got a plan", planned, cases)
	}
}

func TestIterationsRepeat(t *testing.T) {
	for seed := range testkit.Seeds(2) {
		frame, err := network.NewFrame(scenarios.Scattered(scenarios.Rand(seed)))
		if err == nil && !reflect.DeepEqual(search(t, frame, testkit.Scaled(100)), search(t, frame, testkit.Scaled(100))) {
			t.Errorf("seed %d gives two plans", seed)
		}
	}
}

func TestConstructsInOvertimeAndImprovesNoLonger(t *testing.T) {
	frame := scenarios.Frame(t, &model.Scenario{
		Base: &model.Point{}, Relay: model.RelaySpec{Range: 1}, Survive: 1,
		Sensors: []model.Sensor{{ID: "s", At: model.Point{X: 2}, Range: 0.5, Traffic: 1}},
		Sites:   []model.Site{{At: model.Point{X: 0.8}}, {At: model.Point{X: 1.6}}},
	})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := searcher(t, frame)
	l := s.Construct(ctx, nil, 1, time.Hour)
	if l == nil || scenarios.Checked(t, frame, l) != 4 {
		t.Fatalf("got %+v, not two relays on each site", l)
	}
	if s.Improve(ctx, l, Options{Patient: true, Threads: 2}) != l {
		t.Error("the search went on")
	}
}

func TestWorkersShareTheirPlans(t *testing.T) {
	scenario := scenarios.Scattered(scenarios.Rand(4))
	scenario.Sensors = scenario.Sensors[:6]
	frame := scenarios.Frame(t, scenario)
	s, p := searcher(t, frame), frame.Problem
	last := s.walker(t.Context(), 1, 0).saturate(t.Context(), 0, 1)
	start := last
	best := s.Improve(t.Context(), start, Options{Threads: 2, Improved: func(l *network.Layout) {
		if !p.Better(l, last) {
			t.Error("a plan that is no better was passed on")
		}
		last = l
	}})
	scenarios.Checked(t, frame, best)
	if !p.Better(best, start) || p.Better(last, best) {
		t.Errorf("from a cost of %g it found %g, and returned %g", p.Cost(start), p.Cost(last), p.Cost(best))
	}
}
