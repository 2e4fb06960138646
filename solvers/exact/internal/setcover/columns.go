package setcover

import (
	"cmp"
	"context"
	"math/rand/v2"
	"reflect"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/solvers"
)

// mostPatterns limits the groups that are listed to close a gap.
const mostPatterns = 20_000

// columnGenerator solves a piece as a set cover by column generation. The columns are
// DEFRs, and the pricing problem is a knapsack for each region, with Wentges smoothing of
// the dual values. Unlike countModel, it accounts for bin packing.
type columnGenerator struct {
	*task
	pool     *patterns
	knapsack knapsack
	bins     [][]int32
	// At the dual values in centre no added relay is worth more than 1, and no host
	// more than its entry in hostWorth. floor is the bound that they prove.
	centre, hostWorth []float64
	floor             float64
	random            *rand.Rand
	// lp is the relaxation of pool, kept between calls until it has converged.
	lp solvers.Relaxation
}

func newColumnGenerator(ctx context.Context, t *task, random *rand.Rand) *columnGenerator {
	g := &columnGenerator{task: t, pool: newPatterns(t.system), knapsack: knapsack{traffic: t.Traffic, limit: t.Limit}, bins: t.bins(), random: random}
	dual := make([]float64, len(t.Traffic))
	for v, traffic := range t.Traffic {
		dual[v] = traffic / t.Capacity
		g.pool.add(group{Relay: cover.NewRelay, Members: []int32{int32(v)}})
	}
	g.centre, g.hostWorth = make([]float64, len(dual)), make([]float64, len(t.Hosts))
	g.priceBins(ctx, dual, true)
	// Groups that have a reduced cost near zero at the Lagrangian dual values make a good start.
	if t.duals.dual != nil {
		for v, p := range t.duals.dual {
			dual[v] = 1.02 * p
		}
		duals := append(slices.Clone(dual), make([]float64, len(t.Hosts))...)
		for range 3 {
			copy(dual, duals)
			bins := g.priceBins(ctx, dual, true)
			random.Shuffle(len(bins), reflect.Swapper(bins))
			g.collect(bins, dual, duals)
		}
	}
	return g
}

// run works until ctx ends or it has nothing left to try, and can be called again.
func (g *columnGenerator) run(ctx context.Context, solver solvers.Solver, opt solvers.Options) error {
	if g.lp == nil {
		g.pool.add(g.best()...)
		lp, err := solver.Relax(g.pool.program())
		if err != nil {
			return err
		}
		g.lp = lp
	}
	solution, err := g.converge(ctx, g.lp, true)
	if err != nil || solution.Status != solvers.Optimal {
		return err
	}
	defer g.release()
	best := g.best()
	all := g.enumerate(ctx, cover.Added(best)-1)
	if err := g.dive(ctx, g.lp, solution.Values); err != nil || all == nil || ctx.Err() != nil {
		return err
	}
	return all.solve(ctx, g.task, best, solver, opt)
}

// release frees the relaxation, if there is one.
func (g *columnGenerator) release() {
	if g != nil && g.lp != nil {
		g.lp.Close()
		g.lp = nil
	}
}

// converge adds groups to lp until its dual values call for no more. Within a dive it
// stops as soon as lp could beat the best cover.
func (g *columnGenerator) converge(ctx context.Context, lp solvers.Relaxation, root bool) (solvers.Solution, error) {
	for round := 0; ; round++ {
		solution, err := lp.Solve(ctx)
		if err != nil || solution.Status != solvers.Optimal {
			return solution, err
		}
		if root && solution.Objective < g.floor+0.02 && roundUp(solution.Objective) <= g.lower() ||
			!root && (round >= 30 || round >= 2 && roundUp(solution.Objective) < g.upper()) {
			return solution, nil
		}
		// Dual values swing from round to round, so those near the best so far are tried first.
		first, dual := len(g.pool.groups), make([]float64, len(g.centre))
		for _, pull := range []float64{0.8, 0.4, 0} {
			if len(g.pool.groups) > first || !root && pull > 0 {
				continue
			}
			anchor := g.centre
			if g.duals.value > g.floor {
				anchor = g.duals.dual
			}
			for v := range dual {
				dual[v] = pull*anchor[v] + (1-pull)*max(0, solution.Duals[v])
			}
			g.collect(g.priceBins(ctx, dual, root), dual, solution.Duals)
		}
		if len(g.pool.groups) == first {
			if ctx.Err() != nil {
				solution.Status = solvers.Stopped
			}
			return solution, nil
		}
		if err := lp.AddColumns(g.pool.columns(first)); err != nil {
			return solution, err
		}
	}
}

