package exact

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/relayplan/relayplan/internal/bitset"
	"github.com/relayplan/relayplan/internal/network"
)

// finest is the size, in hops, under which a cell is not split.
const finest = 1e-6

const rootPatience = 30

// tree tries to refute that some plan has at most limit relays.
type tree struct {
	p     *network.Problem
	limit int

	mu      sync.Mutex
	changed sync.Cond
	open    []*node
	busy    int
	// failed says that some branch could not be refuted.
	failed bool
	// found is a plan within the limit.
	found *network.Layout
}

// worker is what one goroutine needs to work on nodes.
type worker struct {
	separator
	puller puller
	space  scratch
	trial  simplex
}

// refute reports whether it has refuted every branch under root.
func (t *tree) refute(ctx context.Context, root *node, workers []*worker) bool {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	t.changed.L, t.open = &t.mu, []*node{root}
	var group sync.WaitGroup
	for _, w := range workers {
		group.Go(func() {
			for n := t.take(); n != nil; n = t.take() {
				result := t.work(ctx, w, n)
				if result.found != nil {
					cancel()
				}
				t.give(result, ctx.Err() != nil)
			}
		})
	}
	group.Wait()
	return !t.failed
}

// take waits for an open node. It returns nil when there will be no more.
func (t *tree) take() *node {
	t.mu.Lock()
	defer t.mu.Unlock()
	for len(t.open) == 0 {
		if t.busy == 0 {
			return nil
		}
		t.changed.Wait()
	}
	n := t.open[len(t.open)-1]
	t.open, t.busy = t.open[:len(t.open)-1], t.busy+1
	return n
}

// outcome is what became of a node.
type outcome struct {
	// settled says that the node is refuted if its children are.
	settled  bool
	children []*node
	found    *network.Layout
}

func (t *tree) give(o outcome, stop bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.open, t.busy, t.failed = append(t.open, o.children...), t.busy-1, t.failed || !o.settled
	t.found = cmp.Or(t.found, o.found)
	if stop && len(t.open) > 0 {
		t.open, t.failed = nil, true
	}
	t.changed.Broadcast()
}

// work refines a node for as long as that raises its bound, and then branches.
func (t *tree) work(ctx context.Context, w *worker, n *node) outcome {
	Stat[5]++
	Stat[6] += len(n.places)
	n.lp.scratch = &w.space
	before := -barred
	for w.relax(ctx, n, t.limit, int(P[20]), nil) {
		whole := n.integral()
		if whole {
			Stat[14]++
			if l := w.puller.pull(t.p, n); l != nil {
				return outcome{found: l}
			}
		}
		if whole || n.bound-before > P[17]*(float64(t.limit)-n.bound) {
			if split := n.coarse(t.limit, whole); split.Count() > 0 {
				before = n.bound
				n.rebuild(split)
				continue
			}
			if whole {
				return outcome{}
			}
		}
		var children []*node
		for _, r := range n.branch(t.limit, &w.trial) {
			child := n.clone()
			child.addRow(r)
			children = append(children, child)
		}
		return outcome{settled: true, children: children}
	}
	return outcome{settled: n.bound > float64(t.limit)}
}

// relax adds cuts until there are no more or they have stopped helping. It
// reports whether the node is still open and has a solution.
func (w *worker) relax(ctx context.Context, n *node, limit, patience int, solved func()) bool {
	mark, idle, troubled := n.bound, 0, false
	for ctx.Err() == nil {
		if !n.solve(ctx, limit) {
			if n.bound > float64(limit) || troubled || ctx.Err() != nil {
				return false
			}
			Stat[13]++
			troubled = true // rounding has spoilt the inverse
			n.rebuild(n.newSet())
			continue
		}
		if solved != nil {
			solved()
		}
		if idle++; n.bound > mark+P[18] {
			mark, idle = n.bound, 0
		}
		if float64(n.live.Count()) < P[19]*float64(len(n.places)) || len(n.lp.rows) > int(P[25])+6*len(n.lp.tight) && n.round%20 == 0 {
			n.rebuild(n.newSet())
			continue
		}
		Stat[7]++
		if idle > patience && !n.integral() || w.separate(n) == 0 {
			return true
		}
	}
	return false
}

// coarse picks the cells to split: those that the solution uses, and the largest
// of those that it could use at little cost.
func (n *node) coarse(limit int, whole bool) bitset.Set {
	split, hop := n.newSet(), n.field.Problem.Range
	largest := 0.0
	for _, b := range n.lp.basic {
		if b.value > 1e-5 {
			largest = max(largest, n.places[b.column].Size())
		}
	}
	least := max(finest*hop, largest*P[21])
	if !whole {
		least = max(least, P[24]*hop)
	}
	var near []int
	for v := range n.live.All() {
		if n.cells.Has(v) && n.places[v].Size() > least && n.lp.reduced[v] < P[22] {
			near = append(near, v)
		}
	}
	slices.SortStableFunc(near, func(a, b int) int {
		return cmp.Compare((n.lp.reduced[a]+0.02)/n.places[a].Size(), (n.lp.reduced[b]+0.02)/n.places[b].Size())
	})
	for _, v := range near[:min(len(near), int(P[23]))] {
		split.Add(v)
	}
	for _, b := range n.lp.basic {
		if b.value > 1e-5 && n.places[b.column].Size() > least {
			split.Add(b.column)
		}
	}
	return split
}
