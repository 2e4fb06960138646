// Package regions finds the sets of discs that share a point, and their subsets
// that fit a capacity. A set is an ascending list of disc numbers.
//
// Discs are taken as they stand, so rounding decides whether two that barely
// touch meet. Callers widen them by their tolerance first.
package regions

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/relayplan/relayplan/internal/geom"
)

const (
	// batchSize neighbouring circles are swept and filtered together.
	batchSize = 128
	// batchMembers limits the memory of one batch's candidates.
	batchMembers = 1 << 23
	// baseWork and workPerDisc limit a complete search, in set members handled.
	baseWork    = 300_000_000
	workPerDisc = 4000
	// sampleDepth is how many sampled regions hold each disc, if they can.
	sampleDepth = 4
	// sampleMembers is about as many members as a sample's regions have in all.
	sampleMembers = 8_000_000
)

// Densest returns the densest regions: the sets of discs that share a point and
// lie in no other such set. The result does not depend on threads.
//
// If they are too many to list, or to list in two thirds of ctx's time, complete
// is false and the sets are a sample of large regions. The sample leaves discs
// out only if ctx has ended.
func (x *Index) Densest(ctx context.Context, threads int) (sets [][]int32, complete bool) {
	sets, complete = x.search(ctx, threads)
	if !complete && ctx.Err() == nil {
		sets = x.sample(ctx)
	}
	if !slices.IsSorted(x.ids) {
		for _, set := range sets {
			x.toIDs(set)
		}
	}
	return sets, complete
}

func (x *Index) search(ctx context.Context, threads int) ([][]int32, bool) {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/3*2)
		defer cancel()
	}
	n := len(x.discs)
	var spent, next atomic.Int64
	budget := baseWork + workPerDisc*int64(n)
	spend := func(work int) bool { return spent.Add(int64(work)) <= budget && ctx.Err() == nil }
	batches := make([][][]int32, (n+batchSize-1)/batchSize)
	work := func() {
		s, f := &sweeper{index: x}, newFilter(n)
		var arena []int32
		for b := int(next.Add(1) - 1); b < len(batches) && spend(0); b = int(next.Add(1) - 1) {
			var found [][]int32
			found, arena = s.candidates(b*batchSize, min(n, (b+1)*batchSize), arena[:0], spend)
			if len(arena) > batchMembers {
				spend(int(budget) + 1)
				return
			}
			batches[b] = f.maximal(found, spend)
			batches[b] = compact(batches[b])
		}
	}
	var workers sync.WaitGroup
	for range min(threads, len(batches)) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()
	if !spend(0) {
		return nil, false
	}
	return newFilter(n).maximal(slices.Concat(batches...), spend), spend(0)
}

// compact copies sets into one block of memory.
func compact(sets [][]int32) [][]int32 {
	block, copies := slices.Concat(sets...), make([][]int32, len(sets))
	for k, set := range sets {
		copies[k], block = block[:len(set):len(set)], block[len(set):]
	}
	return copies
}

// candidates lists the peaks of the circles of the given ranks, stored in arena.
func (s *sweeper) candidates(from, to int, arena []int32, spend func(int) bool) ([][]int32, []int32) {
	var ends []int
	for k := from; k < to && len(arena) <= batchMembers; k++ {
		before := len(arena)
		s.peaks(k, overHalfTurn, func() bool {
			arena = s.members(arena)
			ends = append(ends, len(arena))
			return len(arena) <= batchMembers
		})
		if !spend(len(arena) - before + 8*len(s.near)) {
			break
		}
	}
	sets, start := make([][]int32, len(ends)), 0
	for k, end := range ends {
		sets[k], start = arena[start:end], end
	}
	return sets, arena
}

// sample takes the deepest point on the circle of each disc that too few of the
// regions so far hold. Its work is near linear however dense the discs are.
func (x *Index) sample(ctx context.Context) [][]int32 {
	var sets [][]int32
	s, held := &sweeper{index: x}, make([]int32, len(x.discs))
	for depth := range int32(sampleDepth) {
		for k := range x.discs {
			if held[k] > depth {
				continue
			}
			if ctx.Err() != nil {
				return sets
			}
			set := s.deepest(k)
			for _, j := range set {
				held[j]++
			}
			sets = append(sets, set)
		}
	}
	return Maximal(ctx, len(x.discs), append(sets, x.atCentres(ctx)...))
}

// atCentres lists the discs that hold each of an even spread of centres, as
// close together as sampleMembers allows.
func (x *Index) atCentres(ctx context.Context) [][]int32 {
	var sets [][]int32
	spacing := min(0.5, max(0.04, math.Sqrt(3*float64(len(x.discs))/sampleMembers)))
	skip, members := make([]bool, len(x.discs)), 0
	for k, d := range x.discs {
		if skip[k] {
			continue
		}
		if members > 2*sampleMembers || ctx.Err() != nil {
			break
		}
		set := x.ranksMeeting(nil, geom.Disc{Centre: d.Centre})
		for _, j := range set {
			skip[j] = skip[j] || x.discs[j].Centre.Dist(d.Centre) <= spacing*x.discs[j].Radius
		}
		sets = append(sets, set)
		members += len(set)
	}
	return sets
}

func (s *sweeper) deepest(k int) (set []int32) {
	s.peaks(k, fullTurn, func() bool {
		if s.depth > len(set) {
			set = s.members(set[:0])
		}
		return true
	})
	return set
}
