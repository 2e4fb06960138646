package driver

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

const (
	// startTolerance is how far a start may break the program.
	startTolerance = 1e-6
	// answerTolerance is the same for a back end's solution. It is wider than their own.
	answerTolerance = 1e-5
)

// record keeps the best checked solution and the best bound of one solve.
type record struct {
	program  *mip.Program
	whole    bool
	progress func(solvers.Progress)

	values           []float64
	objective, bound float64
	// latest is the cost of the back end's last solution, and fault what was wrong with it.
	latest float64
	fault  error
}

func newRecord(p *mip.Program, whole bool, opt solvers.Options) *record {
	r := &record{
		program: p, whole: whole, progress: opt.Progress,
		objective: math.Inf(1), bound: math.Inf(-1), latest: math.Inf(-1),
	}
	if opt.Start != nil && p.Check(opt.Start, startTolerance) == nil {
		r.values = slices.Clone(opt.Start)
		r.objective = r.round(r.values)
	}
	return r
}

// round makes the integer columns of x whole and returns its cost.
func (r *record) round(x []float64) float64 {
	for j, c := range r.program.Columns {
		if c.Integer {
			x[j] = math.Round(x[j]) + 0 // Adding zero turns -0 into 0.
		}
	}
	return r.program.Cost(x)
}

func (r *record) take(n news) {
	if n.values != nil {
		r.takeSolution(n.values)
		return
	}
	if r.whole {
		n.bound = RoundUp(n.bound)
	}
	if n.bound > r.bound && !math.IsInf(n.bound, 1) {
		r.bound = n.bound
		r.announce(nil)
	}
}

func (r *record) takeSolution(x []float64) {
	r.fault = r.program.Check(x, answerTolerance)
	if r.fault != nil {
		return
	}
	r.latest = r.round(x)
	if r.latest < r.objective {
		r.values, r.objective = x, r.latest
		r.announce(x)
	}
}

func (r *record) announce(x []float64) {
	if r.progress != nil {
		r.progress(solvers.Progress{Objective: r.objective, Bound: min(r.bound, r.objective), Values: slices.Clone(x)})
	}
}

// closed reports whether the bound meets the solution.
func (r *record) closed() bool {
	return r.values != nil && r.objective-r.bound <= 1e-9+1e-12*math.Abs(r.objective)
}

// contradiction says why the record does not bear out the back end's status, or is nil.
func (r *record) contradiction(status solvers.Status, ended bool) error {
	switch {
	case status == solvers.Infeasible && r.values != nil:
		return errors.New("called a program infeasible that has a solution")
	case status == solvers.Stopped && !ended && !r.closed():
		return errors.New("gave up before the time limit")
	case status != solvers.Optimal:
		return nil
	case r.fault != nil:
		return fmt.Errorf("returned an optimum that breaks the program: %w", r.fault)
	case r.values == nil:
		return errors.New("reported an optimum without a solution")
	case r.latest > r.objective+1e-4*max(1, math.Abs(r.objective)):
		return fmt.Errorf("called %g optimal, but a solution costs %g", r.latest, r.objective)
	}
	return nil
}

func (r *record) solution(status solvers.Status) solvers.Solution {
	switch {
	case status == solvers.Infeasible || status == solvers.Unbounded:
		return without(status)
	case status == solvers.Optimal || r.closed():
		return solvers.Solution{Status: solvers.Optimal, Values: r.values, Objective: r.objective, Bound: r.objective}
	}
	return solvers.Solution{Status: status, Values: r.values, Objective: r.objective, Bound: r.bound}
}
