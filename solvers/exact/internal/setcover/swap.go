package setcover

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
)

// sparseSet is a set of small numbers with constant-time changes and random access.
type sparseSet struct {
	items, place []int32
}

func newSparseSet(n int) sparseSet { return sparseSet{place: make([]int32, n)} }

func (b *sparseSet) add(v int32) {
	b.place[v] = int32(len(b.items))
	b.items = append(b.items, v)
}

func (b *sparseSet) remove(v int32) {
	last := b.items[len(b.items)-1]
	b.items[b.place[v]], b.place[last] = last, b.place[v]
	b.items = b.items[:len(b.items)-1]
}

func (b *sparseSet) any(random *rand.Rand) int32 { return b.items[random.IntN(len(b.items))] }

// swapper is a row-weighting local search for unicost set cover. It holds one region fewer
// than the incumbent and swaps regions, while uncovered members grow in weight.
type swapper struct {
	sets, holders [][]int32
	chosen, open  sparseSet
	count, owner  []int32 // a member's chosen regions: how many, and their exclusive or
	weight        []int64
	score         []int64 // the weight that adding a region gains, or dropping it loses
	changed       []int   // the step at which each region last moved
	step, work    int
	random        *rand.Rand
}

// swapSearch returns a cover of a plain system that is no larger than start. It
// stops at bound, or after about the given work.
func (s *system) swapSearch(ctx context.Context, start []group, bound, work int, random *rand.Rand) []group {
	w := newSwapper(s, random)
	for _, g := range start {
		if j := s.regionOf(w.holders, slices.Sorted(slices.Values(g.Members))); w.changed[j] == 0 {
			w.add(j)
		}
	}
	best, last := slices.Clone(w.chosen.items), int32(-1)
	for ; w.work < work && (w.step%256 != 0 || ctx.Err() == nil); w.step++ {
		if len(w.open.items) == 0 {
			best = append(best[:0], w.chosen.items...)
			if len(best) <= max(1, bound) {
				break
			}
			w.drop(w.bestToDrop(-1))
			continue
		}
		dropped := w.bestToDrop(last)
		w.drop(dropped)
		last = w.bestToAdd(w.open.any(random), dropped)
		w.add(last)
		w.raiseWeights()
	}
	groups, served := make([]group, len(best)), make([]bool, len(s.Traffic))
	for k, j := range best {
		groups[k] = group{Relay: cover.NewRelay, Members: cover.Claim(s.Sets[j], served)}
	}
	return slices.DeleteFunc(groups, func(g group) bool { return len(g.Members) == 0 })
}

func newSwapper(s *system, random *rand.Rand) *swapper {
	n, m := len(s.Traffic), len(s.Sets)
	w := &swapper{
		sets: s.Sets, holders: transpose(n, s.Sets), chosen: newSparseSet(m), open: sparseSet{cover.UpTo(n), cover.UpTo(n)},
		count: make([]int32, n), owner: make([]int32, n), weight: slices.Repeat([]int64{1}, n),
		score: make([]int64, m), changed: make([]int, m), step: 1, random: random,
	}
	for j, set := range s.Sets {
		w.score[j] = int64(len(set))
	}
	return w
}

func (w *swapper) add(j int32) {
	gain := w.score[j]
	for _, v := range w.sets[j] {
		switch w.count[v] {
		case 0:
			w.open.remove(v)
			w.shift(v, -w.weight[v])
		case 1:
			w.score[w.owner[v]] -= w.weight[v]
		}
		w.count[v]++
		w.owner[v] ^= j
	}
	w.chosen.add(j)
	w.score[j], w.changed[j] = gain, w.step
	w.work += len(w.sets[j])
}

func (w *swapper) drop(j int32) {
	w.score[j], w.changed[j] = 0, w.step
	for _, v := range w.sets[j] {
		w.count[v]--
		w.owner[v] ^= j
		switch w.count[v] {
		case 0:
			w.open.add(v)
			w.shift(v, w.weight[v])
		case 1:
			w.score[w.owner[v]] += w.weight[v]
		}
	}
	w.chosen.remove(j)
	w.work += len(w.sets[j])
}

// shift changes the score of each region of v.
func (w *swapper) shift(v int32, by int64) {
	for _, j := range w.holders[v] {
		w.score[j] += by
	}
	w.work += len(w.holders[v])
}

func (w *swapper) raiseWeights() {
	for _, v := range w.open.items {
		w.weight[v]++
		w.shift(v, 1)
	}
}

// bestToDrop is a chosen region of least loss, other than spared if there is a
// choice. In a large cover it is the best of a sample. Ties go to the oldest.
func (w *swapper) bestToDrop(spared int32) int32 {
	const sample = 128
	items := w.chosen.items
	first, best := w.random.IntN(len(items)), spared
	for k := range min(len(items), sample) {
		k += first
		if k >= len(items) {
			k -= len(items)
		}
		j := items[k]
		if j != spared && (best == spared || w.score[j] < w.score[best] || w.score[j] == w.score[best] && w.changed[j] < w.changed[best]) {
			best = j
		}
	}
	w.work += 2*min(len(items), sample) + 32
	return best
}

// bestToAdd is the region of v with most gain, other than barred if there is a choice.
func (w *swapper) bestToAdd(v, barred int32) int32 {
	best := barred
	for _, j := range w.holders[v] {
		if j != barred && (best == barred || w.score[j] > w.score[best] || w.score[j] == w.score[best] && w.changed[j] < w.changed[best]) {
			best = j
		}
	}
	return best
}
