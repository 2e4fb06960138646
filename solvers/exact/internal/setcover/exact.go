package setcover

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

// solverNonzeros is the largest program that is worth giving to a solver.
const solverNonzeros = 500_000

// prove works on the gap with a solver until ctx ends or it has nothing left to
// try. It takes up where the last call left off.
func (t *task) prove(ctx context.Context, solver solvers.Solver, opt solvers.Options) error {
	if math.IsInf(t.Capacity, 1) {
		return t.solve(ctx, solver, opt)
	}
	if t.countModel == nil {
		t.countModel = newCountModel(t, rand.New(rand.NewPCG(opt.Seed, 1)))
	}
	type method struct {
		run   func(context.Context, solvers.Solver, solvers.Options) error
		share float64 // of the time that is left
	}
	methods := []method{{t.countModel.run, 1}, {t.solve, 1}}
	if !t.even() {
		if t.columnGenerator == nil {
			t.columnGenerator = newColumnGenerator(ctx, t, rand.New(rand.NewPCG(opt.Seed, 2)))
		}
		// Cuts are strong when a relay holds many sensors, and column generation when it holds few.
		methods = []method{{t.countModel.run, 0.6}, {t.columnGenerator.run, 1}, {t.solve, 1}}
		if len(t.Traffic) < 8*t.upper() {
			methods[0], methods[1] = method{t.columnGenerator.run, 0.7}, method{t.countModel.run, 1}
		}
	}
	for _, m := range methods {
		if ctx.Err() != nil || t.closed() {
			break
		}
		ctx, cancel := shareOf(ctx, m.share)
		err := m.run(ctx, solver, opt)
		cancel()
		if err != nil {
			return err
		}
	}
	return nil
}

// solve gives the piece's whole program to a solver.
func (t *task) solve(ctx context.Context, solver solvers.Solver, opt solvers.Options) error {
	if t.nonzeros() > solverNonzeros {
		return nil
	}
	f, best := newForm(t.system), t.best()
	opt.Start = f.encode(best)
	found, finished, err := t.search(ctx, solver, &f.program, opt, cover.Added(best))
	for _, values := range found {
		t.offer(f.decode(values))
	}
	t.solved = finished
	return err
}

// search solves a program that has a solution for every cover of fewer than
// upper relays, and takes its bound. It returns the solutions below upper, and
// stops at one that meets the task's bound.
func (t *task) search(ctx context.Context, solver solvers.Solver, program *mip.Program, opt solvers.Options, upper int) (found [][]float64, finished bool, err error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	least := upper
	take := func(p solvers.Progress) {
		if bound := min(p.Bound, p.Objective); !math.IsInf(bound, 1) {
			t.raise(min(upper, roundUp(bound)))
		}
		if p.Values != nil && roundUp(p.Objective) < least {
			found = append(found, p.Values)
			least = roundUp(p.Objective)
		}
		if least <= t.lower() {
			stop()
		}
	}
	opt.Progress = take
	solution, err := solver.Solve(ctx, program, opt)
	if err != nil {
		return nil, false, err
	}
	if solution.Status != solvers.Optimal && solution.Status != solvers.Stopped {
		return nil, false, fmt.Errorf("%s found no solution to a program that has one", solver.Info().Name)
	}
	take(solvers.Progress{Objective: solution.Objective, Bound: solution.Bound, Values: solution.Values})
	return found, least <= t.lower(), nil
}
