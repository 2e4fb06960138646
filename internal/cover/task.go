package cover

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/relayplan/relayplan/solvers"
)

// solverNonzeros is the largest program that is worth giving to a solver.
const solverNonzeros = 2_000_000

// task is the search for the best cover of one piece.
type task struct {
	*system
	groups []group
	bound  int
	// stages is how many stages have been run on it.
	stages int
	// solved says that the solver has nothing more to give.
	solved bool
	// raised is told of each rise in bound.
	raised func(by int)
}

func (t *task) closed() bool { return t.groups != nil && added(t.groups) <= t.bound }

func (t *task) raise(bound int) {
	if by := bound - t.bound; by > 0 {
		t.bound = bound
		if t.raised != nil {
			t.raised(by)
		}
	}
}

func (t *task) offer(groups []group) {
	if groups != nil && (t.groups == nil || added(groups) < added(t.groups)) {
		t.groups = groups
	}
}

// start finds a first cover and bound.
func (t *task) start(ctx context.Context) {
	holders := transpose(len(t.traffic), t.sets)
	t.raise(max(t.packingBound(holders), t.volumeBound()))
	if groups := t.greedy(ctx); ctx.Err() == nil {
		t.offer(groups)
	}
	if !t.closed() {
		t.offer(t.fillInOrder(ctx, holders, t.heaviestFirst(holders)))
	}
	if !t.closed() {
		t.offer(t.fillInOrder(ctx, holders, t.outward(holders)))
	}
}

// improve works on both ends without a solver, for a time in proportion to effort.
func (t *task) improve(ctx context.Context, effort int, seed uint64) {
	random, size := rand.New(rand.NewPCG(seed, uint64(effort))), t.size()
	work := effort * min(1000*size, 4_000_000+10*size)
	steps := min(1500, effort*(30+10_000_000/size))
	search := t.chainSearch
	if t.plain() {
		search = t.swapSearch
	}
	t.offer(search(ctx, t.groups, t.bound, work/4, random))
	if !t.closed() {
		t.raise(t.lagrangianBound(ctx, added(t.groups), steps))
	}
	if !t.closed() && t.plain() && len(t.traffic) <= tinyMembers {
		better, finished := t.solveTiny(added(t.groups), work/20)
		if t.offer(better); finished {
			t.raise(added(t.groups))
		}
	}
	if !t.closed() && !t.plain() && len(t.hosts) == 0 {
		t.borrow(ctx, steps, work/2, random)
	}
	if !t.closed() {
		t.offer(search(ctx, t.groups, t.bound, work, random))
	}
}

// borrow solves the piece as if it had no capacity. That gives a bound and, if
// few relays are then overfull, a good start.
func (t *task) borrow(ctx context.Context, steps, work int, random *rand.Rand) {
	free := plainSystem(len(t.traffic), t.sets)
	cover := free.swapSearch(ctx, t.groups, 0, work, random)
	if 10*len(cover) < 9*t.bound {
		return
	}
	t.raise(free.lagrangianBound(ctx, len(cover), steps))
	var start []group
	for _, g := range cover {
		for _, bin := range t.pack(g.members) {
			start = append(start, group{newRelay, bin})
		}
	}
	t.offer(t.chainSearch(ctx, start, t.bound, work, random))
}

// solve gives the piece's program to a solver, and reports whether it finished.
func (t *task) solve(ctx context.Context, solver solvers.Solver, opt solvers.Options) (finished bool, err error) {
	if t.nonzeros() > solverNonzeros {
		return true, nil
	}
	f, upper := newForm(t.system), added(t.groups)
	trust := func(bound float64) {
		if !math.IsInf(bound, 1) {
			t.raise(min(upper, roundUp(bound)))
		}
	}
	opt.Start = f.encode(t.groups)
	opt.Progress = func(p solvers.Progress) { trust(min(p.Bound, p.Objective)) }
	solution, err := solver.Solve(ctx, &f.program, opt)
	if err != nil {
		return true, fmt.Errorf("solving the cover: %w", err)
	}
	if solution.Status != solvers.Optimal && solution.Status != solvers.Stopped {
		return true, fmt.Errorf("solving the cover: %s found no solution to a program that has one", solver.Info().Name)
	}
	if solution.Values != nil {
		t.offer(f.decode(solution.Values))
	}
	trust(solution.Bound)
	return solution.Status == solvers.Optimal, nil
}
