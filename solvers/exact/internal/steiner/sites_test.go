package steiner

import (
	"math"
	"sync"
	"testing"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// solveSites returns the result of a scenario on sites, and its best plan, which has passed the checker.
func solveSites(t *testing.T, s *model.Scenario, options Options) (result Result, best *network.Layout, p *network.Problem) {
	t.Helper()
	frame := scenarios.Frame(t, s)
	p = frame.Problem
	links, err := sitegraph.New(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	var mu sync.Mutex
	keep := func(l *network.Layout) {
		mu.Lock()
		defer mu.Unlock()
		if best == nil || p.Better(l, best) {
			best = l
		}
	}
	g := FromSites(links)
	g.Limits = LimitsOf(links, keep)
	options.Found = func(tree *Tree) { keep(routing.New(links).Route(t.Context(), Added(links, tree.Nodes)).Layout) }
	result = Solve(t.Context(), g, options)
	if best != nil {
		scenarios.Checked(t, frame, best)
	}
	return result, best, p
}

func TestSitesAgreeWithBruteForce(t *testing.T) {
	const mask = scenarios.MixAll &^ (scenarios.MixHops | scenarios.MixSurvive | scenarios.MixBudget)
	for seed := range testkit.Seeds(seeds / 3) {
		rng := scenarios.Rand(seed)
		s := scenarios.Mixed(rng, mask.Draw(rng))
		want := scenarios.BruteForce(s)
		if _, err := network.NewFrame(s); err != nil && !want.Feasible {
			continue
		}
		got, best, p := solveSites(t, s, Options{Seed: uint64(seed), Threads: 1 + seed%2})
		switch {
		case !want.Feasible && (best != nil || !math.IsInf(got.Bound, 1)):
			t.Fatalf("seed %d has no plan, but got %+v", seed, got)
		case want.Feasible && (best == nil || !same(got.Bound, want.Cost) || !same(p.Cost(best), want.Cost)):
			t.Fatalf("seed %d: got %+v, want %v", seed, got, want.Cost)
		}
	}
}
