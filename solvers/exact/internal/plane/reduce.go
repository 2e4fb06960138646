package plane

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/bitset"
)

const (
	// narrow goes on while each round rules out leastDropped of the cells, and leaves at
	// most mostNarrowed.
	leastDropped = 0.1
	mostNarrowed = 10000
)

// narrow halves the largest cells, for as long as that rules many out.
func (n *node) narrow(ctx context.Context, limit int) {
	for ctx.Err() == nil {
		n.dropRemote(limit)
		left, largest, split := n.live.Count(), 0.0, n.newSet()
		if left > mostNarrowed || float64(left) > (1-leastDropped)*float64(len(n.places)) {
			return
		}
		for v := range n.live.All() {
			largest = max(largest, n.places[v].Size())
		}
		for v := range n.live.All() {
			if size := n.places[v].Size(); size > max(largest/2, finest*n.field.Problem.Range) {
				split.Add(v)
			}
		}
		n.rebuild(split)
	}
}

// dropRemote rules out the cells through which every path from a source to the base
// passes more than limit cells. A plan needs no relay that lies on no such path.
//
// In the open, the bands around the base do as much. On a detour no dual values do.
func (n *node) dropRemote(limit int) {
	sources, last := n.newSet(), slices.Clone(n.toBase)
	for _, v := range n.sources {
		sources.Add(v)
	}
	before, after := n.depths(sources, limit), n.depths(last, limit)
	for v := range n.cells.All() {
		if before[v]+after[v]-1 > limit {
			n.live.Remove(v)
			n.lp.reduced[v] = infiniteCost
		}
	}
}

// depths gives each place the fewest live cells on a path to it from one of start, both
// ends counted, or limit+1 if that is less. It spends start.
func (n *node) depths(start bitset.Set, limit int) []int {
	depth, unseen, reached := slices.Repeat([]int{limit + 1}, len(n.places)), slices.Clone(n.live), start
	visit := func(v, d int) {
		depth[v] = d
		unseen.Remove(v)
		n.next[v].AddTo(reached)
	}
	frontier := n.newSet()
	for d := 0; d < limit; d++ {
		for grown := true; grown; { // sources cost nothing
			grown = false
			for _, v := range n.sources {
				if reached.Has(v) && unseen.Has(v) {
					visit(v, d)
					grown = true
				}
			}
		}
		copy(frontier, reached)
		frontier.And(unseen)
		for v := range frontier.All() {
			visit(v, d+1)
		}
	}
	return depth
}
