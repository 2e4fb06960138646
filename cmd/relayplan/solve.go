package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/solvers/installed"
)

const defaultTimeLimit = 30 * time.Second

// processStart is when the time limit starts to run.
var processStart = time.Now()

// solveFlags choose the method, the solver and their resources.
type solveFlags struct {
	options relayplan.Options
	solver  string
	// timeLimit is zero for none.
	timeLimit time.Duration
}

func (s *solveFlags) register(cmd *cobra.Command) {
	s.options.Method, s.timeLimit = relayplan.Auto, defaultTimeLimit
	addChoice(cmd, &s.options.Method, "method", relayplan.Methods(), "how to plan")
	addChoice(cmd, &s.solver, "solver", installed.Names(), "the solver, if not the best one found")
	limit := into(&s.timeLimit, "TIME", orUnlimited(parseDuration, 0))
	limit.text = defaultTimeLimit.String()
	f := cmd.Flags()
	f.Var(limit, "time-limit", "time for the whole command, such as 90 or 5m")
	f.Uint64Var(&s.options.Seed, "seed", 0, "seed `N` of the random choices")
	f.Var(into(&s.options.Iterations, "N", parseCount), "iterations", "moves for --method search, which then repeats exactly")
	f.Var(into(&s.options.Threads, "N", parseCount), "threads", "most threads to use (default: one a core)")
}

// load returns the options with their solver. To be without one is an error
// only if it was asked for.
func (s *solveFlags) load(cmd *cobra.Command) (relayplan.Options, error) {
	options := s.options
	warnOfOldHiGHS(cmd, s.solver)
	solver, err := installed.Load(s.solver)
	switch {
	case err == nil:
		options.Solver = solver
	case s.solver != "":
		return options, err
	default:
		notef(cmd, "note: no solver found (HiGHS or lp_solve), so large covers may go unproved; see 'relayplan solver list'")
	}
	return options, nil
}

// withDeadline ends ctx early enough to leave toDeliver within the time limit.
func (s *solveFlags) withDeadline(ctx context.Context, toDeliver time.Duration) (context.Context, context.CancelFunc) {
	if s.timeLimit == 0 {
		return context.WithCancel(ctx)
	}
	const toWindDown = 100 * time.Millisecond
	reserve := toWindDown + s.timeLimit/100 + toDeliver
	return context.WithDeadline(ctx, processStart.Add(s.timeLimit-min(reserve, s.timeLimit/2)))
}

// withInterrupt ends ctx at the first Ctrl-C or SIGTERM. A later one ends the process,
// unless it is an echo: timeout(1) and the like signal both the process and its group.
func withInterrupt(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	const echo = 200 * time.Millisecond
	context.AfterFunc(ctx, func() { time.AfterFunc(echo, stop) })
	return ctx, stop
}
