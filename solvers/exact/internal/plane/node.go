package plane

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/bitset"
	"github.com/relayplan/relayplan/internal/geom"
)

const (
	// perturbation scales the cuts in the cells' costs. They favour cells with many
	// links, so that a relay moves to a finely cut area only when it must.
	perturbation = 1e-4
	// mostSeeds limits the cuts that a proof starts with.
	mostSeeds = 2000
	// idleRounds is how long a cut stays in the pool without being tight.
	idleRounds = 30
)

// node is one branch of a proof. It has its own cells, so that each branch is
// refined only where it needs to be.
type node struct {
	*cutter
	lp *simplex
	// used gives, for each row, the last round in which it was tight.
	used  []int
	round int
	// positions are the sources' positions.
	positions []geom.Point
	// bound is certified, for the plans that meet the node's rows.
	bound  float64
	record *record
	// variation, from 0 to 1, varies the arbitrary choices between attempts.
	variation float64
}

func newNode(g *graph, space *scratch, rec *record) *node {
	n := &node{record: rec}
	if rec != nil {
		rec.first = g
	}
	for _, v := range g.sources {
		n.positions = append(n.positions, g.places[v].Centre())
	}
	n.reset(g, space)
	return n
}

// reset gives the node a graph and a program without rows.
func (n *node) reset(g *graph, space *scratch) {
	live, cost := g.newSet(), make([]float64, len(g.places))
	for v := range g.places {
		live.Add(v)
		cost[v] = infiniteCost
		if g.cells.Has(v) {
			_, noise := math.Modf(float64(v) * (math.Phi + n.variation))
			cost[v] = 1 - perturbation*(noise+5*float64(g.next[v].Words.Count())/float64(len(g.places)))
		}
	}
	n.cutter, n.lp, n.used = newCutter(g, live), newSimplex(cost, nil, space), nil
}

func (n *node) clone() *node {
	c := *n
	c.cutter, c.lp, c.used = newCutter(n.graph, slices.Clone(n.live)), &simplex{}, slices.Clone(n.used)
	n.lp.copyTo(c.lp)
	return &c
}

func (n *node) addRow(r *row) {
	n.lp.add(r)
	n.used = append(n.used, n.round)
}

// addCut adds a cut unless it asks for nothing or is there already.
func (n *node) addCut(cutSet bitset.Set, count int) bool {
	hash := cutSet.Hash()
	if count <= 0 || slices.ContainsFunc(n.lp.rows, func(r *row) bool { return r.hash == hash && r.cut && r.count >= float64(count) }) {
		return false
	}
	n.addRow(newRow(cutSet, 1, float64(count), true))
	return true
}

// seed adds the cuts of the bands around the base, and those around each source.
// At least cover relays serve sensors.
func (n *node) seed(ctx context.Context, cover int) {
	if cover > 0 {
		n.addRow(newRow(n.serving(), 1, float64(cover), false))
	}
	region, cutSet := n.newSet(), n.newSet()
	for v := len(n.places) - 1; v >= 0 && !n.toBase.Has(v) && ctx.Err() == nil; v-- {
		region.Add(v)
		if v == 0 || n.places[v-1].Inner < n.places[v].Inner {
			n.surround(region, cutSet)
			n.addCut(cutSet, n.tighten(cutSet))
		}
	}
	for _, v := range n.sources {
		if ctx.Err() != nil || len(n.lp.rows) > mostSeeds {
			break
		}
		clear(region)
		region.Add(v)
		n.layers(region, cutSet, func(cutSet bitset.Set, count int) bool { return n.addCut(cutSet, count) })
	}
}

// solve solves the linear program, and eliminates by reduced-cost fixing the cells that no
// plan of at most limit relays can use. It reports whether the solution is optimal and
// within the limit.
func (n *node) solve(ctx context.Context, limit int) bool {
	optimal, before := false, n.lp.pivots
	for most := before + 2000 + 50*len(n.lp.rows); !optimal && n.lp.pivots < most && n.lp.objective <= cutoff(limit) && ctx.Err() == nil; {
		optimal = n.lp.solve(cutoff(limit), 50)
	}
	n.record.spend((1 + n.lp.pivots - before) * (len(n.places) + len(n.lp.tight)*len(n.lp.tight)/8))
	n.round++
	for _, tight := range n.lp.tight {
		n.used[tight.row] = n.round
	}
	usable := n.fresh
	copy(usable, n.live)
	usable.And(n.cells)
	bound, extra := n.lp.certify(usable, limit)
	var fixedToZero []int
	for v := range usable.All() {
		if bound+extra[v] > float64(limit) {
			fixedToZero = append(fixedToZero, v)
		}
	}
	if bound > n.bound || fixedToZero != nil {
		n.record.noteCuts(n)
	}
	n.bound = max(n.bound, bound)
	for _, v := range fixedToZero {
		n.live.Remove(v)
		n.lp.reduced[v] = infiniteCost
	}
	return optimal && n.bound <= float64(limit)
}

// cutoff is the objective past which a program is not worth solving further.
func cutoff(limit int) float64 { return float64(limit) + 1e-3 }

// rebuild drops the cells that are ruled out and the rows that have long been
// idle, halves the cells in split, and tightens the cuts to suit.
func (n *node) rebuild(split bitset.Set) {
	rows, used := n.lp.rows, n.used
	for _, r := range rows {
		if r.sign < 0 && r.count == 0 { // its set holds only cells
			for v := range r.set.All() {
				n.live.Remove(v)
			}
		}
	}
	n.record.noteSplits(n.graph, split)
	n.record.spend(len(rows) * len(n.places) / 2)
	g, childCells := n.refined(n.live, split)
	n.reset(g, n.lp.scratch)
	set := n.newSet()
	for i, r := range rows {
		if r.cut && n.round-used[i] > idleRounds {
			continue
		}
		clear(set)
		childCells.carry(r.set, set)
		if !r.cut {
			n.addRow(newRow(set, r.sign, r.count, false))
			continue
		}
		if n.addCut(set, n.tighten(set)) {
			n.used[len(n.used)-1] = used[i]
		}
	}
}

// integral reports whether the solution has a whole number of relays in each cell.
func (n *node) integral() bool {
	return !slices.ContainsFunc(n.lp.basic, func(b basicColumn) bool { return fraction(b.value) > 1e-5 })
}

// fraction is the distance to the nearest whole number.
func fraction(v float64) float64 { return math.Abs(v - math.Round(v)) }
