package steiner

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// publish leaves a copy of a program for the threads that look for plans.
func (s *solver) publish(p *program) {
	q := *p
	q.x, q.rows = slices.Clone(p.x), slices.Clone(p.rows)
	q.vertexDual, q.optionDual = slices.Clone(p.vertexDual), slices.Clone(p.optionDual)
	s.latest.Store(&q)
}

// seek makes one attempt at a cheaper plan.
func (w *worker) seek(ctx context.Context) {
	p := w.latest.Load()
	before := w.scaler.work + w.local.work
	w.turn++
	switch {
	case w.graph.Limits != nil && p != nil:
		w.dive(ctx, p)
	case p == nil || w.turn%2 == 1:
		w.construct(ctx, p, movesEach)
	default:
		w.polish(ctx, w.incumbent(), w.local, movesEach)
	}
	w.searched += w.scaler.work + w.local.work - before
}

// round tries the plan that x suggests most directly.
func (w *worker) round(ctx context.Context, p *program) {
	if w.graph.Limits == nil {
		w.construct(ctx, p, 0)
		return
	}
	counts := make([]int32, len(p.options))
	for o, y := range p.usage() {
		counts[o] = max(p.least[o], int32(min(y+0.7, p.room[p.options[o].vertex])))
	}
	w.submit(ctx, w.judge, listed(counts))
}

// construct runs the shortest path heuristic, with each option cheaper the more that x uses it, and then local search.
func (w *worker) construct(ctx context.Context, p *program, moves int) {
	used := make([]float64, len(w.base.options))
	var start []int32
	if p != nil {
		start = w.baseOptions(p.paid)
		for o, y := range p.usage() {
			if node := p.options[o].node; node >= 0 && w.optionOf[node] != none {
				used[w.optionOf[node]] = min(y, 1)
				if y > 0.9 {
					start = append(start, w.optionOf[node])
				}
			}
		}
	}
	for _, o := range start {
		used[o] = 1
	}
	w.local.guide(func(o int32) float64 { return 1.02 - used[o] })
	w.local.noise = 0.1
	w.local.load(start)
	complete := w.local.complete(ctx)
	w.local.guide(func(o int32) float64 { return 1 - guideShare*used[o] })
	if complete {
		w.polish(ctx, w.base.nodes(w.local.chosen(nil)), w.local, moves)
	}
}

// dive takes the options that x uses most, solves again, and repeats until x is whole.
func (w *worker) dive(ctx context.Context, p *program) {
	b := &branch{program: w.take(p, nil), depth: 1}
	for ctx.Err() == nil && !w.exhausted() {
		for range diveRounds {
			w.advance(ctx, b)
			if b.bound > w.target() || math.IsInf(b.bound, 1) {
				return
			}
		}
		w.round(ctx, b.program)
		y := b.usage()
		var open []int32
		fractional := 0.0
		for o := range int32(len(y)) {
			y[o] -= float64(b.least[o])
			if w.undecided(b.program, o) && y[o] > 0.05 {
				open = append(open, o)
				if y[o] < 0.9 {
					fractional += y[o]
					y[o] *= 1 - 0.2*w.rng.Float64()
				}
			}
		}
		if len(open) == 0 {
			return
		}
		slices.SortFunc(open, func(a, b int32) int { return cmp.Compare(y[b], y[a]) })
		sure := 0
		for sure < len(open) && y[open[sure]] >= 0.9 {
			sure++
		}
		b.program = w.take(b.program, open[:min(len(open), sure+1+int(fractional*diveShare))])
	}
}
