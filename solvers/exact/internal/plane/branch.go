package plane

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/bitset"
	"github.com/relayplan/relayplan/internal/geom"
)

// trials is how many candidates of each family strong branching tries, each for trialPivots.
var trials = [...]int{4, 4, 3, 3, 0}

const trialPivots = 20

// branchSet is a set of cells that holds a fractional number of relays. Branching on
// a single cell would only move its relay next door.
type branchSet struct {
	fill     func(set bitset.Set)
	sum      float64
	priority float64
	family   int
}

// branchSets lists sets to branch on: the cuts with slack, discs around the relays,
// all that lies beyond a relay, and as a last resort single cells. No two hold the same relays.
func (n *node) branchSets() []branchSet {
	var used []basicColumn
	for _, b := range n.lp.basic {
		if b.value > 1e-5 {
			used = append(used, b)
		}
	}
	centres := make([]geom.Point, len(n.places))
	for v := range n.live.All() {
		centres[v] = n.places[v].Centre()
	}
	var all []branchSet
	seen, held := map[uint64]bool{}, bitset.New(len(used))
	offer := func(family int, holds func(v int) bool) {
		clear(held)
		sum := 0.0
		for k, b := range used {
			if holds(b.column) {
				held.Add(k)
				sum += b.value
			}
		}
		if key := held.Hash(); fraction(sum) > 1e-5 && !seen[key] {
			seen[key] = true
			all = append(all, branchSet{func(set bitset.Set) {
				for v := range n.live.All() {
					if n.cells.Has(v) && holds(v) {
						set.Add(v)
					}
				}
			}, sum, fraction(sum) - sum/16, family})
		}
	}
	for _, r := range n.lp.rows {
		offer(0, r.set.Has)
	}
	wide := (0.6 + n.variation/5) * n.field.Problem.Range
	for k, radius := range []float64{wide, wide / 2} {
		for _, b := range used {
			offer(1+k, func(v int) bool { return centres[v].Dist2(centres[b.column]) <= radius*radius })
		}
	}
	for _, b := range used {
		offer(3, func(v int) bool { return n.places[v].Inner >= n.places[b.column].Inner })
	}
	for _, b := range used {
		offer(4, func(v int) bool { return v == b.column })
	}
	slices.SortStableFunc(all, func(a, b branchSet) int { return cmp.Compare(b.priority, a.priority) })
	return all
}

// branch is strong branching with the product score: it tries several sets for a few
// pivots each, and returns the two rows of the one that raises both sides most, with the
// more promising side last.
func (n *node) branch(limit int, trial *simplex) (best [2]*row) {
	bestScore, set := -1.0, n.newSet()
	var tried [len(trials)]int
	room := cutoff(limit) - n.lp.objective
	for _, c := range n.branchSets() {
		tried[c.family]++
		if tried[c.family] > trials[c.family] && bestScore >= 0 {
			continue
		}
		clear(set)
		c.fill(set)
		more := newRow(set, 1, math.Ceil(c.sum), false)
		fewer := *more
		fewer.sign, fewer.count = -1, math.Floor(c.sum)
		sides := [2]*row{more, &fewer}
		var gains [2]float64
		for k, r := range sides {
			n.lp.copyTo(trial)
			trial.add(r)
			trial.solve(cutoff(limit), trialPivots)
			gains[k] = min(room, trial.objective-n.lp.objective)
		}
		if gains[0] < gains[1] {
			sides[0], sides[1] = sides[1], sides[0]
		}
		if score := (gains[0] + 0.005) * (gains[1] + 0.005); best[0] == nil || score > bestScore {
			best, bestScore = sides, score
		}
	}
	return best
}
