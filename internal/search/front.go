package search

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	frontShare = 0.6  // of the remaining budget that a front may use
	frontMoves = 3000 // most moves after each relay that it takes in
	frontHeat  = 0.2  // its temperature, and the highest after it
	frontLead  = 2    // hops by which it runs ahead of that relay
	// spareCredit is the worth of spare capacity that the front has yet to reach,
	// where relays still to come can fill it.
	spareCredit = 0.8
)

// suitsFront reports whether the problem is of the kind on which a front gains.
func (s *search) suitsFront() bool {
	p := s.best.p
	return p.Capacitated() && len(p.Sensors) == 0 && len(p.Fixed) >= manyNodes && len(p.Fixed) <= mostArea && s.best.relays >= manyRelays
}

// rebuildInward builds a new mesh on each lane, and goes on from the best.
func (s *search) rebuildInward(ctx context.Context) {
	lanes, moves, span := s.Threads, frontMoves, time.Duration(0)
	if s.Iterations > 0 {
		lanes = 2
		moves = min(moves, int(frontShare*s.movesLeft(ctx))/lanes/len(s.best.p.Fixed))
	} else if deadline, ok := ctx.Deadline(); ok {
		span = max(1, time.Duration(frontShare*float64(time.Until(deadline))))
	}
	var group errgroup.Group
	group.SetLimit(s.Threads)
	built, made := make([]*mesh, lanes), make([]int, lanes)
	for k := range built {
		rng := rand.New(rand.NewPCG(s.rng.Uint64(), 0))
		group.Go(func() error {
			built[k], made[k] = advance(ctx, s.best, rng, moves, span)
			return nil
		})
	}
	_ = group.Wait() // no lane fails
	for k, m := range built {
		if s.moves += made[k]; m != nil && m.relays <= s.best.relays {
			s.best, s.heat = m, frontHeat
		}
	}
}

// advance takes the fixed relays of old into a new mesh from far to near, with up
// to the given moves after each, and within span if that is positive. It returns
// the mesh, or nil if ctx ends, and the moves made.
func advance(ctx context.Context, old *mesh, rng *rand.Rand, moves int, span time.Duration) (m *mesh, made int) {
	m = emptyMesh(old.p, old.measures)
	var order []id
	for i := range old.p.Fixed {
		n := old.node(id(i + 1))
		order = append(order, m.addLike(&node{at: n.at, load: n.load, work: n.load, kind: dormant}))
	}
	m.count()
	slices.SortStableFunc(order, func(a, b id) int { return cmp.Compare(m.node(b).at.Norm(), m.node(a).at.Norm()) })
	w, began := newWalker(m, rng), time.Now()
	for k, v := range order {
		if ctx.Err() != nil {
			return nil, made
		}
		w.wake(v)
		due := span / time.Duration(len(order)) * time.Duration(k+1)
		for n := 0; n < moves && (span == 0 || time.Since(began) < due); n++ {
			w.step(frontHeat)
			made++
		}
	}
	return m, made
}

// wake connects the dormant node v, and moves the front past it.
func (w *walker) wake(v id) {
	n := w.node(v)
	load := n.load
	n.kind, w.front = pinned, n.at.Norm()*w.perHop-frontLead
	if w.nodes.edit(v).excess = load; !w.reconnect() {
		w.rollBack()
		w.tie(v, base, load)
	}
	w.commit(w.change())
}
