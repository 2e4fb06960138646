package setcover

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/relayplan/relayplan/solvers"
)

// openingStages come before the rounds, which go on for as long as the caller likes.
const openingStages = 4

// timePerMember lengthens a round for each member of a region.
const timePerMember = 100 * time.Nanosecond

// workPerMove is about the work of one move of the local search.
const workPerMove = 2000

// openingPasses are the passes over a large task at each effort, as work for each member of a region.
var openingPasses = map[int][]int{1: {10, 40}, 10: {60}}

// runStage takes the open tasks through stage k. Stages come cheapest first.
func runStage(ctx context.Context, k int, tasks []*task, opt Options) error {
	switch k {
	case 0:
		return each(ctx, tasks, opt.Threads, func(ctx context.Context, t *task) error { t.start(ctx); return nil })
	case 1:
		return improveAll(ctx, tasks, opt, 1)
	case 2:
		return round(ctx, tasks, opt, time.Second/2, false)
	case 3:
		return improveAll(ctx, tasks, opt, 10)
	}
	if opt.Iterations > 0 {
		return iterate(ctx, tasks, opt)
	}
	length := time.Second
	for _, t := range tasks {
		length += time.Duration(t.size()) * timePerMember
	}
	if opt.Patience > Brief {
		length = time.Duration(float64(length) * math.Pow(2.5, float64(min(12, k-openingStages))))
	}
	opt.Seed += uint64(k)
	return round(ctx, tasks, opt, length, true)
}

// improveAll improves each task. A large one has its cover and its bound worked
// on side by side, and its bound only at the least effort.
func improveAll(ctx context.Context, tasks []*task, opt Options, effort int) error {
	var steps []func(context.Context)
	for _, t := range tasks {
		upper, lower := t.upper(), t.lower()
		if !t.large() {
			steps = append(steps, func(ctx context.Context) { t.improve(ctx, effort, opt.Seed) })
			continue
		}
		if effort == 1 {
			steps = append(steps, func(ctx context.Context) { t.boundLarge(ctx, upper) })
		}
		steps = append(steps, func(ctx context.Context) {
			random := rand.New(rand.NewPCG(opt.Seed, uint64(effort)))
			for _, work := range openingPasses[effort] {
				t.pass(ctx, lower, work, spareThreads(opt.Threads, len(steps)), random)
			}
		})
	}
	return each(ctx, steps, opt.Threads, func(ctx context.Context, step func(context.Context)) error { step(ctx); return nil })
}

// spareThreads is how many threads each search may use, when jobs run side by side and
// at most every other one is a search.
func spareThreads(threads, jobs int) int { return max(1, (threads-jobs/2)/((jobs+1)/2)) }

// iterate gives each task its share of some moves of the local search.
func iterate(ctx context.Context, tasks []*task, opt Options) error {
	size := 0
	for _, t := range tasks {
		size += t.size()
	}
	return each(ctx, tasks, opt.Threads, func(ctx context.Context, t *task) error {
		work := int(min(1e9, math.Ceil(float64(opt.Iterations)*workPerMove/float64(size))))
		t.pass(ctx, t.lower(), work, max(1, opt.Threads/len(tasks)), rand.New(rand.NewPCG(opt.Seed, 0)))
		return nil
	})
}

// round shares a length of time among the tasks, in proportion to their gaps.
// The solver works on each. If searching is set so does the local search, and where the
// solver is missing or cannot help, the Lagrangian bound and branch and bound take its place.
func round(ctx context.Context, tasks []*task, opt Options, length time.Duration, searching bool) error {
	type job struct {
		*task
		gap     int64
		proving bool
	}
	var jobs []job
	var waiting atomic.Int64
	for _, t := range tasks {
		for _, solver := range []bool{true, false} {
			if searching || solver && opt.Solver != nil && !t.large() {
				gap := int64(t.upper() - t.lower())
				jobs = append(jobs, job{t, gap, solver})
				waiting.Add(gap)
			}
		}
	}
	const leastTurn = 100 * time.Millisecond
	end := time.Now().Add(length)
	if deadline, ok := ctx.Deadline(); ok && deadline.Before(end.Add(length)) && searching {
		end = deadline
	}
	return each(ctx, jobs, opt.Threads, func(ctx context.Context, j job) error {
		share := min(1, float64(int64(opt.Threads)*j.gap)/float64(waiting.Add(-j.gap)+j.gap))
		if len(jobs) <= opt.Threads {
			share = 1
		}
		ctx, cancel := context.WithTimeout(ctx, max(leastTurn, time.Duration(share*float64(time.Until(end)))))
		defer cancel()
		j.onClose(cancel)
		if j.closed() {
			return nil
		}
		switch {
		case !j.proving:
			j.restartSearch(ctx, spareThreads(opt.Threads, len(jobs)), opt.Seed)
		case opt.Solver == nil || j.large():
			j.raise(j.lagrangianBound(ctx, &j.duals, j.upper(), math.MaxInt))
			if j.branchable() {
				j.branchAndBound(ctx, math.MaxInt)
			}
		default:
			if err := j.prove(ctx, opt.Solver, solvers.Options{Seed: opt.Seed}); err != nil {
				return fmt.Errorf("solving the cover: %w", err)
			}
		}
		return nil
	})
}

// each runs step on the items in parallel, until ctx ends or one fails.
func each[T any](ctx context.Context, items []T, threads int, step func(context.Context, T) error) error {
	workers, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(threads, len(items)) {
		workers.Go(func() error {
			for k := next.Add(1); int(k) <= len(items) && ctx.Err() == nil; k = next.Add(1) {
				if err := step(ctx, items[k-1]); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return workers.Wait()
}

// shareOf limits ctx to a share of its time, if it has a deadline.
func shareOf(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	deadline, ok := ctx.Deadline()
	if !ok || share >= 1 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
}
