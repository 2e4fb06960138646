package planner

import (
	"context"
	"time"

	"github.com/relayplan/relayplan/internal/exact"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/rebuild"
	"github.com/relayplan/relayplan/internal/search"
)

// closeGap is the widest gap, in relays, that a short proof is worth trying on.
const closeGap = 12

// improve closes in on the optimum of a plain problem from both sides, as the method says.
func (r *run) improve(ctx context.Context) error {
	r.proveBriefly(ctx)
	if r.Method == "search" {
		r.search(ctx, allowance{part: 1}, true)
		return nil
	}
	if r.Method == "auto" && r.gap() > closeGap {
		r.search(ctx, allowance{part: 1}, false)
	} else {
		r.search(ctx, allowance{part: 0.6}, false)
	}
	if r.Method == "exact" {
		return r.persist(ctx)
	}
	if r.gap() <= closeGap {
		r.prove(ctx, allowance{1, 600 * time.Millisecond}, true)
	}
	return nil
}

// proveBriefly settles most small scenarios. For the rest it finds the search's goal.
func (r *run) proveBriefly(ctx context.Context) {
	if r.Iterations == 0 {
		grace := 100*time.Millisecond + time.Duration(r.p.Added(r.best))*time.Millisecond
		r.prove(ctx, allowance{0.2, grace}, r.Method != "search")
	}
}

// persist spends all the time that is left on a proof. A proof cannot succeed
// while a better plan exists, so after a first try it looks harder for one.
func (r *run) persist(ctx context.Context) error {
	r.prove(ctx, allowance{0.1, 5 * time.Second}, true)
	r.search(ctx, allowance{0.1, 5 * time.Second}, true)
	err := r.solveSites(ctx, allowance{0.05, 5 * time.Second})
	if len(r.p.Sensors) == 0 {
		r.prove(ctx, allowance{part: 1}, true)
	} else {
		r.prove(ctx, allowance{part: 0.7}, true)
		r.proveSecondPhase(ctx, allowance{part: 1})
	}
	if _, limited := ctx.Deadline(); limited { // the field may be too large for proofs
		r.search(ctx, allowance{part: 1}, true)
	}
	return err
}

// gap is how much the best plan may be too dear, in relays of the lowest price.
func (r *run) gap() float64 {
	return (r.p.Cost(r.best)*(1-1e-9) - r.leastCost()) / r.p.LeastPrice()
}

// leastCost is the best bound on the cost.
func (r *run) leastCost() float64 {
	return max(r.proof.Cost, float64(r.proof.Total)*r.p.LeastPrice())
}

// over reports whether there is no need or no time for another stage.
func (r *run) over(ctx context.Context) bool { return r.gap() <= 0 || ctx.Err() != nil }

// take keeps a layout if it is better. What was proved of the last one's second
// phase no longer holds.
func (r *run) take(l *network.Layout) {
	if l != nil && (r.best == nil || r.p.Cost(l) < r.p.Cost(r.best)) {
		r.best, r.proof.SecondPhase, r.proof.OptimalOnSites = l, 0, false
	}
}

func (r *run) search(ctx context.Context, a allowance, patient bool) {
	if r.over(ctx) {
		return
	}
	ctx, gained, end := a.begin(ctx)
	defer end()
	const stage = "searching for a smaller plan"
	r.report(stage, r.p.Added(r.best))
	var improved func(*network.Layout)
	if r.Progress != nil || a.grace > 0 {
		improved = func(l *network.Layout) {
			gained()
			r.report(stage, r.p.Added(l))
		}
	}
	seed := r.Seed + r.searches
	if r.searches++; r.p.Plain() {
		r.take(search.Run(ctx, r.p, r.best, search.Options{
			Seed: seed, Threads: r.Threads, Iterations: r.Iterations, Patient: patient, Improved: improved, Enough: func() int { return r.proof.Total },
		}))
		return
	}
	r.take(r.mender.Improve(ctx, r.best, rebuild.Options{
		Seed: seed, Threads: r.Threads, Iterations: r.Iterations, Patient: patient, Improved: improved, Enough: r.leastCost(),
	}))
}

// prove raises the bound on cells, and takes the plans found on the way if asked to.
func (r *run) prove(ctx context.Context, a allowance, plans bool) {
	if r.over(ctx) || !r.p.Routed() {
		return
	}
	ctx, gained, end := a.begin(ctx)
	defer end()
	const stage = "proving a bound on cells"
	r.report(stage, r.p.Added(r.best))
	result := exact.Prove(ctx, r.p, network.Result{Layout: r.best, Bound: r.proof.Total},
		exact.Options{Threads: r.Threads, Cover: r.proof.FirstPhase, Groups: r.groups, Proved: func(bound int) {
			gained()
			r.proof.Total = bound
			r.report(stage, r.p.Added(r.best))
		}})
	if plans && result.Layout != r.best {
		r.take(r.mended(ctx, result.Layout))
		r.report(stage, r.p.Added(r.best))
	}
}

// proveSecondPhase works on the second phase alone, with the best plan's first.
func (r *run) proveSecondPhase(ctx context.Context, a allowance) {
	if r.over(ctx) {
		return
	}
	ctx, _, end := a.begin(ctx)
	defer end()
	r.report("proving the second phase", r.p.Added(r.best))
	r.boundSecondPhase()
	second, l := r.split()
	result := exact.Prove(ctx, second, network.Result{Layout: l, Bound: r.proof.SecondPhase}, exact.Options{Threads: r.Threads})
	result.Layout.Assign = l.Assign
	r.take(result.Layout)
	r.proof.SecondPhase = result.Bound
}
