package regions

import (
	"context"
	"slices"
)

// sweepWork limits SweepCover to this many neighbours looked at, for each disc.
const sweepWork = 100

// SweepCover makes a cover by a sweep line, without listing regions, in near linear time.
// It takes the discs smallest first and from left to right. For each that is still free it
// offers take the largest region of free discs on its circle, in that same order, and take
// returns the ones that it uses. It stops early if ctx ends or the discs are very dense,
// and reports whether it got to the end.
func (x *Index) SweepCover(ctx context.Context, take func(region []int32) []int32) bool {
	order := x.leftFirst()
	turn, rank := make([]int32, len(order)), make([]int32, len(order))
	for k, r := range order {
		turn[r], rank[x.ids[r]] = int32(k), r
	}
	s := &sweeper{index: x, skip: make([]bool, len(order))}
	for _, k := range order {
		if s.skip[k] {
			continue
		}
		if s.met > sweepWork*len(order) || ctx.Err() != nil {
			return false
		}
		region := s.deepest(int(k))
		slices.SortFunc(region, func(a, b int32) int { return int(turn[a] - turn[b]) })
		for i, r := range region {
			region[i] = x.ids[r]
		}
		for _, id := range take(region) {
			s.skip[rank[id]] = true
		}
	}
	return true
}
