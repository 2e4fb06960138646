package graphsearch

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
)

const (
	// The first round has movesPerRelay moves for each relay, and at least leastMoves.
	movesPerRelay, leastMoves = 30, 300
	// smallMesh is a number of relays below which most rounds start from a new construction.
	smallMesh = 150
	// idleRounds without a gain end a search that is not patient, and futileRounds one that has no plan and no deadline.
	idleRounds, futileRounds = 3, 50
)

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
		plan := schedule{moves: max(leastMoves, movesPerRelay*size) << min(round, 1+round/8, 12)}
		started := time.Now()
		if r.Iterations > 0 {
			plan.moves = min(plan.moves, r.Iterations-spent)
		} else if limited {
			plan.deadline = deadline
			if r.Patient && 3*perMove*time.Duration(plan.moves) > time.Until(deadline) { // the last round takes all that is left
				plan.moves *= 4
			}
		}
		if w.restart(ctx, best, round) {
			r.learn(ctx, w, w.anneal(plan, r.offer), plan.moves)
		} else if best == nil && round >= futileRounds && !limited {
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
	if len(donors) > 1 && w.resume(best) {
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
