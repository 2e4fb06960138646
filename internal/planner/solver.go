package planner

import (
	"context"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sites"
	"github.com/relayplan/relayplan/solvers"
)

const (
	// The flow model is tried on plans of up to flowRelays, with up to flowSites.
	flowRelays, flowSites = 300, 400
	// It plans both phases for up to jointSensors.
	jointSensors = 100
)

// solveSites gives the solver the joint model on sites, or where there are too many
// sensors for that, the flow model of the second phase.
func (r *run) solveSites(ctx context.Context, a allowance) error {
	if r.over(ctx) || len(r.best.Relays) > flowRelays {
		return nil
	}
	ctx, gained, end := a.begin(ctx)
	defer end()
	const stage = "solving on candidate sites"
	r.report(stage, r.p.Added(r.best))
	p, start := r.p, r.best
	if len(p.Sensors) > jointSensors {
		p, start = r.split()
	}
	m := sites.NewModel(p, sites.Candidates(p, start, 2, flowSites))
	l, optimal, err := m.Solve(ctx, r.Solver, start, solvers.Options{Threads: r.Threads, Seed: r.Seed}, func(l *network.Layout) {
		gained()
		r.report(stage, r.p.Added(l))
	})
	if len(p.Sensors) == 0 {
		l.Assign = start.Assign
	}
	r.take(l)
	r.proof.OptimalOnSites = optimal
	return err
}
