package routing_test

import (
	"math"
	"testing"

	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

const programSeeds = 150

func TestTheProgramAgreesWithTheSearch(t *testing.T) {
	solver, routed := testkit.Solvers(t)[0], 0
	for seed := range testkit.Seeds(programSeeds) {
		rng := scenarios.Rand(seed)
		frame := scenarios.Frame(t, scenarios.Mixed(rng, scenarios.MixAll.Draw(rng)|scenarios.MixCapacity))
		g, err := sitegraph.New(t.Context(), frame.Problem)
		if err != nil {
			t.Fatal(err)
		}
		var added []int32
		for site := range frame.Problem.Sites {
			first, end := g.SiteNodes(site)
			if rng.IntN(6) > 0 {
				added = append(added, first+rng.Int32N(end-first))
			}
		}
		want := routing.New(g).Route(t.Context(), added)
		got := routing.New(g).Solve(t.Context(), solver, added, 1)
		if got.Impossible() != want.Impossible() || (got.Layout == nil) != (want.Layout == nil) || math.Abs(got.LeastLost-want.LeastLost) > 1e-5 {
			t.Fatalf("seed %d: got %+v, want %+v", seed, got, want)
		}
		if got.Layout != nil {
			routed++
			scenarios.Checked(t, frame, got.Layout)
		}
	}
	if routed < testkit.Scaled(programSeeds/10) {
		t.Errorf("only %d were routed", routed)
	}
}
