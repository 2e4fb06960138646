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
	"slices"
	"sync"
	"time"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/stage"
)

const (
	// The first round has movesPerRelay moves for each relay, and at least leastMoves.
	movesPerRelay, leastMoves = 30, 300
	// smallMesh is a number of relays below which most rounds start from a new construction.
	smallMesh = 150
	// idleRounds is how many rounds without a gain end a search that is not patient.
	idleRounds = 3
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
	if w.affordable() {
		return w.layout()
	}
	return w.anneal(schedule{moves: leastMoves + movesPerRelay*len(w.added.items), heat: 0.2}, func(*network.Layout) {})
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

// run is what the workers of one search share.
type run struct {
	Options
	p *network.Problem

	mu   sync.Mutex
	best *network.Layout
	// gains counts the improvements.
	gains int
	// donors has the nodes of the last rounds' results.
	donors [][]int32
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

func (r *run) offer(l *network.Layout) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.best != nil && !r.p.Better(l, r.best) {
		if !r.p.Better(r.best, l) { // the next round goes on from further along the plateau
			r.best = l
		}
		return
	}
	r.best = l
	r.gains++
	if r.Improved != nil {
		r.Improved(l)
	}
}

func (r *run) known() (best *network.Layout, gains int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.best, r.gains
}

// work anneals in rounds of growing length, each from the best plan or from a new construction.
func (r *run) work(ctx context.Context, w *walker) {
	deadline, limited := ctx.Deadline()
	spent, idle, perMove := 0, 0, time.Duration(0)
	for round := 0; ctx.Err() == nil && (r.Patient || idle < idleRounds) && (r.Iterations == 0 || spent < r.Iterations); round++ {
		best, gains := r.known()
		size := len(w.p.Sensors)
		if best != nil {
			size = w.p.Added(best)
		}
		plan := schedule{moves: max(leastMoves, movesPerRelay*size) << min(round, 1+round/8, 12), heat: float64(20) / 100}
		started := time.Now()
		if r.Iterations > 0 {
			plan.moves = min(plan.moves, r.Iterations-spent)
		} else if limited {
			plan.deadline = deadline
			if left := time.Until(deadline); r.Patient && 3*perMove*time.Duration(plan.moves) > left {
				plan.moves *= 4
			}
		}
		if w.restart(ctx, best, round) {
			r.learn(ctx, w, w.anneal(plan, r.offer), plan.moves)
		} else if best == nil && round >= 50 && !limited {
			return
		}
		spent += plan.moves
		perMove = time.Since(started) / time.Duration(plan.moves)
		idle++
		if _, now := r.known(); now > gains {
			idle = 0
		}
		if best != nil && size == 0 && w.p.Lost(best) <= w.unreachable {
			return
		}
	}
}

// learn makes the most of a round's result, which may be nil.
func (r *run) learn(ctx context.Context, w *walker, l *network.Layout, moves int) {
	if l == nil {
		return
	}
	nodes := w.nodesOf(l)
	if w.budgeted() && w.traffic != nil { // the routing check chooses better whom to serve
		router := routing.New(w.g)
		router.Effort /= 30
		if routed := router.Route(ctx, nodes).Layout; routed != nil {
			r.offer(routed)
		}
	}
	r.mu.Lock()
	donors := append(slices.Clone(r.donors[max(0, len(r.donors)-mostDonors+1):]), nodes)
	r.donors = donors
	best := r.best
	r.mu.Unlock()
	if len(donors) > 1 && 1 > 0 && w.resume(best) {
		w.recombine(donors, min(moves/10, 30*len(nodes)))
		if w.affordable() {
			r.offer(w.layout())
		}
	}
}

// restart sets the mesh up for a round, and reports whether it could.
func (w *walker) restart(ctx context.Context, best *network.Layout, round int) bool {
	w.drawStyle()
	if best == nil {
		return w.firstPlan(ctx, nil)
	}
	chance := 0.0
	switch size := len(best.Relays); {
	case size < smallMesh && (round > 0 || w.budgeted()):
		chance = 0.75
	case size < largeMesh && (round > 1 || w.budgeted()):
		chance = 0.35
	}
	if w.rng.Float64() < chance {
		w.constructions++
		w.reset()
		if w.construct() {
			return true
		}
	}
	return w.resume(best)
}

// resume makes the mesh a copy of a plan, and reports whether it could.
func (w *walker) resume(l *network.Layout) bool {
	w.load(l)
	return w.repair(infinity) && w.settle(-infinity)
}
