package setcover

import (
	"cmp"
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/regions"
)

const (
	// nodeSteps is how many steps of the volume algorithm a node gets.
	nodeSteps = 40
	// branchMembers limits the memory of a path of nodes, each with its own copy of the regions.
	branchMembers = 20_000_000
)

// branchable reports whether branchAndBound suits t.
func (t *task) branchable() bool { return t.plain() && t.size()*t.upper() <= branchMembers }

// branchAndBound looks for a cover of a plain system that meets the bound, and raises the
// bound each time that there is none. It stops after about the given work.
func (t *task) branchAndBound(ctx context.Context, work int) {
	b := brancher{work: work}
	for !t.closed() {
		b.most = t.lower()
		switch b.visit(ctx, t.system, cover.UpTo(len(t.Traffic)), t.duals.dual) {
		case succeeded:
			t.offer(b.taken)
			return
		case exhausted:
			t.raise(b.most + 1)
		case interrupted:
			return
		}
	}
}

type outcome int

const (
	succeeded outcome = iota
	exhausted
	interrupted
)

// brancher is a depth-first search for a cover of at most a given size, with Lagrangian
// bounds and reduced-cost fixing.
type brancher struct {
	most, work int
	taken      []group
}

// visit extends taken by a cover of s. names gives the members' numbers at the root, and
// dual their values at the parent.
func (b *brancher) visit(ctx context.Context, s *system, names []int32, dual []float64) outcome {
	tooMany := b.most + 1 - len(b.taken)
	switch {
	case tooMany > 0 && len(names) == 0:
		return succeeded
	case tooMany <= 1:
		return exhausted
	}
	at := dualPoint{dual: dual}
	bound := s.lagrangianBound(ctx, &at, tooMany, nodeSteps)
	b.work -= nodeSteps * (s.size() + 10*len(names))
	switch {
	case bound >= tooMany:
		return exhausted
	case b.work < 0 || ctx.Err() != nil:
		return interrupted
	}
	reducedCost := func(set []int32) float64 { return 1 - regions.Weight(set, at.dual) }
	sets := slices.DeleteFunc(slices.Clone(s.Sets), func(set []int32) bool { return roundUp(at.value+reducedCost(set)) >= tooMany })
	choices := slices.MinFunc(transpose(len(names), sets), func(a, b []int32) int { return len(a) - len(b) })
	slices.SortStableFunc(choices, func(i, j int32) int { return cmp.Compare(reducedCost(sets[i]), reducedCost(sets[j])) })
	for _, j := range choices {
		chosen := sets[j]
		sets[j] = nil // later branches do without it
		b.taken = append(b.taken, renumbered(group{Relay: cover.NewRelay, Members: chosen}, names))
		rest, restNames, restDual := remainder(ctx, sets, chosen, names, at.dual)
		if result := b.visit(ctx, rest, restNames, restDual); result != exhausted {
			return result
		}
		b.taken = b.taken[:len(b.taken)-1]
	}
	return exhausted
}

// remainder is the set cover of the members that are not in chosen, with their names and dual values.
func remainder(ctx context.Context, sets [][]int32, chosen, names []int32, dual []float64) (rest *system, restNames []int32, restDual []float64) {
	place := make([]int32, len(names))
	for _, v := range chosen {
		place[v] = -1
	}
	for v, name := range names {
		if place[v] == 0 {
			place[v] = int32(len(restNames))
			restNames = append(restNames, name)
			restDual = append(restDual, dual[v])
		}
	}
	arena, restSets := make([]int32, 0, (&system{Sets: sets}).size()), make([][]int32, len(sets))
	for j, set := range sets {
		first := len(arena)
		for _, v := range set {
			if place[v] >= 0 {
				arena = append(arena, place[v])
			}
		}
		restSets[j] = arena[first:]
	}
	return plainSystem(make([]geom.Point, len(restNames)), regions.Maximal(ctx, len(restNames), restSets)), restNames, restDual
}
