// Package solvertest is the conformance suite that every back end passes.
package solvertest

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

// Run tests the solver that load returns, and that the environment variable chooses its library.
func Run(t *testing.T, load func() (solvers.Solver, error), variable string) {
	s, err := load()
	if err != nil {
		t.Fatal(err)
	}
	for name, test := range map[string]func(*testing.T, solvers.Solver){
		"statuses": testStatuses, "malformed": testMalformed, "brute force": testBruteForce,
		"covers": testCovers, "ended": testEnded, "cancelled": testCancelled, "deadline": testDeadline,
		"concurrent": testConcurrent, "relaxation changes": testRelaxationChanges,
		"relaxation misuse": testRelaxationMisuse, "relaxation stopped": testRelaxationStopped,
	} {
		t.Run(name, func(t *testing.T) { test(t, s) })
	}
	t.Setenv(variable, s.Info().Path)
	if again, err := load(); err != nil || again.Info() != s.Info() {
		t.Errorf("loading %v by its path: %v", s.Info(), err)
	}
	text := filepath.Join(t.TempDir(), "text.so")
	must(t, os.WriteFile(text, []byte("not a library"), 0o600))
	for _, path := range []string{text, text + ".absent"} {
		t.Setenv(variable, path)
		if _, err := load(); !errors.Is(err, solvers.ErrUnavailable) || !strings.Contains(err.Error(), variable) {
			t.Errorf("loading %s gave %v", path, err)
		}
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-5 }

// expect checks a finished solve against the optimum: +Inf if infeasible, -Inf if unbounded.
func expect(t *testing.T, name any, p *mip.Program, got solvers.Solution, err error, optimum float64) {
	t.Helper()
	status := solvers.Optimal
	switch optimum {
	case inf:
		status = solvers.Infeasible
	case -inf:
		status = solvers.Unbounded
	}
	switch {
	case err != nil || got.Status != status || !near(got.Bound, optimum):
		t.Errorf("%v: got %+v, %v; want optimum %g", name, got, err, optimum)
	case status != solvers.Optimal:
		if got.Values != nil || got.Objective != inf {
			t.Errorf("%v: got a solution, %+v", name, got)
		}
	case p.Check(got.Values, 1e-5) != nil || !near(p.Cost(got.Values), optimum) || !near(got.Objective, optimum):
		t.Errorf("%v: %+v is no solution of cost %g", name, got, optimum)
	}
}

func testStatuses(t *testing.T, s solvers.Solver) {
	type columns = []mip.Column
	whole, up := mip.Column{Cost: 1, Upper: 9, Integer: true}, mip.Column{Cost: -1, Upper: inf, Integer: true}
	free := mip.Column{Cost: 1, Lower: -inf, Upper: inf}
	for name, c := range map[string]struct {
		p                *mip.Program
		integer, relaxed float64
	}{
		"empty":            {program(nil), 0, 0},
		"no columns":       {program(nil, mip.AtLeast("", nil, 1)), inf, inf},
		"no rows":          {program(columns{{Cost: -1, Lower: 0.5, Upper: 2.5, Integer: true}}), -2, -2.5},
		"empty row":        {program(columns{whole}, mip.AtLeast("", nil, 1)), inf, inf},
		"rounded up":       {program(columns{whole}, mip.AtLeast("", dense(2), 3)), 2, 1.5},
		"continuous":       {program(columns{free}, mip.AtLeast("", dense(2), -3)), -1.5, -1.5},
		"parity":           {program(columns{whole, whole}, mip.Equal("", dense(2, 2), 3)), inf, 1.5},
		"crossed column":   {program(columns{{Lower: 2, Upper: 1}}), inf, inf},
		"crossed row":      {program(columns{whole}, mip.Row{Lower: 2, Upper: 1, Terms: dense(1)}), inf, inf},
		"no whole value":   {program(columns{{Lower: 0.2, Upper: 0.8, Integer: true}}), inf, 0},
		"unbounded":        {program(columns{up, up}, mip.AtMost("", dense(1, -1), 1)), -inf, -inf},
		"unbounded alone":  {program(columns{whole, up}, mip.AtLeast("", dense(1), 1)), -inf, -inf},
		"unbounded below":  {program(columns{free}), -inf, -inf},
		"ray, no solution": {program(columns{whole, whole, up}, mip.Equal("", dense(2, 2), 3)), inf, -inf},
		"ray, infeasible":  {program(columns{whole, up}, mip.AtLeast("", dense(1), 10)), inf, inf},
		"gap under 1e-4": {program(columns{{Cost: 1e6, Lower: 1, Upper: 1}, {Cost: 5, Upper: 9, Integer: true}, {Cost: 7, Upper: 9, Integer: true}},
			mip.AtLeast("", dense(0, 2, 3), 7)), 1e6 + 17, 1e6 + 49.0/3},
	} {
		got, err := s.Solve(t.Context(), c.p, solvers.Options{})
		expect(t, name, c.p, got, err, c.integer)
		got, err = solveRelaxed(t, s, c.p)
		expect(t, name+", relaxed", relaxed(c.p), got, err, c.relaxed)
	}
}

func testMalformed(t *testing.T, s solvers.Solver) {
	one := []mip.Column{{Upper: 1}}
	for want, p := range map[string]*mip.Program{
		"row 0 (r): column 0 is named twice": program(one, mip.AtLeast("r", append(dense(1), dense(2)...), 0)),
		"there is no column 1":               program(one, mip.AtLeast("", dense(1, 1), 0)),
		"coefficient of column 0 is NaN":     program(one, mip.AtLeast("", dense(math.NaN()), 0)),
		"bounds are [NaN, +Inf]":             program(one, mip.AtLeast("", dense(1), math.NaN())),
		"column 0: the cost is +Inf":         program([]mip.Column{{Cost: inf}}),
	} {
		_, solveErr := s.Solve(t.Context(), p, solvers.Options{})
		_, relaxErr := s.Relax(p)
		for _, err := range []error{solveErr, relaxErr} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}
	if _, err := s.Solve(t.Context(), program(one), solvers.Options{Start: ones(2)}); err == nil {
		t.Error("a start of the wrong length was taken")
	}
}

// compare solves p with no start, a wrong one, and the best, second and worst solutions as starts.
func compare(t *testing.T, s solvers.Solver, seed uint64, p *mip.Program) {
	wrong := ones(len(p.Columns))
	wrong[0] = -100
	optimum, starts := inf, [][]float64{nil, wrong}
	if all := enumerate(p); len(all) > 0 {
		optimum, starts = p.Cost(all[0]), append(starts, all[0], all[min(1, len(all)-1)], all[len(all)-1])
	}
	for _, start := range starts {
		got, err := s.Solve(t.Context(), p, solvers.Options{Start: start, Seed: seed << 40, Progress: func(at solvers.Progress) {
			if at.Bound > optimum+1e-5 || at.Objective < optimum-1e-5 {
				t.Errorf("seed %d: progress %+v does not enclose %g", seed, at, optimum)
			}
		}})
		expect(t, seed, p, got, err, optimum)
	}
}

func testBruteForce(t *testing.T, s solvers.Solver) {
	for seed := range uint64(120) {
		compare(t, s, seed, tiny(seed))
	}
}

func testCovers(t *testing.T, s solvers.Solver) {
	for seed := range uint64(6) {
		compare(t, s, seed, cover(seed, 11, 20, 3))
	}
}

func testEnded(t *testing.T, s solvers.Solver) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := hardCover()
	got, err := s.Solve(ctx, p, solvers.Options{})
	if err != nil || got.Status != solvers.Stopped || got.Values != nil || got.Objective != inf || got.Bound != -inf {
		t.Errorf("without a start: %+v, %v", got, err)
	}
	got, err = s.Solve(ctx, p, solvers.Options{Start: ones(len(p.Columns))})
	must(t, err)
	expectStopped(t, p, got, float64(len(p.Columns)))
}

