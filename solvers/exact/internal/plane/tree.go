package plane

import (
	"cmp"
	"context"
	"sync"

	"github.com/relayplan/relayplan/internal/network"
)

// tree tries to refute that some plan has at most limit relays.
type tree struct {
	p     *network.Problem
	limit int
	// budget is the number of nodes that may still be opened.
	budget int

	mu      sync.Mutex
	changed sync.Cond
	open    []*node
	busy    int
	// failed says that some branch could not be refuted.
	failed bool
	// found is a plan within the limit.
	found *network.Layout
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
				result := w.work(ctx, t.p, n, t.limit)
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
	t.open = t.open[:len(t.open)-1]
	t.busy++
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
	t.open = append(t.open, o.children...)
	t.busy--
	t.failed = t.failed || !o.settled
	t.found = cmp.Or(t.found, o.found)
	t.budget--
	if (stop || t.budget < 0) && len(t.open) > 0 {
		t.open = nil
		t.failed = true
	}
	t.changed.Broadcast()
}
