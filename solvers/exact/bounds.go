package exact

import (
	"context"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
)

func routed(s *stage.State) bool  { return s.Problem.Routed() }
func planned(s *stage.State) bool { return s.Best != nil }
func covered(s *stage.State) bool { return s.Cover != nil }

// boundStages are the bounds that need no search. Each measures distances from one base at the origin.
func boundStages() []stage.Stage {
	mixed := func(s *stage.State) bool { return !s.Problem.Uniform() }
	return []stage.Stage{
		{Name: "band bound", Ignores: network.Harder, Essential: true, Applies: routed, Run: boundByBands},
		{Name: "tree bound", Ignores: network.Harder, Essential: true, Applies: stage.All(routed, covered), Run: boundByTree},
		{Name: "cost bound", Honours: network.Restrictions, Ignores: network.HopLimit | network.Survival, Essential: true, Applies: mixed, Run: boundCost},
		{Name: "second-phase bound", Ignores: network.Restrictions, Essential: true, Applies: stage.All(routed, planned), Run: boundSecondPhase},
	}
}

func boundByBands(_ context.Context, t *stage.Turn) error {
	t.RaiseCount(bounds.Band(t.Problem))
	return nil
}

func boundByTree(_ context.Context, t *stage.Turn) error {
	t.RaiseCount(max(bounds.Tree(t.Problem), bounds.CoverAndBands(t.Problem, t.Cover, t.Proof.FirstPhase)))
	return nil
}

// boundCost prices the bounds on the number of relays, and the traffic.
func boundCost(_ context.Context, t *stage.Turn) error {
	t.RaiseCost(bounds.Cost(t.Problem, t.Proof.Total, circles(t.State)))
	return nil
}

// boundSecondPhase sets the bounds that hold given the incumbent's first phase.
func boundSecondPhase(_ context.Context, t *stage.Turn) error {
	second, _ := t.Split()
	first := len(second.Fixed) - len(t.Problem.Fixed)
	t.RaiseCost(t.LeastCost())
	t.Proof.Shell = bounds.Shell(second)
	t.Proof.SecondPhase = max(t.Proof.SecondPhase, t.Proof.Shell, bounds.Band(second), t.Proof.Total-first)
	return nil
}

type circlesKey struct{}

// circles is what the cover says of the relays that serve sensors far from the base.
func circles(s *stage.State) []bounds.Circle {
	return stage.Memo(s, circlesKey{}, func() []bounds.Circle {
		if s.Cover == nil {
			return nil
		}
		return bounds.Circles(s.Problem, s.Cover, s.Proof.FirstPhase)
	})
}
