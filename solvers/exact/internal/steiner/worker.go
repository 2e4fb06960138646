package steiner

import (
	"context"
	"math"
	"math/rand/v2"
)

// worker is one thread of the branch and cut.
type worker struct {
	*solver
	rng         *rand.Rand
	scaler      scaler
	separator   separator
	certificate certificate
	local       *search
	judge       Judge
	// searched is the work that went into finding plans, in the scaler's units, over turn attempts.
	searched int
	turn     int
}

func (s *solver) newWorker(id int) *worker {
	w := &worker{solver: s, rng: rand.New(rand.NewPCG(s.Seed, uint64(id)+2))}
	w.scaler.rng = w.rng
	w.local = newSearch(s.base, w.rng.Uint64())
	if s.graph.Limits != nil {
		w.judge = s.graph.Limits.Check()
	}
	return w
}

func (w *worker) run(ctx context.Context) {
	for solved := 0; ctx.Err() == nil && (w.MostBranches == 0 || solved < w.MostBranches); {
		b, unfinished := w.branches.next()
		switch {
		case !unfinished:
			return
		case b == nil:
			w.seek(ctx)
			continue
		}
		solved++
		if !w.solve(ctx, b) {
			return
		}
		w.raise(w.branches.update(b, math.Inf(1)))
	}
}

// solve prunes a branch or splits it, and reports whether it did.
func (w *worker) solve(ctx context.Context, b *branch) bool {
	if b.bound > w.target() {
		return true
	}
	parent := b.guess
	if b.option != none {
		b.program = w.decide(b.program, b.option, b.take)
	}
	for {
		open := w.tighten(ctx, b, func() {
			w.raise(w.branches.update(b, b.bound))
			if b.depth == 0 {
				w.publish(b.program)
			}
			if b.depth == 0 && w.Threads <= 1 && w.graph.Limits == nil && w.searchDue() {
				w.seek(ctx)
			}
		})
		if ctx.Err() != nil {
			return false
		}
		if b.depth > 0 {
			w.learn(b, min(b.guess, w.target()+b.unit/4)-parent)
		}
		if !open {
			return true
		}
		w.round(ctx, b.program)
		if b.depth == 0 || w.searchDue() {
			w.publish(b.program)
			w.seek(ctx)
		}
		if w.Effort == Root {
			return false
		}
		if b.bound > w.target() {
			return true
		}
		if !w.exclude(ctx, b) {
			break
		}
	}
	option, fraction := w.choose(b.program)
	if option == none {
		w.close(ctx, b)
		return ctx.Err() == nil
	}
	for _, take := range []bool{false, true} {
		w.branches.add(&branch{program: b.program, bound: b.bound, guess: b.guess, depth: b.depth + 1, option: option, take: take, fraction: fraction})
	}
	return true
}

// searchDue reports whether the search for plans has had less than its share.
func (w *worker) searchDue() bool { return float64(w.searched) < searchShare*float64(w.scaler.work) }

// tighten alternates the scaler and the separators until the bound prunes the branch,
// or stalls, which it reports. It calls each after every round.
func (w *worker) tighten(ctx context.Context, b *branch, each func()) (open bool) {
	window, stall := branchWindow, stallShare
	if b.depth == 0 {
		window = rootWindow
	}
	if b.depth == 0 && w.Effort == Full {
		stall = rootStallShare
	}
	var history []float64
	best := 0.0
	for rounds := 1; rounds <= mostRounds && ctx.Err() == nil && !w.exhausted(); rounds++ {
		bound, added := w.advance(ctx, b)
		target := w.target()
		if b.bound > target || math.IsInf(b.bound, 1) {
			b.guess = math.Inf(1)
			return false
		}
		each()
		if bound > best {
			best = bound
		}
		history = append(history, best)
		estimate := b.estimate()
		b.guess = max(b.bound, min(estimate, target))
		gap := min(target-best, 0.05*best+b.unit)
		if w.ties {
			gap = max(gap, b.unit)
		}
		if added == 0 && rounds > 1 && estimate < target && math.Abs(estimate-best) < closeShare*gap {
			break
		}
		if back := max(window, rounds/4); rounds > back && best-history[rounds-1-back] <= stall*gap {
			break
		}
	}
	return true
}

// advance makes one round: sweeps, the bound, new rows, and the reduced cost test. It
// returns that round's bound and the number of new rows.
func (w *worker) advance(ctx context.Context, b *branch) (bound float64, added int) {
	if b.stranded() {
		b.bound = math.Inf(1)
		return b.bound, 0
	}
	before := w.scaler.work
	w.scaler.round(ctx, b.program, proximalStep, min(sweepsEach, 10+len(b.head)/8))
	bound, reduced := w.certificate.certify(b.program)
	if bound > b.bound { // and not NaN
		b.bound = bound
	}
	target := w.target()
	if b.bound > target || math.IsInf(bound, 1) || ctx.Err() != nil {
		return bound, 0
	}
	b.dropIdle()
	added = b.ascend(ctx, reduced, keptDual, cutSlack, w.rng)
	if float64(added) < flowWhen*float64(b.sources())+1 {
		added += w.separator.separate(ctx, b.program, cutSlack, int(flowShare*float64(w.scaler.work-before)), w.rng)
	}
	if limits := w.graph.Limits; limits != nil {
		for _, resource := range limits.Resources {
			cuts := capacityCuts{program: b.program, Resource: resource, hosts: &w.allHosts, y: b.usage(), inside: newMarks(b.vertices())}
			added += cuts.separate(ctx, 1, w.rng)
			for range inflatedFlows {
				added += cuts.separate(ctx, 1+w.rng.Float64(), w.rng)
			}
		}
	}
	if target-bound < 8*b.unit {
		if dead := b.tooDear(reduced, target-bound); count(dead) > len(dead)/20 {
			b.program = w.shrink(b.program, dead)
		}
	}
	return bound, added
}

// shrink drops the dead arcs, and then the dominated ones if there are no limits.
func (w *worker) shrink(p *program, dead []bool) *program {
	p = p.without(dead)
	if w.graph.Limits == nil {
		if dead := p.dominated(); count(dead) > len(dead)/50 {
			p = p.without(dead)
		}
	}
	return p
}
