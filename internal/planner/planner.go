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
	"github.com/relayplan/relayplan/internal/rebuild"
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

	r, err := newRun(frame, settings)
	if err != nil {
		return nil, err
	}
	placing, cancel := Placing(ctx, s)
	defer cancel()
	if err := r.firstPhase(placing); err != nil {
		return nil, err
	}
	if err := r.complete(placing); err != nil {
		return nil, err
	}
	r.lengthenLife(ctx)
	return r.plan(settings.Method)
}

// complete turns the best layout, a cover, into a plan.
func (r *run) complete(ctx context.Context) error {
	switch {
	case !r.p.Plain():
		return r.honourOptions(ctx)
	case r.p.Routed():
		return r.secondPhase(ctx)
	}
	return nil
}

// plan turns the best layout and the bounds into a checked plan.
func (r *run) plan(method string) (*model.Plan, error) {
	r.proof.Cost = r.leastCost()
	r.proof.Total = max(r.proof.Total, r.p.RelaysAt(r.proof.Cost))
	if r.p.Routed() {
		r.boundSecondPhase()
	} else { // every cover is a plan
		r.proof.FirstPhase = max(r.proof.FirstPhase, r.proof.Total)
	}
	plan, err := r.frame.Plan(method, r.best, r.proof)
	if err != nil {
		return nil, err
	}
	plan.Baselines = r.baselines
	return plan, nil
}

// run is the state of one Run.
type run struct {
	Settings
	frame *network.Frame
	p     *network.Problem
	// mender is nil if the problem is plain.
	mender    *rebuild.Searcher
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
