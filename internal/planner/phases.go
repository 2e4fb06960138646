package planner

import (
	"context"

	"github.com/relayplan/relayplan/heuristics"
	"github.com/relayplan/relayplan/internal/bounds"
	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sites"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
)

// paperMethods are the second-phase heuristics, by name.
var paperMethods = []struct {
	name string
	plan func(*network.Problem) *network.Layout
}{{"ntbf", heuristics.NTBF}, {"mrcf", heuristics.MRCF}, {"ber", heuristics.BER}}

// firstPhase makes the best layout a cover.
func (r *run) firstPhase(ctx context.Context) error {
	if len(r.p.Sensors) == 0 {
		r.best = r.p.NewLayout()
		return nil
	}
	part := 1.0
	if r.p.Routed() {
		part = 0.5
	}
	ctx, cancel := share(ctx, part)
	defer cancel()
	const stage = "covering the sensors"
	r.report(stage, -1)
	result, err := cover.Solve(ctx, r.p, cover.Options{Solver: r.Solver, Threads: r.Threads, Seed: r.Seed, Progress: func(added, bound int) {
		if r.proof.Total = bound; r.p.Routed() {
			added = -1
		}
		r.report(stage, added)
	}})
	r.best, r.proof.FirstPhase, r.proof.Total = result.Layout, result.Bound, result.Bound
	return err
}

// secondPhase extends the cover to a whole plan.
func (r *run) secondPhase(ctx context.Context) error {
	second, assign := r.p.SecondPhase(r.best), r.best.Assign
	r.proof.Shell = bounds.Shell(second)
	r.proof.SecondPhase = max(r.proof.Shell, bounds.Band(second))
	r.proof.Total = max(r.proof.Total, bounds.Band(r.p))

	var best, asked *network.Layout
	for _, method := range paperMethods {
		l := method.plan(second)
		r.baselines = append(r.baselines, model.Baseline{Method: method.name, Added: r.p.Added(l)})
		if best == nil || len(l.Relays) <= len(best.Relays) {
			best = l
		}
		if method.name == r.Method {
			asked = l
		}
	}
	var err error
	if asked != nil {
		best = asked
	} else if r.Solver != nil && second.Added(best) > r.proof.SecondPhase && len(best.Relays) < 300 {
		const stage = "solving the flow model"
		r.report(stage, r.p.Added(best))
		m := sites.NewModel(second, sites.Candidates(second, best, 2, 400))
		best, r.proof.OptimalOnSites, err = m.Solve(ctx, r.Solver, best, solvers.Options{Threads: r.Threads, Seed: r.Seed},
			func(l *network.Layout) { r.report(stage, r.p.Added(l)) })
	}
	best.Assign = assign
	r.best = best
	return err
}
