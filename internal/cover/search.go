package cover

import (
	"context"
	"reflect"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/relayplan/relayplan/solvers"
)

// search is a system in pieces, with a task for each.
type search struct {
	*reduction
	tasks []*task
}

// newSearch reduces s. Pieces that twin, if not nil, has too share their task with it.
func newSearch(ctx context.Context, s *system, twin *search) *search {
	known := map[int32]*task{}
	if twin != nil {
		for k, p := range twin.pieces {
			known[p.sensors[0][0]] = twin.tasks[k]
		}
	}
	x := &search{reduction: reduce(ctx, s)}
	for _, p := range x.pieces {
		slices.SortFunc(p.sets, slices.Compare)
		t := known[p.sensors[0][0]]
		if t == nil || !reflect.DeepEqual(t.system, p.system) {
			t = &task{system: p.system}
		}
		x.tasks = append(x.tasks, t)
	}
	return x
}

// groups is the best cover so far.
func (x *search) groups() []group {
	groups := slices.Clone(x.settled)
	for k, t := range x.tasks {
		for _, g := range t.groups {
			groups = append(groups, x.pieces[k].expand(g))
		}
	}
	return groups
}

// A stage takes the open tasks further. It returns when they have had their turn.
type stage func(ctx context.Context, tasks []*task) error

// stagesFor lists the stages, cheapest first.
func stagesFor(opt Options) []stage {
	local := func(step func(context.Context, *task)) stage {
		return func(ctx context.Context, tasks []*task) error {
			return each(ctx, tasks, opt.Threads, func(ctx context.Context, t *task) error { step(ctx, t); return nil })
		}
	}
	improve := func(effort int) stage {
		return local(func(ctx context.Context, t *task) { t.improve(ctx, effort, opt.Seed) })
	}
	stages := []stage{local(func(ctx context.Context, t *task) { t.start(ctx) }), improve(1), improve(10)}
	if opt.Solver == nil {
		return stages
	}
	return append(stages, func(ctx context.Context, tasks []*task) error { return solveAll(ctx, tasks, opt) })
}

// advance runs stage k on the tasks that are open and have not had it, smallest first.
func (x *search) advance(ctx context.Context, stages []stage, k int) error {
	var open []*task
	for _, t := range x.tasks {
		if t.stages <= k && !t.closed() {
			t.stages, open = k+1, append(open, t)
		}
	}
	slices.SortStableFunc(open, func(a, b *task) int { return len(a.sets) - len(b.sets) })
	return stages[k](ctx, open)
}

// each runs step on the tasks in parallel, until ctx ends or one fails.
func each(ctx context.Context, tasks []*task, threads int, step func(context.Context, *task) error) error {
	workers, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(threads, len(tasks)) {
		workers.Go(func() error {
			for k := next.Add(1); int(k) <= len(tasks) && ctx.Err() == nil; k = next.Add(1) {
				if err := step(ctx, tasks[k-1]); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return workers.Wait()
}

// solveAll gives each task an equal share of the time that is left, and goes
// round again with those that it had to stop.
func solveAll(ctx context.Context, tasks []*task, opt Options) error {
	const rounds = 8
	for round := 1; round <= rounds && len(tasks) > 0 && ctx.Err() == nil; round++ {
		var waiting atomic.Int64
		waiting.Store(int64(len(tasks)))
		settings := solvers.Options{Threads: max(1, opt.Threads/len(tasks)), Seed: opt.Seed}
		err := each(ctx, tasks, opt.Threads, func(ctx context.Context, t *task) (err error) {
			ctx, cancel := shareOf(ctx, float64(opt.Threads)/float64(waiting.Add(-1)+1))
			defer cancel()
			t.solved, err = t.solve(ctx, opt.Solver, settings)
			return err
		})
		if err != nil {
			return err
		}
		tasks = slices.DeleteFunc(tasks, func(t *task) bool { return t.solved || t.closed() })
	}
	return nil
}

// shareOf limits ctx to a share of its time, if it has a deadline.
func shareOf(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	deadline, ok := ctx.Deadline()
	if !ok || share >= 1 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
}

// needsMoreThan reports whether x has an open task that other does not share.
func (x *search) needsMoreThan(other *search) bool {
	shared := map[*task]bool{}
	for _, t := range other.tasks {
		shared[t] = true
	}
	return slices.ContainsFunc(x.tasks, func(t *task) bool { return !shared[t] && !t.closed() })
}
