package exact

import (
	"context"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
	"github.com/relayplan/relayplan/solvers/exact/internal/infeasible"
	"github.com/relayplan/relayplan/solvers/exact/internal/plane"
)

// planeStages prove bounds on the number of relays anywhere in the plane.
func planeStages() []stage.Stage {
	served := func(s *stage.State) bool { return len(s.Problem.Sensors) > 0 }
	return []stage.Stage{
		{Name: "open feasibility", Honours: byDistance | network.Budget, Essential: true, Applies: stage.All(routed, framedOpen, withinRanges), Run: checkDistances},
		{
			Name: "cell proof", Doing: "proving a bound on cells", Honours: network.KeepOut | network.Bases | network.Survival, Ignores: byDistance, Timed: true,
			Applies: stage.All(routed, planned, withinRanges), Run: proveOnCells,
		},
		{
			Name: "lattice bound", Doing: "proving a bound on a lattice", Honours: network.KeepOut | network.Catalogue | network.Bases | network.Budget,
			Ignores: byDistance &^ (network.Sites | network.SitePrices), Timed: true, Applies: stage.All(routed, withinRanges, branching), Run: boundOnLattice,
		},
		{Name: "second-phase proof", Doing: "proving the second phase", Timed: true, Applies: stage.All(routed, planned, served), Run: proveSecondPhase},
	}
}

func framedOpen(s *stage.State) bool { return s.Frame != nil && !s.Problem.OnSites }

// checkDistances finds the sources that lie too far out for the hop limit or the budget.
func checkDistances(_ context.Context, t *stage.Turn) error {
	lost, err := infeasible.TooFar(t.Frame)
	t.RaiseLost(lost)
	return err
}

type groupsKey struct{}

// groups are bounds on the relays that serve each cluster of sensors.
func groups(s *stage.State) []bounds.Group {
	return stage.Memo(s, groupsKey{}, func() []bounds.Group {
		if s.Cover == nil || !plane.Attempts(s.Problem) {
			return nil
		}
		return bounds.Groups(s.Problem, s.Cover, s.Proof.FirstPhase)
	})
}

func proveOnCells(ctx context.Context, t *stage.Turn) error {
	start := t.Best
	result := plane.Prove(ctx, t.Problem, network.Result{Layout: start, Bound: t.Proof.Total},
		plane.Options{Threads: t.Threads, Cover: t.Proof.FirstPhase, Groups: groups(t.State), Proved: t.RaiseCount})
	if !t.BoundOnly && t.Features.Within(network.Restrictions) && result.Layout != start {
		t.OfferDraft(ctx, result.Layout)
	}
	return nil
}

// proveSecondPhase works on the second phase alone, with the incumbent's first.
func proveSecondPhase(ctx context.Context, t *stage.Turn) error {
	if err := boundSecondPhase(ctx, t); err != nil {
		return err
	}
	second, l := t.Split()
	result := plane.Prove(ctx, second, network.Result{Layout: l, Bound: t.Proof.SecondPhase}, plane.Options{Threads: t.Threads})
	result.Layout.Assign = l.Assign
	t.Offer(result.Layout)
	t.Proof.SecondPhase = result.Bound
	return nil
}
