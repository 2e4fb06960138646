package chains

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

// Far-to-near construction builds a new mesh by inserting the fixed relays in order of
// falling distance from the base, and anneals briefly after each.
const (
	inwardShare            = 0.75 // of the remaining budget that far-to-near construction may use
	inwardMoves            = 3000 // most moves after each relay that it takes in
	inwardTemperature      = 0.1  // its temperature
	temperatureAfterInward = 0.2  // the highest temperature after it
	inwardLead             = 2    // hops by which it runs ahead of that relay
	// The first relays have few ways to join, so their time rises over this share of all.
	inwardRamp = 0.4
	// spareCredit is the worth of spare capacity that the construction has yet to reach,
	// where relays still to come can fill it.
	spareCredit = 0.8
	// A share aimChance of its moves start within aimRadius hops of that relay, if
	// one of aimTries random nodes lies there.
	aimChance = 0.75
	aimRadius = 3.5
	aimTries  = 60
	// Its mix of moves, in place of tradeChance and rerouteChance.
	inwardTradeChance   = 0.1
	inwardRerouteChance = 0.94
	// pollEvery is how often it asks whether the search is done.
	pollEvery = 10 * time.Millisecond
)

// suitsInward reports whether the problem is of the kind on which far-to-near construction
// gains.
func (s *search) suitsInward() bool {
	p := s.best.p
	return p.Capacitated() && len(p.Sensors) == 0 && len(p.Fixed) >= manyNodes && len(p.Fixed) <= mostArea && s.best.relays >= manyRelays
}

// restartInward runs far-to-near construction on each worker, and goes on from the best
// result.
func (s *search) restartInward(ctx context.Context) {
	workers, moves, span := s.Threads, inwardMoves, time.Duration(0)
	if s.Iterations > 0 {
		workers = 2
		moves = min(moves, int(inwardShare*s.movesLeft(ctx))/workers/len(s.best.p.Fixed))
	} else if deadline, ok := ctx.Deadline(); ok {
		span = max(1, time.Duration(inwardShare*float64(time.Until(deadline))))
	}
	ctx, stop := s.watch(ctx)
	var group errgroup.Group
	group.SetLimit(s.Threads)
	built, made := make([]*mesh, workers), make([]int, workers)
	for k := range built {
		rng := rand.New(rand.NewPCG(s.rng.Uint64(), 0))
		group.Go(func() error {
			built[k], made[k] = constructInward(ctx, s.best, rng, moves, span)
			return nil
		})
	}
	_ = group.Wait() // no worker fails
	stop()
	for k, m := range built {
		s.moves += made[k]
		if m != nil && m.relays <= s.best.relays {
			s.best, s.startTemperature = m, temperatureAfterInward
		}
	}
}

// watch returns a context that ends when the search is done. Until stop returns,
// the caller must neither change s nor call s.Enough.
func (s *search) watch(ctx context.Context) (_ context.Context, stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var watcher sync.WaitGroup
	watcher.Go(func() {
		defer cancel()
		for !s.done(ctx) {
			select {
			case <-ctx.Done():
			case <-time.After(pollEvery):
			}
		}
	})
	return ctx, func() {
		cancel()
		watcher.Wait()
	}
}

// constructInward takes the fixed relays of old into a new mesh from far to near, with up
// to the given moves after each, and within span if that is positive. It returns
// the mesh, or nil if ctx ends, and the moves made.
func constructInward(ctx context.Context, old *mesh, rng *rand.Rand, moves int, span time.Duration) (m *mesh, made int) {
	m = emptyMesh(old.p, old.measures)
	var order []id
	for i := range old.p.Fixed {
		n := old.node(id(i + 1))
		order = append(order, m.addLike(&node{at: n.at, load: n.load, work: n.load, kind: pending}))
	}
	m.count()
	slices.SortStableFunc(order, func(a, b id) int { return cmp.Compare(m.node(b).at.Norm(), m.node(a).at.Norm()) })
	shares, total := make([]float64, len(order)), 0.0
	for k := range order {
		total += min(1, float64(k+1)/(inwardRamp*float64(len(order))))
		shares[k] = total
	}
	w, began := newAnnealer(m, rng), time.Now()
	for k, v := range order {
		if ctx.Err() != nil {
			return nil, made
		}
		w.insertFixed(v)
		due := time.Duration(float64(span) * shares[k] / total)
		for n := 0; n < moves && (span == 0 || time.Since(began) < due); n++ {
			w.stepInward()
			made++
		}
	}
	return m, made
}

// insertFixed connects the pending node v, and moves pendingRadius past it.
func (w *annealer) insertFixed(v id) {
	n := w.node(v)
	load := n.load
	n.kind, w.newest, w.pendingRadius = pinned, v, n.at.Norm()*w.perHop-inwardLead
	w.nodes.edit(v).excess = load
	if !w.reconnect() {
		w.rollBack()
		w.addChain(v, base, load)
	}
	w.commit(w.change())
}

// stepInward is step for far-to-near construction. It weighs the bias of every move, and
// does so again after polishing, which moves hops into and out of the chains that earn
// credit.
func (w *annealer) stepInward() {
	allowed := w.allowance(inwardTemperature)
	if w.chance(inwardTradeChance) {
		w.trade()
		w.decide(allowed - w.bias())
		return
	}
	if w.ruinAndRecreate(allowed, inwardRerouteChance) {
		if left := allowed - w.bias(); float64(w.change()) <= left+polishAllowance {
			w.polish(left)
			w.decide(allowed - w.bias())
			return
		}
	}
	w.rollBack()
}

// randomNode is where a move starts. In far-to-near construction, that is mostly near the
// newest relay.
func (w *annealer) randomNode() id {
	v := w.anyNode()
	if w.newest != base && w.chance(aimChance) {
		aim := w.node(w.newest).at
		for k := 0; k < aimTries && w.node(v).at.Dist(aim)*w.perHop > aimRadius; k++ {
			v = w.anyNode()
		}
	}
	return v
}
