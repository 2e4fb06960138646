package routing_test

import (
	"testing"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

func TestSmallCasesAreDecided(t *testing.T) {
	verdicts := map[routing.Verdict]int{}
	for seed := range testkit.Seeds(500) {
		rng := scenarios.Rand(seed)
		frame, err := network.NewFrame(scenarios.WithOptions(rng, 2+rng.IntN(5), 1.6, scenarios.Option(seed)&scenarios.AllOptions|scenarios.Sites))
		if err != nil {
			continue
		}
		g, err := sitegraph.New(t.Context(), frame.Problem)
		if err != nil {
			t.Fatal(err)
		}
		var added []int32
		for site := range frame.Problem.Sites {
			if first, end := g.SiteNodes(site); rng.IntN(5) > 0 {
				added = append(added, first+rng.Int32N(end-first))
			}
		}
		result := routing.New(g).Route(t.Context(), added)
		verdicts[result.Verdict]++
		if result.Verdict == routing.Unknown {
			t.Errorf("seed %d is undecided", seed)
		}
		if result.Layout != nil {
			scenarios.Checked(t, frame, result.Layout)
		}
	}
	t.Log(verdicts)
}
