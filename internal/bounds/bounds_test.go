package bounds

import (
	"testing"

	"github.com/relayplan/relayplan/heuristics"
	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/search"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

func TestNoBoundExceedsASearchedPlan(t *testing.T) {
	splitWins, treeWins, groups := 0, 0, 0
	for seed := range 200 {
		frame := scenarios.Frame(t, scenarios.SensorField(scenarios.Rand(seed), 2+seed%8, float64(2+seed%7)))
		p := frame.Problem
		first, err := cover.Solve(t.Context(), p, cover.Options{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		start := heuristics.BER(p.SecondPhase(first.Layout))
		start.Assign = first.Layout.Assign
		plain, split, tree := max(Band(p), first.Bound), CoverAndBands(p, first.Layout, first.Bound), Tree(p)
		best := search.Run(t.Context(), p, start, search.Options{Iterations: 300})
		for _, group := range Groups(p, first.Layout, first.Bound) {
			hosts := map[int]bool{}
			for _, s := range group.Sensors {
				if best.Assign[s] >= len(p.Fixed) {
					hosts[best.Assign[s]] = true
				}
			}
			if groups++; len(hosts) < group.Relays {
				t.Fatalf("seed %d: %+v is served by %d added relays", seed, group, len(hosts))
			}
		}
		if plan := scenarios.Checked(t, frame, best); max(plain, split, tree) > plan {
			t.Fatalf("seed %d: bounds %d, %d and %d for a plan of %d", seed, plain, split, tree, plan)
		}
		if split > plain {
			splitWins++
		}
		if tree > max(plain, split) {
			treeWins++
		}
	}
	if splitWins < 5 || treeWins < 5 || groups < 200 {
		t.Errorf("the split bound was the best %d times, and the tree bound %d; %d groups", splitWins, treeWins, groups)
	}
}
