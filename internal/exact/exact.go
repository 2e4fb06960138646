// Package exact proves lower bounds that hold in the whole plane, by branch and
// cut on cells that are refined where the gap lies. Solutions that survive are
// pulled onto real points, so it finds plans as well. docs/exact.md has the argument.
package exact

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/bitset"
	"github.com/relayplan/relayplan/internal/bounds"
	"github.com/relayplan/relayplan/internal/cells"
	"github.com/relayplan/relayplan/internal/network"
)

const (
	// mostSources and mostCells limit the problems that are attempted.
	mostSources = 1500
	mostCells   = 12000
	// mostAligned is the most cells with which rings are aligned to every device.
	mostAligned = 4000
	// firstFineness is the least number of first cells in one hop around the base.
	firstFineness = 1.5
	// firstBudget is the number of nodes after which a tree is begun again, with other
	// choices and twice the budget: a few poor early choices can multiply its size.
	firstBudget = 400
	// rootGain is the running mean gain for which the root is refined once more.
	rootGain = 0.1
)

// Options tune Prove.
type Options struct {
	// Threads is the number of goroutines to use; zero means one.
	Threads int
	// Cover is a lower bound on the added relays that serve sensors.
	Cover int
	// Groups are such bounds for parts of the sensors.
	Groups []bounds.Group
	// Proved, if set, is told of each better bound, and Found of each better plan.
	// They may be called at the same time.
	Proved func(bound int)
	Found  func(*network.Layout)
}

// Prove works to show that the routed problem p needs known.Layout's number of
// relays, given that it needs known.Bound. It returns the best plan and bound when
// they meet, when ctx ends, or when p is beyond it. Its plans keep to p's sites and
// zones, but take every relay to have the greatest range and capacity.
func Prove(ctx context.Context, p *network.Problem, known network.Result, opt Options) network.Result {
	r := &prover{Options: opt, p: p, Result: known}
	r.run(ctx, 0)
	return r.Result
}

type prover struct {
	Options
	network.Result
	p *network.Problem
	// record, if set, keeps what the proof rests on.
	record *record
}

// run proves what it can, from cells of the given fineness, or its own choice if zero.
func (r *prover) run(ctx context.Context, fineness float64) {
	if r.Bound >= r.p.Added(r.Layout) {
		return
	}
	g := firstGraph(r.p, fineness)
	if g == nil || ctx.Err() != nil {
		return
	}
	workers := make([]*worker, max(1, r.Threads))
	for k := range workers {
		workers[k] = &worker{}
	}
	root := newNode(g, &workers[0].space, r.record)
	root.seed(ctx, r.Cover)
	for _, group := range r.Groups {
		root.addRow(newRow(root.serving(group.Sensors...), 1, float64(group.Relays), false))
	}
	most := r.p.Added(r.Layout) - 1
	raise := func() { r.raise(int(math.Ceil(min(root.bound, float64(most+1))))) }
	open := workers[0].relax(ctx, root, most, rootPatience, raise)
	// Far from the plan, every limit to come shares the gain of finer cells.
	for gain := 1.0; open && !r.p.OnSites && gain > rootGain && root.bound < float64(most-2); {
		before := root.bound
		if workers[0].puller.pull(r.p, root) {
			break
		}
		root.rebuild(root.blame(workers[0].puller.places[len(root.sources):], workers[0].puller.strain(), fine, 0.1))
		open = workers[0].relax(ctx, root, most, branchPatience, raise)
		gain = (gain + root.bound - before) / 2
	}
	raise()
	r.record.keep()
	for attempt := 0.0; open && r.Bound <= most && ctx.Err() == nil; {
		t := &tree{p: r.p, limit: r.Bound, budget: int(firstBudget * math.Exp2(attempt))}
		r.record.begin()
		start := root.clone()
		_, start.salt = math.Modf(attempt * math.Sqrt2)
		if !t.refute(ctx, start, workers) {
			if attempt++; t.budget < 0 && t.found == nil {
				continue
			}
			if t.found != nil {
				if r.Layout = t.found; r.Found != nil {
					r.Found(t.found)
				}
			}
			return
		}
		r.record.succeed()
		r.raise(t.limit + 1)
		attempt = 0
	}
}

func (r *prover) raise(bound int) {
	if bound > r.Bound {
		if r.Bound = bound; r.Proved != nil {
			r.Proved(bound)
		}
	}
}

// Attempts is false for a problem that has too many devices, or is too many hops wide.
func Attempts(p *network.Problem) bool {
	if len(p.Fixed)+len(p.Sensors) > mostSources {
		return false
	}
	_, ok := cells.NewField(p)
	return ok
}

// firstGraph cuts the field into cells, or returns nil if there would be too many.
func firstGraph(p *network.Problem, fineness float64) *graph {
	if !Attempts(p) {
		return nil
	}
	field, _ := cells.NewField(p)
	if fineness == 0 {
		fineness = firstFineness
	}
	tiles, ok := field.Tiling(cells.Grain{Across: fineness, Along: 1, Aligned: true}, mostAligned)
	if !ok {
		tiles, ok = field.Tiling(cells.Grain{Across: fineness / 2, Along: 2}, mostCells)
	}
	if !ok {
		return nil
	}
	return newGraph(field, tiles)
}

// serving is the set of cells in range of the given sensors, or if none is given, of any.
func (g *graph) serving(sensors ...int) bitset.Set {
	set := g.newSet()
	for _, v := range g.sources {
		if g.places[v].kind == sensor && (sensors == nil || slices.Contains(sensors, g.places[v].index)) {
			g.next[v].AddTo(set)
		}
	}
	set.And(g.cells)
	return set
}
