// Package sitemip gives a solver the flow model of a problem with options. On the
// problem's own sites that settles it. Elsewhere it finds plans on candidate sites,
// and bounds on cells.
package sitemip

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
)

// Task is a problem and what is known of it. Its methods improve Best and Bound, and
// return when those meet, when ctx ends, or when they have nothing left to try.
type Task struct {
	Problem *network.Problem
	Solver  solvers.Solver
	Threads int
	Seed    uint64
	// MostLinks limits the size of a model.
	MostLinks int
	// Best is the incumbent, or nil.
	Best *network.Layout
	// Bound is on the cost of every plan, and +Inf once there is shown to be none.
	Bound float64
	// Relays is a bound on their number, and Circles on those that serve.
	Relays  int
	Circles []bounds.Circle
	// Gained, if set, is called after each gain, one call at a time.
	Gained func()
}

func (t *Task) cost() float64 {
	if t.Best == nil {
		return math.Inf(1)
	}
	return t.Problem.Cost(t.Best)
}

func (t *Task) settled() bool { return t.Bound >= t.cost()*(1-1e-9) }

func (t *Task) gained() {
	if t.Gained != nil {
		t.Gained()
	}
}

// raise takes a bound on the plans that are cheaper than the best.
func (t *Task) raise(bound float64) {
	bound = min(bounds.RoundUp(t.Problem, bound), t.cost())
	if bound > t.Bound*(1+1e-9) {
		t.Bound = bound
		t.gained()
	}
}

// cutoff is the most that a plan cheaper than the best can cost, as far as a solver
// can tell the two apart.
func (t *Task) cutoff() float64 {
	if step := bounds.PriceStep(t.Problem); step > 2e-5*t.cost() {
		return t.cost() - step/2
	}
	return t.cost() * (1 + 1e-6)
}

// addCutoff turns m into the search for a plan under the cutoff, with prices in units of
// the least.
func (t *Task) addCutoff(m *flow.Program) {
	var prices []mip.Term
	least := t.Problem.LeastPrice()
	for k := range m.Nodes() {
		m.Columns[k].Cost /= least
		prices = append(prices, mip.Term{Column: k, Value: m.Columns[k].Cost})
	}
	if t.Best != nil {
		m.AddRow(mip.AtMost("cheaper", prices, t.cutoff()/least))
	}
}

// addCounts adds what is known of the relays of every plan.
func (t *Task) addCounts(m *flow.Program) {
	p := t.Problem.Relaxed()
	var all []mip.Term
	depths := slices.Repeat([]float64{math.Inf(-1)}, len(m.Nodes())) // of each node's farthest assignable sensor
	for k := range depths {
		all = append(all, mip.Term{Column: k, Value: 1})
		assignable, _ := m.Assignable(len(p.Fixed) + k)
		for _, s := range assignable {
			depths[k] = max(depths[k], p.Sensors[s].Centre.Norm()-p.Sensors[s].Radius)
		}
	}
	if p.Zones != nil && !p.Routed() {
		return // Settle ignores the zones, which may be what forces these counts
	}
	m.AddRow(mip.AtLeast("relays", all, float64(t.Relays)))
	for k, c := range t.Circles {
		outside := slices.DeleteFunc(slices.Clone(all), func(term mip.Term) bool { return depths[term.Column] < c.Radius })
		if c.Relays > 0 {
			m.AddRow(mip.AtLeast("outside_"+strconv.Itoa(k), outside, float64(c.Relays)))
		}
	}
}

// solve runs the solver on a program with a cutoff, whose bounds count if valid is set. It
// passes each solution to found, and stops if that returns false.
func (t *Task) solve(ctx context.Context, m *flow.Program, valid bool, found func([]float64) bool) (solvers.Solution, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	t.addRootCuts(ctx, m, valid)
	if t.settled() || ctx.Err() != nil {
		return solvers.Solution{Status: solvers.Stopped}, nil
	}
	last := math.Inf(-1)
	note := func(news solvers.Progress) {
		if news.Values != nil && !found(news.Values) {
			stop()
		}
		if valid && news.Bound > last {
			last = news.Bound
			t.raise(news.Bound * t.Problem.LeastPrice())
		}
		if t.settled() {
			stop()
		}
	}
	solution, err := t.Solver.Solve(ctx, &m.Program, solvers.Options{Threads: t.Threads, Seed: t.Seed, Progress: note})
	if err != nil {
		return solution, fmt.Errorf("solving the flow model: %w", err)
	}
	note(solvers.Progress{Bound: solution.Bound, Values: solution.Values})
	return solution, nil
}
