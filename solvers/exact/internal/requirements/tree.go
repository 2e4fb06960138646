package requirements

import (
	"context"
	"math"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/pqueue"
	"github.com/relayplan/relayplan/internal/routing"
)

// mostOpen is the number of open nodes past which the search goes depth first, to keep its memory bounded.
const mostOpen = 200_000

// tree is a branch and bound for one objective. It takes the open node of least bound, and
// dives from there until a node is closed.
type tree struct {
	*relaxation
	goal   objective
	router *routing.Router
	// losing says that the goal is the weight lost. Otherwise no plan may lose more than mostLost.
	losing   bool
	mostLost float64
	value    func(*network.Layout) float64
	raise    func(Record, float64)

	open pqueue.Queue[*node]
	// stack has the open nodes that came when there were too many.
	stack []*node
	// undecided is the least bound of the sets of relays that routing could not settle.
	undecided float64
	creep     float64
	pseudo    pseudoCosts
	// tried is the last set of relays that was routed.
	tried []int32

	// These hold for one run.
	record Record
	opt    Options
	rounds int
	// cutoff is the value of the best plan, or +Inf.
	cutoff float64
}

// node is a box, given by how it differs from its parent's.
type node struct {
	parent *node
	limits []limit
	// bound is in the relaxation's units.
	bound float64
	// moved is how far its first limit moves that variable from the parent's solution, if that was fractional.
	moved float64
}

type limit struct{ variable, least, most int32 }

// run reports whether it has closed every node without a plan.
func (t *tree) run(ctx context.Context, record Record, opt Options) (none bool) {
	t.record = record
	t.opt = opt
	t.rounds = 0
	t.readCutoff()
	for t.open.Len()+len(t.stack) > 0 && !t.spent(ctx) {
		n := t.next()
		for n != nil && !t.spent(ctx) {
			t.report(n)
			n = t.visit(ctx, n)
			if opt.RootOnly {
				break
			}
		}
		if n != nil {
			t.open.Push(n.bound, n)
		}
		if opt.RootOnly {
			break
		}
	}
	return math.IsInf(t.report(nil), 1)
}

func (t *tree) spent(ctx context.Context) bool {
	return ctx.Err() != nil || t.opt.Rounds > 0 && t.rounds >= t.opt.Rounds
}

func (t *tree) next() *node {
	if last := len(t.stack) - 1; last >= 0 {
		n := t.stack[last]
		t.stack = t.stack[:last]
		return n
	}
	_, n := t.open.Pop()
	return n
}

func (t *tree) postpone(n *node) {
	if t.open.Len() < mostOpen {
		t.open.Push(n.bound, n)
	} else {
		t.stack = append(t.stack, n)
	}
}

func (t *tree) readCutoff() {
	t.cutoff = math.Inf(1)
	if best, _ := t.record.Known(); best != nil {
		t.cutoff = t.value(best)
	}
}

// report records and returns the least bound of the open nodes and the current one, which may be nil.
func (t *tree) report(current *node) float64 {
	least := t.undecided
	if current != nil {
		least = min(least, current.bound)
	}
	if t.open.Len() > 0 {
		bound, n := t.open.Pop()
		t.open.Push(bound, n)
		least = min(least, bound)
	}
	for _, n := range t.stack {
		least = min(least, n.bound)
	}
	bound := t.goal.roundUp(least)
	if bound >= t.cutoff*(1-1e-10) {
		bound = t.cutoff
	}
	if !math.IsInf(bound, 1) {
		t.raise(t.record, bound)
	}
	return bound
}

// closes reports whether no better plan has so high a bound.
func (t *tree) closes(bound float64) bool { return t.goal.roundUp(bound) >= t.cutoff*(1-1e-10) }

// visit bounds a node, and returns the child to visit next: the node itself if it was
// interrupted, or nil if it is closed.
func (t *tree) visit(ctx context.Context, n *node) *node {
	if t.closes(n.bound) || !t.enter(n) {
		return nil
	}
	if t.routeAll(ctx, n) {
		return nil
	}
	if ctx.Err() != nil {
		return n
	}
	before := n.bound
	open := t.cut(ctx, n)
	t.pseudo.learn(n, n.bound-before)
	if !open {
		return nil
	}
	t.routeRounded(ctx)
	switch {
	case t.closes(n.bound):
		return nil
	case t.spent(ctx) || t.opt.RootOnly:
		return n
	}
	first, second := t.branch(n)
	if first == nil { // the next visit routes the one set of relays that is left
		return n
	}
	t.postpone(second)
	return first
}

// enter sets the box to a node's, and reports whether its least values keep the sites' limits
// and the side row.
func (t *tree) enter(n *node) bool {
	copy(t.least, t.whole.least)
	copy(t.most, t.whole.most)
	for ; n != nil; n = n.parent {
		for _, c := range n.limits {
			t.least[c.variable] = max(t.least[c.variable], c.least)
			t.most[c.variable] = min(t.most[c.variable], c.most)
		}
	}
	for v := range t.least {
		if t.least[v] > t.most[v] {
			return false
		}
	}
	for _, r := range t.rows {
		if r.kept && !t.propagate(r) {
			return false
		}
	}
	return true
}

// propagate lowers the greatest values to what a row with negative weights leaves for them.
func (t *tree) propagate(r *row) bool {
	spare := -r.need
	for k, v := range r.variables {
		spare += r.weights[k] * float64(t.least[v])
	}
	spare -= 1e-12 * r.need
	if spare < 0 {
		return false
	}
	for k, v := range r.variables {
		if t.integer(v) {
			t.most[v] = int32(min(float64(t.most[v]), float64(t.least[v])+math.Floor(spare/-r.weights[k])))
		}
	}
	return true
}
