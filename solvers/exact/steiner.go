package exact

import (
	"context"
	"math"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/solvers/exact/internal/steiner"
)

// steinerStages solve a problem on sites as a Steiner problem on its link graph.
func steinerStages() []stage.Stage {
	at := func(effort steiner.Effort, name, doing string) stage.Stage {
		return stage.Stage{
			Name: name, Doing: doing, Timed: effort != steiner.Ascent,
			Honours: network.Restrictions | network.SitePrices | network.StoredLinks | network.Bases, Ignores: network.HopLimit | network.Survival,
			Applies: func(s *stage.State) bool { return s.Problem.OnSites },
			Run:     func(ctx context.Context, t *stage.Turn) error { return solveSteiner(ctx, t, effort) },
		}
	}
	return []stage.Stage{
		at(steiner.Ascent, "dual ascent", "bounding by dual ascent"),
		at(steiner.Root, "cut bound", "bounding by directed cuts"),
		at(steiner.Full, "branch and cut", "solving on the sites"),
	}
}

func solveSteiner(ctx context.Context, t *stage.Turn, effort steiner.Effort) error {
	links, err := t.Graph(ctx)
	if ctx.Err() != nil {
		return nil
	}
	if err != nil {
		return graphError(t, err)
	}
	g := steiner.FromSites(links)
	if !t.Features.Has(network.Requirements) { // the judge would hold plans to those, which the cuts know nothing of
		g.Limits = steiner.LimitsOf(links, func(l *network.Layout) { t.Offer(l) })
	}
	router := routing.New(links)
	options := steiner.Options{Effort: effort, Threads: t.Threads, Seed: t.Seed}
	if t.Best != nil {
		options.Cutoff, options.Start = t.Problem.Cost(t.Best), nodesOf(links, t.Best)
	}
	options.Found = func(tree *steiner.Tree) {
		t.Offer(router.Route(context.WithoutCancel(ctx), steiner.Added(links, tree.Nodes)).Layout)
	}
	if t.Features.Has(network.Requirements) {
		router.Effort = 0
	}
	options.Proved = func(bound float64) {
		if !math.IsInf(bound, 1) {
			t.RaiseCost(bound)
		}
	}
	if result := steiner.Solve(ctx, g, options); math.IsInf(result.Bound, 1) && g.Limits != nil && t.Frame != nil {
		return whyNoPlan(ctx, t.State, tooLittleRoom(t.Problem))
	}
	return nil
}

// nodesOf lists the nodes of a layout's relays.
func nodesOf(links *sitegraph.Graph, l *network.Layout) (nodes []int32) {
	for relay := range l.Relays {
		if node := links.NodeOf(l, relay); node >= 0 {
			nodes = append(nodes, node)
		}
	}
	return nodes
}
