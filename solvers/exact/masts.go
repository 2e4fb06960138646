package exact

import (
	"context"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
)

func mastStages() []stage.Stage {
	withMasts := func(s *stage.State) bool { return len(bounds.Masts(s.Problem)) > 0 }
	return []stage.Stage{{
		Name: "mast bound", Doing: "proving a bound with masts as bases", Honours: byDistance &^ (network.Sites | network.SitePrices), Timed: true,
		Applies: stage.All(routed, planned, withMasts, withinRanges), Run: boundByMasts,
	}}
}

// boundByMasts takes the bounds of the problem in which the long-range fixed relays are bases.
func boundByMasts(ctx context.Context, t *stage.Turn) error {
	// The bounds read only the incumbent's added relays, to know when to stop.
	derived := t.Derive(bounds.MastsAsBases(t.Problem, t.Best))
	derived.Frame = nil
	err := t.Follow(ctx, derived, stage.Bound)
	t.RaiseCount(derived.Proof.Total)
	t.RaiseCost(derived.LeastCost())
	return err
}
