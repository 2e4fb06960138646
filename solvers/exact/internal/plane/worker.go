package plane

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/bitset"
	"github.com/relayplan/relayplan/internal/network"
)

const (
	// Cuts are sought until so many rounds in a row have not raised the bound by leastGain.
	rootPatience, branchPatience, leastGain = 30, 12, 0.01
	// rebuildBelow is the share of live cells under which a node is rebuilt. Cuts that
	// are tightened around eliminated cells eliminate more, so it pays to do it early.
	rebuildBelow = 0.97
	// stepWork is the work of one step of a flow's search, as a record counts it.
	stepWork = 2
	// Cells are split down to finest hops for a whole solution, and to fine for others.
	finest, fine = 1e-6, 0.03
)

// worker is what one goroutine needs to work on nodes.
type worker struct {
	separator
	embedder embedder
	space    scratch
	trial    simplex
}

// work refines a node for as long as that raises its bound, and then branches.
func (w *worker) work(ctx context.Context, p *network.Problem, n *node, limit int) outcome {
	n.lp.scratch = &w.space
	before := -infiniteCost
	for w.relax(ctx, n, limit, branchPatience, nil) {
		whole := n.integral()
		if whole && p.OnSites {
			return w.decideOnSites(p, n)
		}
		if !p.OnSites && (whole || n.bound-before > (float64(limit)-n.bound)/8+leastGain/3) {
			fits, split := w.embedder.embed(p, n), bitset.Set(nil)
			if whole && fits {
				if l := w.embedder.layout(); l != nil {
					return outcome{found: l}
				}
			}
			if used := w.embedder.places[len(n.sources):]; whole {
				split = n.cellsToSplit(used, w.embedder.excessLengths(), finest, 0.5)
			} else if !fits {
				split = n.cellsToSplit(used, w.embedder.excessLengths(), fine, 0.5)
			}
			if split.Count() > 0 {
				before = n.bound
				n.rebuild(split)
				if p.Zones != nil && n.record == nil { // a record holds only cuts
					n.narrow(ctx, limit)
				}
				continue
			}
			if whole {
				return outcome{}
			}
		}
		var children []*node
		for _, r := range n.branch(limit, &w.trial) {
			child := n.clone()
			child.addRow(r)
			children = append(children, child)
		}
		return outcome{settled: true, children: children}
	}
	return outcome{settled: n.bound > float64(limit)}
}

// relax adds cuts until there are no more or they have stopped helping, and calls
// solved, if it is set, after each round. It reports whether the node is still open
// and has a solution.
func (w *worker) relax(ctx context.Context, n *node, limit, patience int, solved func()) bool {
	mark, idle, refactored := n.bound, 0, false
	for ctx.Err() == nil {
		if !n.solve(ctx, limit) {
			if n.bound > float64(limit) || refactored || ctx.Err() != nil {
				return false
			}
			refactored = true // rounding has spoilt the inverse
			n.rebuild(n.newSet())
			continue
		}
		n.record.spend(stepWork * (w.steps + w.embedder.steps))
		w.steps, w.embedder.steps = 0, 0
		if solved != nil {
			solved()
		}
		idle++
		if n.bound > mark+leastGain {
			mark, idle = n.bound, 0
		}
		crowded := len(n.lp.rows) > 300+6*len(n.lp.tight) && n.round%idleRounds == 0
		if crowded || float64(n.live.Count()) < rebuildBelow*float64(len(n.places)) {
			n.rebuild(n.newSet())
		} else if idle > patience && !n.integral() || w.separate(n) == 0 {
			return true
		}
	}
	return false
}

// cellsToSplit picks the cells to split, of those over least hops in size: the used ones
// with a share of the worst excess length, and their like nearby, to which the relays would
// otherwise just move.
func (n *node) cellsToSplit(used []int, excessLengths []float64, least, share float64) bitset.Set {
	split, hop := n.newSet(), n.field.Problem.Range
	worst, largest := slices.Max(append(excessLengths, 0)), 0.0
	var violating []int
	for k, v := range used {
		if excessLengths[k] >= worst*share || worst < finest*finest*hop {
			violating = append(violating, v)
			largest = max(largest, n.places[v].Size())
		}
	}
	for _, v := range violating {
		size := n.places[v].Size()
		if size <= max(least*hop, 0.3*largest) {
			continue
		}
		split.Add(v)
		for w := range n.next[v].All() {
			if n.lp.reduced[w] < 0.1 && n.places[w].Size() > 0.7*size && n.places[w].Within(&n.places[v].Sector, size) {
				split.Add(w)
			}
		}
	}
	return split
}
