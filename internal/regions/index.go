package regions

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/relayplan/relayplan/internal/geom"
)

const fanout = 8

// Index finds the discs that meet a disc. It is a packed R-tree over the discs in
// Z order (Morton order), so unlike a grid it suits any mix of radii. Unlike geom.BoxTree,
// it returns discs in that order, which the sweeps rely on. Queries may run concurrently.
type Index struct {
	discs  []geom.Disc  // in Z order; a position here is a rank
	ids    []int32      // the caller's number for each rank
	levels [][]geom.Box // from the leaves up

	ordering sync.Once
	order    []int32 // see leftFirst
}

func boxOf(d geom.Disc) geom.Box {
	return geom.Box{Low: d.Centre, High: d.Centre}.Grown(d.Radius * (1 + 1e-12))
}

// NewIndex indexes discs under their positions in the slice.
func NewIndex(discs []geom.Disc) *Index {
	x := &Index{discs: make([]geom.Disc, len(discs)), ids: ZOrder(discs)}
	for rank, id := range x.ids {
		x.discs[rank] = discs[id]
	}
	level := enclose(len(discs), func(k int) geom.Box { return boxOf(x.discs[k]) })
	for x.levels = append(x.levels, level); len(level) > 1; x.levels = append(x.levels, level) {
		below := level
		level = enclose(len(below), func(k int) geom.Box { return below[k] })
	}
	return x
}

func enclose(n int, child func(int) geom.Box) []geom.Box {
	boxes := slices.Repeat([]geom.Box{geom.BoxOf()}, (n+fanout-1)/fanout)
	for k := range n {
		boxes[k/fanout] = boxes[k/fanout].Join(child(k))
	}
	return boxes
}

// ZOrder lists discs so that neighbours in the list tend to be close in the plane.
func ZOrder(discs []geom.Disc) []int32 {
	all := geom.BoxOf()
	for _, d := range discs {
		all = all.Join(boxOf(geom.Disc{Centre: d.Centre}))
	}
	side := max(all.High.X-all.Low.X, all.High.Y-all.Low.Y, math.SmallestNonzeroFloat64)
	keys := make([]keyed, len(discs))
	for i, d := range discs {
		keys[i] = keyed{major: spread((d.Centre.X-all.Low.X)/side)<<1 | spread((d.Centre.Y-all.Low.Y)/side), id: int32(i)}
	}
	return sortedIDs(keys)
}

// keyed carries its sort keys along, which spares a large sort most cache misses.
type keyed struct {
	major uint64
	minor float32
	id    int32
}

func sortedIDs(keys []keyed) []int32 {
	slices.SortFunc(keys, func(a, b keyed) int {
		switch {
		case a.major != b.major:
			return cmp.Compare(a.major, b.major)
		case a.minor < b.minor:
			return -1
		case a.minor > b.minor:
			return 1
		}
		return int(a.id - b.id)
	})
	ids := make([]int32, len(keys))
	for k, key := range keys {
		ids[k] = key.id
	}
	return ids
}

// spread puts the first 32 bits of a fraction in the even bits of a word.
func spread(fraction float64) uint64 {
	v := uint64(fraction * math.MaxUint32)
	v = (v | v<<16) & 0x0000FFFF0000FFFF
	v = (v | v<<8) & 0x00FF00FF00FF00FF
	v = (v | v<<4) & 0x0F0F0F0F0F0F0F0F
	v = (v | v<<2) & 0x3333333333333333
	return (v | v<<1) & 0x5555555555555555
}

// Meeting returns, in ascending order, the discs that share a point with d.
func (x *Index) Meeting(d geom.Disc) []int32 { return x.toIDs(x.ranksMeeting(nil, d)) }

// toIDs turns ranks into ascending ids, in place.
func (x *Index) toIDs(ranks []int32) []int32 {
	for k, rank := range ranks {
		ranks[k] = x.ids[rank]
	}
	slices.Sort(ranks)
	return ranks
}

// ranksMeeting appends the ranks of the discs that meet d, in ascending order.
func (x *Index) ranksMeeting(ranks []int32, d geom.Disc) []int32 {
	b := boxOf(d)
	return x.visit(ranks, d, &b, len(x.levels)-1, 0)
}

func (x *Index) visit(ranks []int32, d geom.Disc, q *geom.Box, level, first int) []int32 {
	if level < 0 {
		for k := first; k < min(first+fanout, len(x.discs)); k++ {
			if x.discs[k].Holds(d.Centre, d.Radius) {
				ranks = append(ranks, int32(k))
			}
		}
		return ranks
	}
	boxes := x.levels[level]
	for k := first; k < min(first+fanout, len(boxes)); k++ {
		if b := &boxes[k]; b.Meets(q) {
			ranks = x.visit(ranks, d, q, level-1, k*fanout)
		}
	}
	return ranks
}

// leftFirst lists the ranks by radius, then from left to right.
func (x *Index) leftFirst() []int32 {
	x.ordering.Do(func() {
		keys := make([]keyed, len(x.discs))
		for k, d := range x.discs {
			keys[k] = keyed{math.Float64bits(d.Radius), float32(d.Centre.X - x.discs[0].Centre.X), int32(k)}
		}
		x.order = sortedIDs(keys)
	})
	return x.order
}

// Apart picks discs of which no two meet, smallest first. No point lies in two
// of them, so their number bounds every cover from below.
func (x *Index) Apart() []int32 {
	order := x.leftFirst()
	var picked, near []int32
	met := make([]bool, len(order))
	for _, k := range order {
		if met[k] {
			continue
		}
		picked = append(picked, k)
		near = x.ranksMeeting(near[:0], x.discs[k])
		for _, j := range near {
			met[j] = true
		}
	}
	return x.toIDs(picked)
}
