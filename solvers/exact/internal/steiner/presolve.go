package steiner

import (
	"context"
	"math"
	"math/rand/v2"
)

// presolve repeats dual ascent, a tree from the dual, and the reductions, while they gain.
// It returns an instance that has an optimal tree if any is cheaper than the incumbent.
func (s *solver) presolve(ctx context.Context) *instance {
	in := s.base
	local := newSearch(s.base, s.Seed)
	var rng *rand.Rand
	for idle := 0; idle < 2 && ctx.Err() == nil; {
		d := ascent{instance: in, reduced: in.costs(), rng: rng}
		bound := in.offset + d.run(ctx)
		s.raise(bound)
		if math.IsInf(bound, 1) || ctx.Err() != nil {
			break
		}
		s.fromDual(ctx, in, d.reduced, local)
		if ctx.Err() != nil {
			break
		}
		if s.graph.Limits != nil {
			break
		}
		before := len(in.head)
		if dead := in.tooDear(d.reduced, s.target()-bound); count(dead) > before/50 {
			in, _ = in.without(dead)
			in = in.reduce(ctx)
		}
		idle++
		if len(in.head) < before-before/10 {
			idle = 0
		}
		rng = local.rng
	}
	return in
}

// fromDual builds a tree on the arcs that an ascent has saturated, and improves it.
func (s *solver) fromDual(ctx context.Context, in *instance, reduced []float64, local *search) {
	dead := make([]bool, len(reduced))
	for a, cost := range reduced {
		dead[a] = cost > 0
	}
	saturated, _ := in.without(dead)
	first := newSearch(saturated, local.rng.Uint64())
	first.load(nil)
	if !first.complete(ctx) {
		return
	}
	s.polish(ctx, in.nodes(first.chosen(nil)), local, 1)
}

// polish offers a set of nodes, and then its best after so many moves for each.
func (s *solver) polish(ctx context.Context, nodes []int32, local *search, moves int) {
	s.offer(nodes)
	local.load(s.baseOptions(nodes))
	if local.complete(ctx) {
		local.improveInWindows(ctx, moves)
		s.offer(s.base.nodes(local.chosen(nil)))
	}
}
