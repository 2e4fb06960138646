package planner

import (
	"context"
	"slices"
	"time"

	"github.com/relayplan/relayplan/internal/lifetime"
	"github.com/relayplan/relayplan/model"
)

const (
	// Routing for the lifetime is left routingPart of the time, but at most routingTime.
	routingPart, routingTime = 0.1, 10 * time.Second
	// It gets routingGrace even if the time is up, which is enough for a small plan.
	routingGrace = 50 * time.Millisecond
)

// Placing returns the part of ctx in which the relays of s are placed.
func Placing(ctx context.Context, s *model.Scenario) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited || s.LifetimeDays == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, deadline.Add(-min(routingTime, time.Duration(routingPart*float64(max(0, time.Until(deadline)))))))
}

// lengthenLife gives the best layout the routes that last longest, if the scenario asks for them.
func (r *run) lengthenLife(ctx context.Context) {
	if r.frame.Scenario.LifetimeDays == 0 {
		return
	}
	r.report("routing for the longest lifetime", r.p.Added(r.best))
	if ctx.Err() != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), routingGrace)
		defer cancel()
	}
	l := lifetime.Extend(ctx, r.frame, r.best, r.Solver)
	if !slices.Equal(l.Assign, r.best.Assign) { // what was proved given the first phase may no longer hold
		r.proof.SecondPhase, r.proof.OptimalOnSites = 0, false
	}
	r.best = l
}
