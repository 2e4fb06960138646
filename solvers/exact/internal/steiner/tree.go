package steiner

import (
	"context"
	"math"
	"sync"

	"github.com/relayplan/relayplan/internal/pqueue"
)

// mostWaiting limits the memory of the waiting branches, in units of four bytes. Beyond it the search goes depth first.
const mostWaiting = 100_000_000

// branch is a node of the branch and bound: a program, and a decision that is yet to be applied to it.
type branch struct {
	*program
	// bound holds for its solutions, and guess orders it among the others.
	bound, guess float64
	depth        int
	// option gets one more relay if take is set, and otherwise no more. It is none at the root.
	option int32
	take   bool
	// fraction is the parent's estimate of that relay, for the pseudo-costs.
	fraction float64
}

// tree hands out branches, lowest first, and knows the least bound of those not finished.
type tree struct {
	mu    sync.Mutex
	queue pqueue.Queue[*branch]
	// deep has the branches that did not fit in the queue, last in first out.
	deep []*branch
	// open has the bound of each branch that waits or is being solved.
	open    map[*branch]float64
	waiting int
	// abandoned is the least bound of what was neither solved nor pruned.
	abandoned float64
}

func newTree() *tree {
	t := &tree{open: map[*branch]float64{}, abandoned: math.Inf(1)}
	return t
}

// size is what a branch counts for. The constant keeps small ones few enough for update to read them all.
func (b *branch) size() int {
	return 20_000 + b.entries() + 3*len(b.head) + 4*len(b.options) + 10*len(b.rows)
}

func (t *tree) add(b *branch) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.open[b] = b.bound
	t.waiting += b.size()
	if t.waiting > mostWaiting {
		t.deep = append(t.deep, b)
	} else {
		t.queue.Push(b.guess, b)
	}
}

// next returns a branch, or nil if none waits. It also reports whether any is unfinished.
func (t *tree) next() (b *branch, unfinished bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	switch {
	case len(t.deep) > 0:
		last := len(t.deep) - 1
		b = t.deep[last]
		t.deep[last] = nil
		t.deep = t.deep[:last]
	case t.queue.Len() > 0:
		_, b = t.queue.Pop()
	default:
		return nil, len(t.open) > 0
	}
	t.waiting -= b.size()
	return b, true
}

// update records a branch's bound, which is +Inf once it is finished, and returns the bound of the whole tree.
func (t *tree) update(b *branch, bound float64) float64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.open[b] = bound
	if math.IsInf(bound, 1) {
		delete(t.open, b)
	}
	least := t.abandoned
	for _, bound := range t.open {
		least = min(least, bound)
	}
	return least
}

func (t *tree) abandon(bound float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.abandoned = min(t.abandoned, bound)
}

// branchAndCut solves a program on all threads. A thread with no branch to solve looks for plans.
func (s *solver) branchAndCut(ctx context.Context, p *program) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s.branches = newTree()
	s.branches.add(&branch{program: p, option: none, bound: s.bound})
	var group sync.WaitGroup
	for id := range max(1, s.Threads) {
		group.Go(func() {
			defer cancel()
			s.newWorker(id).run(ctx)
		})
	}
	group.Wait()
}