// priceBins lists the bins that may have a negative reduced cost at the given dual values,
// most valuable first, and takes the bound that they prove once scaled so that no added
// relay is worth over 1.
func (g *columnGenerator) priceBins(ctx context.Context, dual []float64, bound bool) (improving []int) {
	worth, scale, total := make([]float64, len(g.bins)), 1.0, 0.0
	for j, set := range g.bins {
		if j%64 == 0 && ctx.Err() != nil {
			return nil
		}
		goal := 1.0
		if j >= len(g.Sets) {
			goal = 0
		}
		var choice []int32
		choice, worth[j] = g.knapsack.best(set, dual, g.room(j), goal)
		if choice != nil {
			improving = append(improving, j)
		}
		if j < len(g.Sets) {
			scale = max(scale, worth[j])
		} else {
			total -= worth[j]
		}
	}
	for _, p := range dual {
		total += p
	}
	if bound && total/scale > g.floor {
		g.floor = total / scale
		for v, p := range dual {
			g.centre[v] = p / scale
		}
		for k := range g.Hosts {
			g.hostWorth[k] = worth[len(g.Sets)+k] / scale
		}
		g.raise(roundUp(g.floor))
	}
	slices.SortStableFunc(improving, func(a, b int) int { return cmp.Compare(worth[b], worth[a]) })
	return improving
}

// collect adds groups from the given bins that would lower the relaxation with
// these duals. Each makes its sensors cheaper, so that the next is different.
func (g *columnGenerator) collect(bins []int, dual, duals []float64) {
	for _, j := range bins {
		relay, cost := cover.NewRelay, 1.0
		if j >= len(g.Sets) {
			relay, cost = g.Hosts[j-len(g.Sets)].Relay, -duals[len(dual)+j-len(g.Sets)]
		}
		for range 1 + len(g.bins[j])/4 {
			choice, _ := g.knapsack.best(g.bins[j], dual, g.room(j), 0.9*cost)
			worth := 0.0
			for _, v := range choice {
				worth += duals[v]
			}
			if worth <= cost+1e-7 {
				break
			}
			for _, v := range choice {
				dual[v] *= 0.8
			}
			g.pool.add(group{Relay: relay, Members: choice})
		}
	}
}

// dive takes groups whole, a few at a time, for as long as they can beat the
// best cover, and has the local search finish the rest.
func (g *columnGenerator) dive(ctx context.Context, lp solvers.Relaxation, values []float64) error {
	diving, cancel := shareOf(ctx, 0.8)
	defer cancel()
	for columns := nearlyWhole(values, g.random); columns != nil; columns = nearlyWhole(values, g.random) {
		for j, value := range values {
			if value > 1-1e-6 || slices.Contains(columns, j) {
				if err := lp.SetBounds(j, 1, 1); err != nil {
					return err
				}
			}
		}
		solution, err := g.converge(diving, lp, false)
		if err != nil {
			return err
		}
		if solution.Status != solvers.Optimal || roundUp(solution.Objective) >= g.upper() {
			break
		}
		values = solution.Values
	}
	g.repair(ctx, g.pool.decode(values, g.upper()-1), g.random)
	return nil
}

// enumerate lists the groups that a cover with at most the given relays could
// need, or returns nil if they are too many. Such a cover exceeds the floor by
// at least what any of its groups falls short of the greatest worth.
func (g *columnGenerator) enumerate(ctx context.Context, relays int) *patterns {
	all, slack, left := newPatterns(g.system), float64(relays)-g.floor+1e-6, mostPatterns
	for j, set := range g.bins {
		relay, most := cover.NewRelay, 1.0
		if k := j - len(g.Sets); k >= 0 {
			relay, most = g.Hosts[k].Relay, g.hostWorth[k]
		}
		choices, ok := g.knapsack.every(set, g.centre, g.room(j), most-slack, left)
		left -= len(choices)
		if !ok || ctx.Err() != nil {
			return nil
		}
		for _, members := range choices {
			all.add(group{Relay: relay, Members: members})
		}
	}
	return all
}