func expectStopped(t *testing.T, p *mip.Program, got solvers.Solution, atMost float64) {
	t.Helper()
	must(t, p.Check(got.Values, 0))
	if got.Status != solvers.Stopped || got.Objective != p.Cost(got.Values) || got.Objective > atMost || got.Bound >= got.Objective {
		t.Errorf("status %d, objective %g, bound %g; want to stop with at most %g", got.Status, got.Objective, got.Bound, atMost)
	}
}

func testCancelled(t *testing.T, s solvers.Solver) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p, last := hardCover(), solvers.Progress{Objective: inf, Bound: -inf}
	got, err := s.Solve(ctx, p, solvers.Options{Threads: 2, Progress: func(at solvers.Progress) {
		if at.Objective > last.Objective || at.Bound < last.Bound || at.Values != nil && p.Cost(at.Values) != at.Objective {
			t.Errorf("progress went from %+v to %+v", last, at)
		}
		clear(at.Values)
		last = at
		if at.Objective < inf && at.Bound > 1 {
			cancel()
		}
	}})
	must(t, err)
	expectStopped(t, p, got, last.Objective)
	if got.Bound != last.Bound {
		t.Errorf("bound %g, after progress told of %g", got.Bound, last.Bound)
	}
}

func testDeadline(t *testing.T, s solvers.Solver) {
	p := hardCover()
	for _, limit := range []time.Duration{time.Millisecond, 10 * time.Millisecond, 200 * time.Millisecond} {
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		got, err := s.Solve(ctx, p, solvers.Options{Start: ones(len(p.Columns))})
		must(t, err)
		if ctx.Err() == nil {
			t.Error("stopped before the deadline")
		}
		cancel()
		expectStopped(t, p, got, float64(len(p.Columns)))
	}
}

// testConcurrent mixes relaxations and solves of several thread counts on the same OS threads.
func testConcurrent(t *testing.T, s solvers.Solver) {
	p := cover(7, 11, 20, 3)
	optimum := p.Cost(enumerate(p)[0])
	var group sync.WaitGroup
	for worker := range 6 {
		group.Go(func() {
			lp, err := s.Relax(p)
			if err != nil {
				t.Error(err)
				return
			}
			defer lp.Close()
			for round := range 3 {
				if got, err := lp.Solve(t.Context()); err != nil || got.Status != solvers.Optimal {
					t.Errorf("relaxation: %+v, %v", got, err)
				}
				got, err := s.Solve(t.Context(), p, solvers.Options{Threads: (worker + round) % 3})
				expect(t, worker, p, got, err, optimum)
			}
		})
	}
	group.Wait()
}
