// Package relayplan places the fewest relays that carry every sensor's data to
// a base station, and proves how far from optimal the answer can be.
package relayplan

import (
	"context"
	"time"

	"github.com/relayplan/relayplan/internal/limits"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
)

// Method names a way of planning.
type Method string

const (
	// Auto gives the best plan and bound that it can in the time.
	Auto Method = "auto"
	// NTBF is the paper's nearest-to-base-first heuristic.
	NTBF Method = "ntbf"
	// MRCF is the paper's maximum-residual-capacity-first heuristic.
	MRCF Method = "mrcf"
	// BER is the paper's best-effort relaying heuristic.
	BER Method = "ber"
	// Search improves the best of those three by local search, until the
	// deadline, Options.Iterations or a lower bound stops it.
	Search Method = "search"
	// Exact works toward a proof until it has one or time runs out. A solver is optional.
	Exact Method = "exact"
)

// Methods lists every Method.
func Methods() []Method { return []Method{Auto, NTBF, MRCF, BER, Search, Exact} }

// Options steer Plan. The zero value runs Auto without a solver.
type Options struct {
	Method Method
	// Solver is a back end such as installed.Load returns, or nil.
	Solver solvers.Solver
	Seed   uint64
	// Threads is the most threads to use; zero means one a core.
	Threads int
	// Iterations, if positive, is the number of moves that Search makes. With the
	// same Seed it then gives the same plan every time, unless ctx ends first.
	Iterations int
	// Progress, if set, is called when the stage, the best plan or the bound
	// changes, one call at a time. It should return quickly.
	Progress func(Progress)
}

// Progress is the state of a running Plan.
type Progress struct {
	// Stage says in a few words what is being done.
	Stage string
	// Added is the size of the best plan so far, or -1 before there is one.
	Added      int
	LowerBound int
	Elapsed    time.Duration
}

// Plan places relays for s, which it does not change. The plan has passed
// model.Check. Calls may run concurrently.
//
// When ctx ends, Plan returns the best plan so far and no error; it always
// finishes one. Without a deadline, Exact runs until it has a proof or nothing
// left to try, and the other methods stop by themselves.
//
// The error is a *model.InputError for a malformed scenario or options, and a
// *model.InfeasibleError if no plan exists.
func Plan(ctx context.Context, s *model.Scenario, opt Options) (*model.Plan, error) {
	if s == nil {
		return nil, &model.InputError{Cause: "there is no scenario"}
	}
	opt, err := opt.withDefaults()
	if err != nil {
		return nil, err
	}
	frame, err := limits.NewFrame(s)
	if err != nil {
		return nil, err
	}
	state, err := opt.run(ctx, frame, schedules[opt.Method].follow, finishing[opt.Method]...)
	if err != nil {
		return nil, err
	}
	return state.Plan(string(opt.Method))
}
