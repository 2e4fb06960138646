// Package planner runs a method from scenario to checked plan: it orders the
// stages, shares out the time, and keeps the best layout and bounds.
package planner

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/relayplan/relayplan/internal/bounds"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
)

// Settings are relayplan.Options, with a method that is known to exist.
type Settings struct {
	Method     string
	Solver     solvers.Solver
	Seed       uint64
	Threads    int
	Iterations int
	Progress   func(stage string, added, bound int)
}

// patience is how long a method other than exact works when it has no deadline.
const patience = 30 * time.Second

// Run is relayplan.Plan.
func Run(ctx context.Context, s *model.Scenario, settings Settings) (*model.Plan, error) {
	frame, err := NewFrame(s)
	if err != nil {
		return nil, err
	}
	if settings.Method == "exact" && settings.Solver == nil {
		return nil, fmt.Errorf("method exact needs a solver: %w", solvers.ErrUnavailable)
	}
	if settings.Threads <= 0 {
		settings.Threads = runtime.GOMAXPROCS(0)
	}
	if _, limited := ctx.Deadline(); !limited && settings.Method != "exact" && settings.Iterations == 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, patience)
		defer cancel()
	}

	r := &run{Settings: settings, p: frame.Problem}
	if err := r.firstPhase(ctx); err != nil {
		return nil, err
	}
	if r.p.Routed() {
		if err := r.secondPhase(ctx); err != nil {
			return nil, err
		}
	}
	plan, err := frame.Plan(settings.Method, r.best, r.proof)
	if err != nil {
		return nil, err
	}
	plan.Baselines = r.baselines
	return plan, nil
}

// run is the state of one Run.
type run struct {
	Settings
	p         *network.Problem
	best      *network.Layout
	proof     network.Proof
	baselines []model.Baseline
	// groups are bounds on the relays that serve each cluster of sensors.
	groups []bounds.Group
	// searches counts the searches so far, which gives each a seed of its own.
	searches uint64
}

func (r *run) report(stage string, added int) {
	if r.Progress != nil {
		r.Progress(stage, added, r.proof.Total)
	}
}
