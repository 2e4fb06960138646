package exact

import (
	"context"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/solvers/exact/internal/setcover"
)

func coverStages() []stage.Stage {
	return []stage.Stage{{Name: "cover", Doing: "covering the sensors", Honours: network.Restrictions, Ignores: network.Harder | network.Bases, Essential: true, Run: solveCover}}
}

// solveCover solves the first phase. Its bound holds for the whole plan.
func solveCover(ctx context.Context, t *stage.Turn) error {
	p := t.Problem
	whole := t.Features == 0 && !p.Routed()
	result, err := network.Result{Layout: p.NewLayout()}, error(nil)
	if len(p.Sensors) > 0 {
		opt := setcover.Options{Solver: t.Solver, Threads: t.Threads, Seed: t.Seed, Patience: coverPatience(t), Iterations: t.Iterations}
		opt.Progress = func(added, bound int) {
			t.Proof.Total = max(t.Proof.Total, bound)
			if !whole {
				added = t.Added()
			}
			t.Improving(added)
		}
		result, err = setcover.Solve(ctx, p, opt)
	}
	t.Cover, t.Proof.FirstPhase = result.Layout, result.Bound
	if whole {
		t.Offer(result.Layout)
	}
	t.RaiseCount(result.Bound)
	return err
}

// coverPatience is brief unless the cover is the plan, or nearly so.
func coverPatience(t *stage.Turn) setcover.Patience {
	switch {
	case t.Patient:
		return setcover.Endless
	case !t.Problem.Routed() && t.Features.Within(network.Sites|network.KeepOut):
		return setcover.Lasting
	}
	return setcover.Brief
}
