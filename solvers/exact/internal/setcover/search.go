package setcover

import (
	"context"
	"math"
	"reflect"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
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
	if ctx.Err() != nil {
		return &search{reduction: &reduction{}}
	}
	for _, p := range x.pieces {
		slices.SortFunc(p.Sets, slices.Compare)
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

// advance runs stage k on the tasks that are open and have not had it, smallest first.
func (x *search) advance(ctx context.Context, k int, opt Options) error {
	var open []*task
	for _, t := range x.tasks {
		if t.stages <= k && t.open() {
			t.stages = k + 1
			open = append(open, t)
		}
	}
	slices.SortStableFunc(open, func(a, b *task) int { return len(a.Sets) - len(b.Sets) })
	return runStage(ctx, k, open, opt)
}

// size is the number of relays that groups adds, or the greatest int while some
// piece has no cover.
func (x *search) size() int {
	n := cover.Added(x.settled)
	for _, t := range x.tasks {
		if t.groups == nil {
			return math.MaxInt
		}
		n += cover.Added(t.groups)
	}
	return n
}

// release frees what the solver holds for x, which may be nil.
func (x *search) release() {
	if x != nil {
		for _, t := range x.tasks {
			t.countModel.release()
			t.columnGenerator.release()
		}
	}
}

// open reports whether x, which may be nil, has a task that more work could help.
func (x *search) open() bool { return x != nil && slices.ContainsFunc(x.tasks, (*task).open) }
