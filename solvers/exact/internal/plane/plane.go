// Package plane proves lower bounds that hold in the whole plane, by branch and
// cut on cells that are refined where the gap lies. Solutions that survive are
// embedded at real points, so it finds plans as well. docs/internals/exact.md has the argument.
package plane

import (
	"context"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/relayplan/relayplan/internal/bitset"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
)

const (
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
	// mu guards Bound while several roots are at work.
	mu sync.Mutex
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
	most := r.p.Added(r.Layout) - 1
	root := r.bestRoot(ctx, g, workers, most)
	r.record.keep()
	for attempt := 0.0; root != nil && r.Bound <= most && ctx.Err() == nil; {
		t := &tree{p: r.p, limit: r.Bound, budget: int(firstBudget * math.Exp2(attempt))}
		r.record.begin()
		start := root.clone()
		_, start.variation = math.Modf(attempt * math.Sqrt2)
		if !t.refute(ctx, start, workers) {
			attempt++
			if t.budget < 0 && t.found == nil {
				continue
			}
			if t.found != nil {
				r.Layout = t.found
				if r.Found != nil {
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

// bestRoot relaxes g and, in a crowded field, the graph of its outer annulus as well. It
// returns the root with the higher bound, or nil if neither is open.
func (r *prover) bestRoot(ctx context.Context, g *graph, workers []*worker, most int) *node {
	core := coreRadius(r.p)
	if core <= 0 || r.record != nil { // a record is of one graph
		return r.root(ctx, g, workers[0], most)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	graphs := []*graph{annulusGraph(g.field, core), g}
	roots := make([]*node, len(graphs))
	var group errgroup.Group
	group.SetLimit(len(workers))
	for k, g := range graphs {
		if g == nil {
			continue
		}
		group.Go(func() error {
			roots[k] = r.root(ctx, g, workers[k%len(workers)], most)
			r.mu.Lock()
			defer r.mu.Unlock()
			if r.Bound > most {
				cancel()
			}
			return nil
		})
	}
	_ = group.Wait() // no root fails
	annulus, whole := roots[0], roots[1]
	if whole == nil || annulus != nil && annulus.bound > whole.bound {
		return annulus
	}
	return whole
}

// root raises the bound as far as it can on g without branching. It returns nil if
// that leaves nothing to branch on.
func (r *prover) root(ctx context.Context, g *graph, w *worker, most int) *node {
	n := newNode(g, &w.space, r.record)
	n.seed(ctx, r.Cover)
	for _, group := range r.Groups {
		n.addRow(newRow(n.serving(group.Sensors...), 1, float64(group.Relays), false))
	}
	raise := func() { r.raise(int(math.Ceil(min(n.bound, float64(most+1))))) }
	open := w.relax(ctx, n, most, rootPatience, raise)
	// Far from the plan, every limit to come shares the gain of finer cells.
	for gain := 1.0; open && !r.p.OnSites && gain > rootGain && n.bound < float64(most-2); {
		before := n.bound
		if w.embedder.embed(r.p, n) {
			break
		}
		n.rebuild(n.cellsToSplit(w.embedder.places[len(n.sources):], w.embedder.excessLengths(), fine, 0.1))
		open = w.relax(ctx, n, most, branchPatience, raise)
		gain = (gain + n.bound - before) / 2
	}
	raise()
	if !open {
		return nil
	}
	return n
}

func (r *prover) raise(bound int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if bound > r.Bound {
		r.Bound = bound
		if r.Proved != nil {
			r.Proved(bound)
		}
	}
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
