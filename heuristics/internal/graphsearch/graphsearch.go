// Package graphsearch finds plans on the link graph, for every mix of features, by ruin and
// recreate under simulated annealing. It proves nothing.
//
// Its state is a choice of relays. A move takes a few away, and each requirement then buys
// the cheapest path that mends it: a path within the hop limit, a second disjoint path, or an
// augmenting path for the traffic. Relays that have become needless are pruned.
package graphsearch

import (
	"context"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/stage"
)

// Searcher searches one graph. It may be used concurrently.
type Searcher struct{ instance *instance }

// New prepares to search a graph, in time linear in its size.
func New(g *sitegraph.Graph) *Searcher { return &Searcher{newInstance(g)} }

func (s *Searcher) walker(ctx context.Context, seed, stream uint64) *walker {
	w := newWalker(s.instance, rand.New(rand.NewPCG(seed, stream)))
	w.stopped = func() bool { return ctx.Err() != nil }
	w.hurried = w.stopped
	return w
}

// Construct returns a plan, or nil if it finds none. It starts from the relays of a draft,
// which may be nil, and may break any rule. Once ctx has ended it goes on for up to overtime,
// and soon stops looking for needless relays.
func (s *Searcher) Construct(ctx context.Context, draft *network.Layout, seed uint64, overtime time.Duration) *network.Layout {
	if s.instance.hopeless() {
		return nil
	}
	pruning, stopPruning := stage.Overtime(ctx, overtime/30)
	defer stopPruning()
	ctx, cancel := stage.Overtime(ctx, overtime)
	defer cancel()
	w := s.walker(ctx, seed, 0)
	w.hurried = func() bool { return pruning.Err() != nil }
	if !w.firstPlan(ctx, draft) {
		return nil
	}
	if !w.affordable() {
		return w.anneal(schedule{moves: leastMoves + movesPerRelay*len(w.added.items)}, func(*network.Layout) {})
	}
	l := w.layout()
	if w.budgeted() && draft == nil && !w.hurried() { // a larger plan, trimmed, takes longer but mostly serves more
		w.stopped = w.hurried
		if w.firstPlan(ctx, nil) && w.affordable() && w.p.Better(w.layout(), l) {
			return w.layout()
		}
	}
	return l
}

// Options tune Improve.
type Options struct {
	Seed    uint64
	Threads int
	// Iterations, if positive, ends the search after that many moves on one thread.
	Iterations int
	// Patient keeps the search going until ctx ends, even once it has stopped gaining.
	Patient bool
	// Improved, if set, is given better plans, one call at a time.
	Improved func(*network.Layout)
}

// Improve returns a plan no worse than start. That may be nil, and then so may the result.
func (s *Searcher) Improve(ctx context.Context, start *network.Layout, opt Options) *network.Layout {
	if s.instance.hopeless() {
		return start
	}
	r := &run{Options: opt, p: s.instance.p, best: start}
	threads := max(1, opt.Threads)
	if opt.Iterations > 0 {
		threads = 1
	}
	var group sync.WaitGroup
	for k := range threads {
		group.Go(func() { r.work(ctx, s.walker(ctx, opt.Seed, uint64(k+1))) })
	}
	group.Wait()
	return r.best
}
