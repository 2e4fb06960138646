// Package requirements proves plans on the link graph optimal by branch and cut, under any
// mix of a hop limit, survival and a budget.
//
// Its cuts are directed cuts on the hop-layered graph, node cuts of size two for survival, and
// rounded capacity cuts. Every bound is the Lagrangian function of their duals. Package routing
// has the last word on a set of relays, so the search is exact whatever the cuts leave out.
package requirements

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/solvers/exact/internal/steiner"
)

// Record keeps the best plan and the bounds. A *stage.Turn is one.
type Record interface {
	Known() (best *network.Layout, bound float64)
	Offer(*network.Layout) bool
	RaiseCost(float64)
	RaiseLost(float64)
}

// Options tune one run.
type Options struct {
	// Rounds, if positive, limits the rounds of cuts for each objective.
	Rounds int
	// RootOnly stops before the first branching.
	RootOnly bool
	Threads  int
}

// Solver keeps its cuts and open nodes from one run to the next. Its results depend on
// neither the clock nor the threads, unless a context ends.
type Solver struct {
	formulation *formulation
	router      *routing.Router
	// losing minimises the weight that a budget leaves out, and spending the cost.
	losing, spending *tree
}

// New returns a solver for a graph.
func New(g *sitegraph.Graph) *Solver {
	return &Solver{formulation: newFormulation(g), router: routing.New(g)}
}

// LeastLost bounds the weight that any plan within the budget leaves unserved. It reports
// whether it has proved that there is no plan.
func (s *Solver) LeastLost(ctx context.Context, record Record, opt Options) (none bool) {
	p := s.formulation.g.Problem
	if s.losing == nil {
		prices, weights := s.units(record)
		budget := p.Budget * (1 + 1e-9)
		if prices.step > 0 {
			budget = prices.step * math.Floor(budget/prices.step)
		}
		s.losing = s.newTree(weights, prices.atMost(budget), nil)
		s.losing.value, s.losing.raise = p.Lost, Record.RaiseLost
		s.losing.losing = true
	}
	return s.losing.run(ctx, record, opt)
}

// LeastCost bounds the cost of any plan. Under a budget that is of any plan which serves as
// much as the record's best. It reports whether it has proved that there is no plan.
func (s *Solver) LeastCost(ctx context.Context, record Record, opt Options) (none bool) {
	p, lost := s.formulation.g.Problem, 0.0
	if p.Budget > 0 {
		best, _ := record.Known()
		if best == nil {
			return false
		}
		lost = p.Lost(best) * (1 + 1e-12)
	}
	if s.spending == nil || lost < s.spending.mostLost {
		prices, weights := s.units(record)
		var side *row
		if p.Budget > 0 {
			side = weights.atMost(lost)
		}
		s.spending = s.newTree(prices, side, s.losing)
		s.spending.value, s.spending.raise = p.Cost, Record.RaiseCost
		s.spending.mostLost = lost
	}
	return s.spending.run(ctx, record, opt)
}

// objective gives each variable a price, or a weight.
type objective struct {
	of []float64
	// unit is about what one relay is worth. Every sum is a multiple of step, if that is positive.
	unit, step float64
}

// units returns the prices and the weights. A relay is taken to be worth the weight that
// it serves on average in the best plan, of which the last relays serve less.
func (s *Solver) units(record Record) (prices, weights objective) {
	g, variables := s.formulation.g, len(s.formulation.whole.least)
	prices.of, weights.of = make([]float64, variables), make([]float64, variables)
	for v, node := range g.Nodes {
		prices.of[v] = node.Cost
	}
	prices.unit, prices.step = medianAndStep(prices.of)
	p := g.Problem
	if p.Budget == 0 {
		return prices, weights
	}
	for _, t := range s.formulation.terminals[len(p.Fixed):] {
		weights.of[t.lost] = t.count * t.weight
	}
	weights.unit, weights.step = medianAndStep(p.Weights)
	served, spent := 0.0, p.Budget
	for _, weight := range p.Weights {
		served += weight
	}
	if best, _ := record.Known(); best != nil && p.Cost(best) > 0 {
		served -= p.Lost(best)
		spent = p.Cost(best)
	}
	if served > 0 {
		weights.unit = 0.7 * served / max(1, spent/prices.unit)
	}
	return prices, weights
}

func medianAndStep(values []float64) (median, step float64) {
	positive := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v <= 0 })
	if len(positive) == 0 {
		return 1, 1
	}
	slices.Sort(positive)
	median = positive[len(positive)/2]
	return median, steiner.CommonStep(slices.Compact(positive))
}

// atMost is the row that limits the sum.
func (o objective) atMost(limit float64) *row {
	r := &row{need: -limit / o.unit * (1 + 1e-12), dual: 1, kept: true}
	for v, amount := range o.of {
		if amount > 0 {
			r.addVariable(int32(v), -amount/o.unit)
		}
	}
	return r
}

// roundUp turns a bound of the relaxation into one on the sum.
func (o objective) roundUp(bound float64) float64 {
	bound = max(0, bound*o.unit)
	if o.step > 0 {
		return o.step * math.Ceil(bound/o.step*(1-1e-10))
	}
	return bound
}

// newTree starts a search under a side row, which may be nil, with the cuts of an earlier one.
func (s *Solver) newTree(goal objective, side *row, earlier *tree) *tree {
	l := newRelaxation(s.formulation)
	for v, amount := range goal.of {
		l.cost[v] = amount / goal.unit
	}
	if side != nil {
		l.add(side)
	}
	for _, r := range s.formulation.siteLimits() {
		l.add(r)
	}
	if earlier != nil {
		l.inherit(earlier.relaxation)
	}
	t := &tree{relaxation: l, goal: goal, router: s.router, creep: firstCreep, undecided: math.Inf(1)}
	t.pseudo.of = map[int32][2]mean{}
	t.open.Push(0, &node{})
	return t
}

// siteLimits has a row for each site whose kinds together could overfill it.
func (m *formulation) siteLimits() (rows []*row) {
	for s, site := range m.g.Problem.Sites {
		r, offered := &row{need: -float64(site.Limit), kept: true}, 0
		for v, end := m.g.SiteNodes(s); v < end; v++ {
			r.addVariable(v, -1)
			offered += int(m.whole.most[v])
		}
		if offered > site.Limit {
			rows = append(rows, r)
		}
	}
	return rows
}
