package study

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/internal/journal"
	"github.com/relayplan/relayplan/benchmarks/internal/metrics"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
)

const (
	// leastJudging is the least time allowed for judging an outside method's relays.
	leastJudging = 10 * time.Second
	// mostError keeps a row's error short enough for a spreadsheet's cell.
	mostError = 2000
)

// job is all that a run needs. Its exported fields go to a worker.
type job struct {
	Scenario       *model.Scenario
	Method, Solver string
	// Command is set for an outside program, and place for a function.
	Command   []string
	TimeLimit time.Duration
	Seed      uint64
	Threads   int

	place  func(context.Context, *model.Scenario) (*model.Plan, error)
	solver solvers.Solver
}

// result is the part of a row that a run fills in.
type result struct {
	Outcome journal.Outcome
	Error   string
	Plan    *journal.Plan
	Elapsed time.Duration
}

func failure(outcome journal.Outcome, err error, elapsed time.Duration) result {
	return result{Outcome: outcome, Error: err.Error(), Elapsed: elapsed}
}

func within(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit <= 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, limit)
}

// run makes the run in this process.
func (j *job) run(ctx context.Context) (r result) {
	start := time.Now()
	var panicked error
	defer func() {
		if panicked != nil {
			r = failure(journal.Failed, panicked, time.Since(start))
		}
	}()
	defer catchPanic(&panicked)
	if j.Command != nil || j.place != nil {
		return j.runOutside(ctx)
	}
	ctx, cancel := within(ctx, j.TimeLimit)
	defer cancel()
	plan, err := relayplan.Plan(ctx, j.Scenario, relayplan.Options{Method: relayplan.Method(j.Method), Solver: j.solver, Seed: j.Seed, Threads: j.Threads})
	elapsed := time.Since(start)
	if err != nil {
		return failure(outcomeOf(err), err, elapsed)
	}
	return j.success(figuresOf(plan), elapsed)
}

func (j *job) success(figures *journal.Plan, elapsed time.Duration) result {
	r := result{Outcome: journal.Finished, Plan: figures, Elapsed: elapsed}
	// A solver that watches the clock may stop just short of the limit.
	if !figures.Proven && j.TimeLimit > 0 && elapsed >= j.TimeLimit-j.TimeLimit/20 {
		r.Outcome = journal.TimedOut
	}
	return r
}

// runOutside times the method alone. Whatever it does wrong is its own failure, and says nothing of the case.
func (j *job) runOutside(ctx context.Context) result {
	resolved, err := j.Scenario.Resolve()
	if err != nil {
		return failure(outcomeOf(err), err, 0)
	}
	start := time.Now()
	placing, cancel := within(ctx, j.TimeLimit)
	defer cancel()
	given, err := j.placeOutside(placing, resolved)
	elapsed := time.Since(start)
	var e relayplan.Evaluation
	if err == nil {
		judging, cancel := within(ctx, max(j.TimeLimit, leastJudging))
		defer cancel()
		// One move of the search gives the bounds that come quickly, and the same ones every time.
		e, err = relayplan.Evaluate(judging, j.Scenario, markAdded(given, resolved), relayplan.Options{
			Method: relayplan.Search, Iterations: 1, Solver: j.solver, Seed: j.Seed, Threads: j.Threads,
		})
	}
	if err != nil {
		return failure(journal.Failed, fmt.Errorf("%.*s", mostError, err.Error()), elapsed)
	}
	figures := figuresOf(e.Plan)
	figures.Relays += len(e.Stranded)
	figures.Proven = figures.Proven && (len(e.Stranded) == 0 || figures.Served != nil)
	if figures.Cost != nil {
		*figures.Cost += e.StrandedCost
	}
	return j.success(figures, elapsed)
}

func outcomeOf(err error) journal.Outcome {
	switch {
	case errors.As(err, new(*model.InfeasibleError)):
		return journal.Infeasible
	case errors.As(err, new(*model.InputError)):
		return journal.BadInput
	}
	return journal.Failed
}

func figuresOf(p *model.Plan) *journal.Plan {
	m := metrics.Of(p)
	figures := &journal.Plan{
		Relays: p.Added, Bound: p.LowerBound, Proven: p.Status == model.Optimal, SPRNs: m.SPRNs, Energy: m.Energy,
		FirstUtilisation: m.First.Utilisation, SecondUtilisation: m.Second.Utilisation, FirstCV: m.First.CV, SecondCV: m.Second.CV,
	}
	if p.Scenario.Budget > 0 {
		figures.Served, figures.ServedBound = new(p.Served), new(p.ServedBound)
	}
	if p.Scenario.Priced() {
		figures.Cost, figures.CostBound = new(p.Cost), new(p.CostBound)
	} else if len(p.Scenario.Sensors) == 0 {
		figures.ShellBound = new(p.SecondPhase.ShellBound)
	}
	return figures
}
