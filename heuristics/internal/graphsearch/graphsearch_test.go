package graphsearch

import (
	"math"
	"reflect"
	"testing"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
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
	for seed := range testkit.Seeds(120) {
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
	if misses > cases/30 {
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
		if search(t, frame, 300) != nil {
			planned++
		} else {
			t.Log(seed, frame.Problem.Features().Names())
		}
	}
	if planned < cases*2/3 {
		t.Errorf("only %d of %d cases got a plan", planned, cases)
	}
}

func TestIterationsRepeat(t *testing.T) {
	for seed := range testkit.Seeds(6) {
		frame, err := network.NewFrame(scenarios.Scattered(scenarios.Rand(seed)))
		if err == nil && !reflect.DeepEqual(search(t, frame, 200), search(t, frame, 200)) {
			t.Errorf("seed %d gives two plans", seed)
		}
	}
}
