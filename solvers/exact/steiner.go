package exact

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/solvers/exact/internal/steiner"
)

// steinerStages solve a problem on sites as a Steiner problem on its link graph.
func steinerStages() []stage.Stage {
	const honoured = network.Restrictions | network.SitePrices | network.StoredLinks | network.Bases
	onSites := func(s *stage.State) bool { return s.Problem.OnSites }
	return []stage.Stage{
		{Name: "dual ascent", Doing: "bounding by dual ascent", Honours: honoured, Ignores: network.HopLimit | network.Survival, Applies: onSites, Run: solveSteiner},
	}
}

func solveSteiner(ctx context.Context, t *stage.Turn) error {
	links, err := t.Graph(ctx)
	if err != nil {
		if ctx.Err() != nil {
			return nil
		}
		return err
	}
	router := routing.New(links)
	options := steiner.Options{Effort: steiner.Ascent, Seed: t.Seed}
	if t.Best != nil {
		options.Cutoff = t.Problem.Cost(t.Best)
	}
	options.Found = func(tree *steiner.Tree) {
		added := slices.DeleteFunc(slices.Clone(tree.Nodes), func(v int32) bool { return links.Nodes[v].Site < 0 })
		t.Offer(router.Route(ctx, added).Layout)
	}
	options.Proved = func(bound float64) {
		if !math.IsInf(bound, 1) {
			t.RaiseCost(bound)
		}
	}
	steiner.Solve(ctx, steiner.FromSites(links), options)
	return nil
}
