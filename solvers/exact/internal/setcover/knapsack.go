package setcover

import (
	"cmp"
	"slices"
)

// knapsack chooses the sensors of one relay, given a dual value for each.
type knapsack struct {
	traffic, dual []float64
	items         []int32 // highest dual value per unit of traffic first
	taken         []int32
	limit         int // the most that may be taken, or zero
	steps         int // what is left of the limit on work
	// goal is the worth that a choice must exceed to be passed to found.
	goal  float64
	found func(worth float64)
}

func (k *knapsack) load(set []int32, dual []float64, free bool) {
	k.dual, k.items, k.taken = dual, k.items[:0], k.taken[:0]
	for _, v := range set {
		if free || dual[v] > 0 {
			k.items = append(k.items, v)
		}
	}
	perUnit := func(v int32) float64 { return (dual[v] + 1e-200) / k.traffic[v] }
	slices.SortFunc(k.items, func(a, b int32) int { return cmp.Compare(perUnit(b), perUnit(a)) })
}

// ceiling is Dantzig's bound: the most that items[i:] are worth in room, if one may be
// split.
func (k *knapsack) ceiling(i int, room float64) float64 {
	worth, left := 0.0, room
	for _, v := range k.items[i:] {
		t := k.traffic[v]
		if t > room {
			continue
		}
		if t > left {
			return worth + k.dual[v]*left/t
		}
		worth, left = worth+k.dual[v], left-t
	}
	return worth
}

// branch visits the choices from items[i:] that could exceed the goal. skipped
// is the least traffic that has been left out: a choice with room for it is not full.
func (k *knapsack) branch(i int, room, worth, skipped float64) {
	full := k.limit > 0 && len(k.taken) == k.limit
	for ; i < len(k.items) && !full; i++ {
		v := k.items[i]
		if k.traffic[v] > room {
			continue
		}
		k.steps--
		if k.steps < 0 || worth+k.ceiling(i, room) <= k.goal {
			return
		}
		k.taken = append(k.taken, v)
		k.branch(i+1, room-k.traffic[v], worth+k.dual[v], skipped)
		k.taken, skipped = k.taken[:len(k.taken)-1], min(skipped, k.traffic[v])
	}
	if worth > k.goal && (full || skipped > room) {
		k.found(worth)
	}
}

// best returns the most valuable choice from set that it finds, if that is worth more
// than goal, and a worth of at least goal that no choice exceeds.
func (k *knapsack) best(set []int32, dual []float64, room, goal float64) (choice []int32, most float64) {
	const tie = 1e-9
	total := 0.0
	for _, v := range set {
		total += dual[v]
	}
	if total <= goal {
		return nil, goal
	}
	k.load(set, dual, false)
	k.goal, k.steps = goal, 500+len(set)
	k.found = func(worth float64) {
		choice = append(choice[:0], k.taken...)
		k.goal = worth + tie
	}
	k.branch(0, room, 0, 2*room+1)
	if k.steps < 0 {
		return choice, max(k.goal, k.ceiling(0, room))
	}
	return choice, k.goal
}

// every lists the full choices from set that are worth more than goal, unless
// they are over limit.
func (k *knapsack) every(set []int32, dual []float64, room, goal float64, limit int) (choices [][]int32, ok bool) {
	k.load(set, dual, true)
	k.goal, k.steps = goal, 50*limit+len(set)
	k.found = func(float64) {
		choices = append(choices, slices.Sorted(slices.Values(k.taken)))
		if len(choices) > limit {
			k.steps = -1
		}
	}
	k.branch(0, room, 0, 2*room+1)
	return choices, k.steps >= 0
}
