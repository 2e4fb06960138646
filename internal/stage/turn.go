package stage

import (
	"context"
	"math"
	"time"

	"github.com/relayplan/relayplan/internal/network"
)

// Turn is one stage's run. Its methods may be called from several goroutines, and each
// gain that they record restarts the step's grace.
type Turn struct {
	*State
	Step

	doing string
	start time.Time
	timer *time.Timer
	stop  func()
}

// Offer makes l the incumbent if it is better, and reports whether it was.
// l is nil or a plan that keeps every rule of the problem. It must not be changed afterwards.
func (t *Turn) Offer(l *network.Layout) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.adopt(l) {
		return false
	}
	t.gained(t.Added())
	return true
}

// OfferDraft offers a plan of an easier problem, once it has been repaired.
func (t *Turn) OfferDraft(ctx context.Context, l *network.Layout) bool {
	switch {
	case t.Features == 0:
		return t.Offer(l)
	case t.Repair != nil:
		return t.Offer(t.Repair(ctx, l))
	}
	return false
}

// Improving tells of a better plan that the stage will offer when it ends.
func (t *Turn) Improving(added int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.gained(added)
}

// RaiseCount records a bound on the relays that any plan adds.
func (t *Turn) RaiseCount(relays int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if relays > t.Proof.Total {
		t.Proof.Total = relays
		t.gained(t.Added())
	}
}

// RaiseCost records a bound on the cost of any plan. +Inf says that there is none.
func (t *Turn) RaiseCost(cost float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if cost <= t.Proof.Cost {
		return
	}
	t.Proof.Cost = cost
	if !math.IsInf(cost, 1) {
		t.Proof.Total = max(t.Proof.Total, t.Problem.RelaysAt(cost))
	}
	t.gained(t.Added())
}

// RaiseLost records a bound on the weight that any plan within the budget leaves unserved.
func (t *Turn) RaiseLost(weight float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if weight > t.Proof.Lost {
		t.Proof.Lost = weight
		t.gained(t.Added())
	}
}

// Known returns the incumbent and the bound on the cost, for a goroutine that works beside others.
func (t *Turn) Known() (best *network.Layout, bound float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.Best, t.LeastCost()
}

// gained needs the lock.
func (t *Turn) gained(added int) {
	if t.timer != nil {
		t.timer.Reset(t.Grace + time.Since(t.start))
	}
	t.report(added)
	if t.Settled() {
		t.stop()
	}
}

func (t *Turn) report(added int) {
	if t.Progress != nil && t.doing != "" {
		t.Progress(t.doing, added, t.Proof.Total)
	}
}
