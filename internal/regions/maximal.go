package regions

import (
	"context"
	"slices"
)

// Maximal returns the non-empty sets that lie in no other, once each, largest
// first. Sets are ascending lists of numbers below n. If ctx ends first, the
// sets not yet examined are all kept.
func Maximal(ctx context.Context, n int, sets [][]int32) [][]int32 {
	if ctx.Err() != nil {
		return largestFirst(sets)
	}
	return newFilter(n).maximal(sets, func(int) bool { return ctx.Err() == nil })
}

// Subset reports whether every member of a is in b. Both are ascending.
func Subset(a, b []int32) bool {
	spare, k := len(b)-len(a), 0
	if spare < 0 {
		return false
	}
	for _, v := range a {
		for ; b[k] != v; k++ {
			spare--
			if spare < 0 || b[k] > v {
				return false
			}
		}
		k++
	}
	return true
}

// signature has a bit for each member of a set, modulo its size.
type signature [4]uint64

func (a *signature) within(b *signature) bool {
	return a[0]&^b[0]|a[1]&^b[1]|a[2]&^b[2]|a[3]&^b[3] == 0
}

// filter is reusable memory for dropping dominated sets.
type filter struct {
	holders    [][]int32 // for each member, the kept sets that have it
	signatures []signature
	counts     []int32 // zero between calls
	arena      []int32
}

func newFilter(n int) *filter { return &filter{holders: make([][]int32, n), counts: make([]int32, n)} }

// reserve empties the holders of the sets' members, with room for all the sets.
func (f *filter) reserve(sets [][]int32) {
	var members []int32
	total := 0
	for _, set := range sets {
		total += len(set)
		for _, v := range set {
			f.counts[v]++
			if f.counts[v] == 1 {
				members = append(members, v)
			}
		}
	}
	f.arena, f.signatures = slices.Grow(f.arena[:0], total), slices.Grow(f.signatures[:0], len(sets))
	free := f.arena[:total]
	for _, v := range members {
		f.holders[v], free, f.counts[v] = free[:0:f.counts[v]], free[f.counts[v]:], 0
	}
}

// maximal compares each set only with the kept sets that hold its rarest
// member. It reports its work to spend, and stops comparing when that refuses.
func (f *filter) maximal(sets [][]int32, spend func(work int) bool) [][]int32 {
	var rest [][]int32
	sets, work := largestFirst(sets), 0
	f.reserve(sets)
	kept := sets[:0]
	for k, set := range sets {
		if work > 1<<16 {
			if !spend(work) {
				rest = sets[k:]
				break
			}
			work = 0
		}
		var sig signature
		rivals := f.holders[set[0]]
		for _, v := range set {
			sig[v>>6&3] |= 1 << (v & 63)
			if h := f.holders[v]; len(h) < len(rivals) {
				rivals = h
			}
		}
		work += len(set) + len(rivals)
		if slices.ContainsFunc(rivals, func(r int32) bool { return sig.within(&f.signatures[r]) && Subset(set, kept[r]) }) {
			continue
		}
		for _, v := range set {
			f.holders[v] = append(f.holders[v], int32(len(kept)))
		}
		kept, f.signatures = append(kept, set), append(f.signatures, sig)
	}
	return append(kept, rest...)
}

// largestFirst is a stable counting sort by size that drops empty sets.
func largestFirst(sets [][]int32) [][]int32 {
	largest := 0
	for _, set := range sets {
		largest = max(largest, len(set))
	}
	next := make([]int, largest+2)
	for _, set := range sets {
		next[largest-len(set)+1]++
	}
	for k := range largest {
		next[k+1] += next[k]
	}
	sorted := make([][]int32, next[largest])
	for _, set := range sets {
		if k := largest - len(set); len(set) > 0 {
			sorted[next[k]] = set
			next[k]++
		}
	}
	return sorted
}
