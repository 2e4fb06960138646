package regions

import (
	"cmp"
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/buffer"
)

// Feasible returns the densest energy-feasible regions (DEFRs): the subsets of
// the densest regions that weigh at most capacity and have at most sensorLimit members,
// and which lie in no other such subset. weights has one entry a disc. It returns
// false if ctx ends, or if splitting the regions gives more than limit subsets.
func Feasible(ctx context.Context, densest [][]int32, weights []float64, capacity float64, sensorLimit, limit int) ([][]int32, bool) {
	k := knapsack{weights: weights, sensorLimit: sensorLimit, left: limit, steps: 200 * (limit + 1)}
	split := false
	for _, set := range densest {
		if Weight(set, weights) <= capacity && len(set) <= sensorLimit {
			k.found = append(k.found, set)
			continue
		}
		split = true
		if ctx.Err() != nil || !k.split(set, capacity) {
			return nil, false
		}
	}
	if !split {
		return densest, true
	}
	return Maximal(ctx, len(weights), k.found), ctx.Err() == nil
}

// Weight sums the weights of a set's members.
func Weight(set []int32, weights []float64) float64 {
	sum := 0.0
	for _, v := range set {
		sum += weights[v]
	}
	return sum
}

// knapsack lists the subsets of a set that fit and have no room for another member.
type knapsack struct {
	weights     []float64
	sensorLimit int
	left, steps int       // what remains of the limits on subsets and on work
	items       []int32   // heaviest first
	tail        []float64 // the weight of items[i:]
	taken       []int32
	found       [][]int32
}

func (k *knapsack) split(set []int32, capacity float64) bool {
	k.items = append(k.items[:0], set...)
	slices.SortStableFunc(k.items, func(a, b int32) int { return cmp.Compare(k.weights[b], k.weights[a]) })
	k.tail = buffer.Zeroed(k.tail, len(set)+1)
	for i, v := range slices.Backward(k.items) {
		k.tail[i] = k.tail[i+1] + k.weights[v]
	}
	return k.branch(0, capacity)
}

// branch decides items[i:], and takes them all as soon as they fit. The last
// item left out is then the lightest one, and it cannot fit beside them.
func (k *knapsack) branch(i int, room float64) bool {
	for ; k.tail[i] > room || len(k.taken)+len(k.items)-i > k.sensorLimit; i++ {
		k.steps--
		if k.steps < 0 {
			return false
		}
		w := k.weights[k.items[i]]
		if w <= room && len(k.taken) < k.sensorLimit {
			k.taken = append(k.taken, k.items[i])
			ok := k.branch(i+1, room-w)
			k.taken = k.taken[:len(k.taken)-1]
			if !ok {
				return false
			}
		}
	}
	set := slices.Concat(k.taken, k.items[i:])
	slices.Sort(set)
	k.found = append(k.found, set)
	k.left--
	k.steps -= len(set)
	return k.left >= 0
}
