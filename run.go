package relayplan

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
)

// patience is how long a method other than Exact works when it has no deadline.
const patience = 30 * time.Second

// withDefaults checks the options, and fills in those left zero.
func (opt Options) withDefaults() (Options, error) {
	opt.Method = cmp.Or(opt.Method, Auto)
	if opt.Threads <= 0 {
		opt.Threads = runtime.GOMAXPROCS(0)
	}
	switch {
	case !slices.Contains(Methods(), opt.Method):
		return opt, &model.InputError{Place: "method", Cause: fmt.Sprintf("%q is not one of %v", opt.Method, Methods())}
	case opt.Iterations < 0 || opt.Iterations > 0 && opt.Method != Search:
		return opt, &model.InputError{Place: "iterations", Cause: "must be positive, and goes with method search only"}
	}
	return opt, nil
}

// limit gives a deadline to a method that would not stop without one.
func (opt Options) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if _, limited := ctx.Deadline(); limited || opt.Method == Exact || opt.Iterations > 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, patience)
}

// start returns the state in which the method begins, or refuses a scenario that it cannot honour.
func (opt Options) start(frame *network.Frame) (*stage.State, error) {
	settings := stage.Settings{Solver: opt.Solver, Seed: opt.Seed, Threads: opt.Threads, Iterations: opt.Iterations}
	if opt.Progress != nil {
		start := time.Now()
		settings.Progress = func(doing string, added, bound int) {
			opt.Progress(Progress{Stage: doing, Added: added, LowerBound: bound, Elapsed: time.Since(start)})
		}
	}
	frame.LimitThreads(opt.Threads)
	state := stage.NewState(frame, settings)
	if paper := stages[string(opt.Method)]; paper != nil && !paper.Covers(state.Features) {
		names := strings.Join(state.Features.Names(), " or ")
		if len(frame.Scenario.RelayTypes) == 0 {
			names = strings.Replace(names, "relay_types", "an existing relay's own range or capacity", 1)
		}
		return nil, &model.InputError{Place: "method", Cause: paper.Name + " is the paper's heuristic, which cannot honour " + names + "; use auto, search or exact"}
	}
	return state, nil
}

// run plans a frame. place finds the incumbent, in the time that is set aside for that.
// The steps of finish follow it.
func (opt Options) run(ctx context.Context, frame *network.Frame, place func(context.Context, *stage.State) error, finish ...stage.Step) (*stage.State, error) {
	state, err := opt.start(frame)
	if err != nil {
		return nil, err
	}
	state.Follow = schedules[opt.Method].perform
	ctx, cancel := opt.limit(ctx)
	defer cancel()
	placing, endPlacing := stage.Placing(ctx, frame.Scenario)
	defer endPlacing()
	if err := place(placing, state); err != nil {
		return nil, err
	}
	return state, stages.Run(ctx, state, slices.Concat(finish, closing)...)
}

// follow takes all the steps of a schedule.
func (m schedule) follow(ctx context.Context, state *stage.State) error {
	return stages.Run(ctx, state, slices.Concat(m.firstPhase, m.rest)...)
}

// perform is the stage.State.Follow of the method.
func (m schedule) perform(ctx context.Context, state *stage.State, task stage.Task) error {
	switch task {
	case stage.Search:
		return stages.Run(ctx, state, searchOnly...)
	case stage.Bound:
		return stages.Run(ctx, state, boundOnly...)
	case stage.Strengthen:
		return stages.Run(ctx, state, margins...)
	case stage.Diagnose:
		return stages.Run(ctx, state, stage.Step{Stage: "graph feasibility"})
	}
	return m.follow(ctx, state)
}
