package exact

import (
	"context"
	"slices"
	"time"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/solvers/exact/internal/lifetime"
)

// routingGrace is the time for routing when the time is up, which is enough for a small plan.
const routingGrace = 50 * time.Millisecond

// routingStages choose routes for relays that already stand.
func routingStages() []stage.Stage {
	timed := func(s *stage.State) bool { return s.Frame.Scenario.LifetimeDays > 0 }
	return []stage.Stage{{
		Name: "lifetime routing", Doing: "routing for the longest lifetime", Essential: true,
		Honours: network.Harder | network.StoredLinks | network.Bases | network.Budget,
		Applies: stage.All(planned, timed), Run: routeForLifetime,
	}}
}

// routeForLifetime gives the incumbent the routes with which the first battery lasts longest.
func routeForLifetime(ctx context.Context, t *stage.Turn) error {
	if ctx.Err() != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), routingGrace)
		defer cancel()
	}
	l := lifetime.Extend(ctx, t.Frame, t.Best, t.Solver)
	if t.Frame.DiesSooner(l, t.Best) {
		return nil
	}
	if slices.Equal(l.Assign, t.Best.Assign) { // what was proved given the first phase still holds
		t.Best = l
	} else {
		t.Replace(l)
	}
	return nil
}
