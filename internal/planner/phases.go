package planner

import (
	"cmp"
	"context"

	"github.com/relayplan/relayplan/heuristics"
	"github.com/relayplan/relayplan/internal/bounds"
	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/exact"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model"
)

// largePlan is the size from which baselines are left out once time is up.
const largePlan = 100_000

// paperMethods are the second-phase heuristics, by name.
var paperMethods = []struct {
	name string
	plan func(*network.Problem) *network.Layout
}{{"ntbf", heuristics.NTBF}, {"mrcf", heuristics.MRCF}, {"ber", heuristics.BER}}

// paper reports whether the method is one of the paper's.
func (r *run) paper() bool { return r.Method == "ntbf" || r.Method == "mrcf" || r.Method == "ber" }

// firstPhase makes the best layout a cover.
func (r *run) firstPhase(ctx context.Context) error {
	if len(r.p.Sensors) == 0 {
		r.best = r.p.NewLayout()
		return nil
	}
	part := 1.0
	if r.p.Routed() || !r.p.Plain() {
		if part = 0.35; len(r.p.Sensors) > 2*largePlan { // even a greedy cover takes seconds, and gains the most
			part = 0.75
		}
	}
	ctx, cancel := share(ctx, part)
	defer cancel()
	const stage = "covering the sensors"
	r.report(stage, -1)
	opt := cover.Options{Solver: r.Solver, Threads: r.Threads, Seed: r.Seed, Patient: r.Method == "exact" && part == 1}
	if r.Iterations > 0 {
		opt.Solver = nil // its rounds go by the clock
	}
	opt.Progress = func(added, bound int) {
		if r.proof.Total = bound; part < 1 {
			added = -1
		}
		r.report(stage, added)
	}
	result, err := cover.Solve(ctx, r.p, opt)
	r.best, r.proof.FirstPhase, r.proof.Total = result.Layout, result.Bound, result.Bound
	return err
}

// secondPhase extends the cover to a whole plan: by the method asked for if that
// is one of the paper's, and else by the best of them, which it then improves.
func (r *run) secondPhase(ctx context.Context) error {
	second, assign := r.p.SecondPhase(r.best), r.best.Assign
	r.boundWhole()

	var best, asked *network.Layout
	for _, method := range paperMethods {
		late := ctx.Err() != nil && best != nil && len(best.Relays) > largePlan
		if late && method.name != r.Method {
			continue
		}
		l := method.plan(second)
		r.baselines = append(r.baselines, model.Baseline{Method: method.name, Added: r.p.Added(l)})
		if best == nil || len(l.Relays) <= len(best.Relays) {
			best = l
		}
		if method.name == r.Method {
			asked = l
		}
	}
	r.best = cmp.Or(asked, best)
	r.best.Assign = assign
	if asked != nil {
		return nil
	}
	return r.improve(ctx)
}

// boundWhole sets the bounds that need no search, while the best layout is a cover.
func (r *run) boundWhole() {
	if r.proof.Total = max(r.proof.Total, bounds.Band(r.p)); r.paper() {
		return
	}
	r.proof.Total = max(r.proof.Total, bounds.Tree(r.p), bounds.CoverAndBands(r.p, r.best, r.proof.FirstPhase))
	if exact.Attempts(r.p) {
		r.groups = bounds.Groups(r.p, r.best, r.proof.FirstPhase)
	}
}

// boundSecondPhase sets the bounds that hold given the best layout's first phase.
func (r *run) boundSecondPhase() {
	second, _ := r.split()
	first := len(second.Fixed) - len(r.p.Fixed)
	r.proof.Shell = bounds.Shell(second)
	r.proof.SecondPhase = max(r.proof.SecondPhase, r.proof.Shell, bounds.Band(second), r.proof.Total-first)
}

// split returns the second phase that the best layout's serving relays leave,
// and that layout as an answer to it.
func (r *run) split() (*network.Problem, *network.Layout) {
	l, serving := r.p.ServingFirst(r.best)
	return r.p.SecondPhase(&network.Layout{Relays: l.Relays[:serving], Types: l.Types, Assign: l.Assign}), l
}
