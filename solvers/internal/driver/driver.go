// Package driver makes a solvers.Solver of a thin binding. It holds what every
// back end needs: checking programs and answers, keeping the best solution,
// and returning on time.
package driver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

// grace is how long Solve waits for a back end after the context has ended.
const grace = 150 * time.Millisecond

// Backend is a binding to one library. It gets only well-formed models.
type Backend interface {
	Info() solvers.Info
	// Search minimises m, which has columns, on a thread of its own, and tells
	// report of solutions and bounds, the final ones too. opt.Start is feasible
	// or nil. Unbounded may stand for "unbounded or infeasible", and Stopped for
	// a solution that meets the reported bound.
	Search(ctx context.Context, m *Model, opt solvers.Options, report Reporter) (solvers.Status, error)
	// NewLP loads m without its integrality.
	NewLP(m *Model) (LP, error)
}

// Reporter takes a Backend's news, from any thread.
type Reporter struct {
	news chan<- news
	gone <-chan struct{}
}

type news struct {
	values []float64
	bound  float64
}

// Solution hands over a solution. The caller must not use x again.
func (r Reporter) Solution(x []float64) { r.send(news{values: x, bound: math.Inf(-1)}) }

// Bound announces a proved lower bound.
func (r Reporter) Bound(bound float64) { r.send(news{bound: bound}) }

func (r Reporter) send(n news) {
	select {
	case r.news <- n:
	case <-r.gone:
	}
}

// New returns the Solver that runs on b.
func New(b Backend) solvers.Solver { return solver{b} }

type solver struct{ Backend }

// Solve implements solvers.Solver.
func (s solver) Solve(ctx context.Context, p *mip.Program, opt solvers.Options) (solvers.Solution, error) {
	m, err := Flatten(p)
	if err != nil {
		return without(solvers.Unknown), err
	}
	if opt.Start != nil && len(opt.Start) != len(p.Columns) {
		return without(solvers.Unknown), fmt.Errorf("the start has %d values for %d columns", len(opt.Start), len(p.Columns))
	}
	m.markIntegers(p)
	if len(m.Columns.crossed)+len(m.Rows.crossed) > 0 {
		return without(solvers.Infeasible), nil
	}
	if len(p.Columns) == 0 {
		return solveEmpty(m.Rows.Lower, m.Rows.Upper), nil
	}
	best := newRecord(p, m.WholeObjective(), opt)
	opt.Start, opt.Progress = slices.Clone(best.values), nil
	status, err := s.search(ctx, m, opt, best.take)
	if err == nil && status == solvers.Unbounded && best.values == nil {
		status, err = s.confirmUnbounded(ctx, m, opt)
	}
	if err == nil {
		err = best.contradiction(status, ctx.Err() != nil)
	}
	if err != nil {
		return without(solvers.Unknown), fmt.Errorf("%s: %w", s.Info().Name, err)
	}
	return best.solution(status), nil
}

// search runs the back end and passes its news to take, on the caller's
// goroutine. A back end that overstays the context is left to end by itself,
// which is safe because it holds only copies.
func (s solver) search(ctx context.Context, m *Model, opt solvers.Options, take func(news)) (solvers.Status, error) {
	if ctx.Err() != nil {
		return solvers.Stopped, nil
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	inbox, gone := make(chan news, 64), make(chan struct{})
	defer close(gone)
	var status solvers.Status
	var err error
	go func() {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		defer close(inbox)
		status, err = s.Search(ctx, m, opt, Reporter{inbox, gone})
	}()
	ended := ctx.Done()
	var overdue <-chan time.Time
	for {
		select {
		case n, open := <-inbox:
			if !open {
				awaitDeadline(ctx, status)
				return status, err
			}
			take(n)
		case <-ended:
			ended, overdue = nil, time.After(grace)
		case <-overdue:
			for range len(inbox) {
				take(<-inbox)
			}
			return solvers.Stopped, nil
		}
	}
}

// awaitDeadline lets the context's timer catch up with a back end that stopped by its own clock.
func awaitDeadline(ctx context.Context, status solvers.Status) {
	if deadline, ok := ctx.Deadline(); ok && status == solvers.Stopped && time.Until(deadline) < grace {
		<-ctx.Done()
	}
}

// confirmUnbounded tells an unbounded program from an infeasible one by solving it without costs.
func (s solver) confirmUnbounded(ctx context.Context, m *Model, opt solvers.Options) (solvers.Status, error) {
	clear(m.Columns.Cost)
	found := false
	status, err := s.search(ctx, m, opt, func(n news) { found = found || n.values != nil })
	switch {
	case found:
		return solvers.Unbounded, err
	case status == solvers.Unbounded:
		// Without costs, "unbounded or infeasible" can only be the latter.
		return solvers.Infeasible, err
	case status == solvers.Optimal:
		return solvers.Unknown, errors.New("reported an optimum without a solution")
	}
	return status, err
}

// without is the Solution of a solve that ended with no values.
func without(status solvers.Status) solvers.Solution {
	s := solvers.Solution{Status: status, Objective: math.Inf(1), Bound: math.Inf(-1)}
	if status == solvers.Infeasible {
		s.Bound = math.Inf(1)
	}
	return s
}

// solveEmpty settles a program with no columns from its rows' bounds.
func solveEmpty(lower, upper []float64) solvers.Solution {
	for i := range lower {
		if lower[i] > 0 || upper[i] < 0 {
			return without(solvers.Infeasible)
		}
	}
	return solvers.Solution{Status: solvers.Optimal, Values: []float64{}}
}
