// Package exact proves lower bounds that hold in the whole plane, by branch and
// cut on cells that are refined where the gap lies. Solutions that survive are
// pulled onto real points, so it finds plans as well. docs/exact.md has the argument.
package exact

import (
	"context"
	"math"

	"github.com/relayplan/relayplan/internal/bitset"
	"github.com/relayplan/relayplan/internal/cells"
	"github.com/relayplan/relayplan/internal/network"
)

const (
	// mostSources and mostCells limit the problems that are attempted.
	mostSources = 1500
	mostCells   = 12000
	// mostAligned is the most cells with which rings are aligned to every device.
	mostAligned = 4000
)

// Options tune Prove.
type Options struct {
	// Threads is the number of goroutines to use; zero means one.
	Threads int
	// Cover is a lower bound on the added relays that serve sensors.
	Cover int
	// Proved, if set, is told of each better bound, and Found of each better plan.
	// They may be called at the same time.
	Proved func(bound int)
	Found  func(*network.Layout)
}

// Prove works to show that the routed problem p needs known.Layout's number of
// relays, given that it needs known.Bound. It returns the best plan and bound when
// they meet, when ctx ends, or when p is beyond it.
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
	most := r.p.Added(r.Layout) - 1
	raise := func() { r.raise(int(math.Ceil(min(root.bound, float64(most+1))))) }
	workers[0].relax(ctx, root, most, rootPatience, raise)
	raise()
	r.record.keep()
	for r.Bound <= most && ctx.Err() == nil {
		t := &tree{p: r.p, limit: r.Bound}
		r.record.begin()
		if !t.refute(ctx, root.clone(), workers) {
			if t.found != nil {
				if r.Layout = t.found; r.Found != nil {
					r.Found(t.found)
				}
			}
			return
		}
		r.record.succeed()
		r.raise(t.limit + 1)
	}
}

func (r *prover) raise(bound int) {
	if bound > r.Bound {
		if r.Bound = bound; r.Proved != nil {
			r.Proved(bound)
		}
	}
}

// firstGraph cuts the field into cells, or returns nil if there would be too many.
func firstGraph(p *network.Problem, fineness float64) *graph {
	field, ok := cells.NewField(p)
	if !ok || len(p.Fixed)+len(p.Sensors) > mostSources {
		return nil
	}
	if fineness == 0 {
		fineness = P[26]
	}
	tiles, ok := field.Tiling(cells.Grain{Across: fineness, Along: P[27], Aligned: true}, int(P[30]))
	for along := P[31]; !ok && along >= 1; along, fineness = along/2, fineness/math.Sqrt2 {
		tiles, ok = field.Tiling(cells.Grain{Across: fineness * P[32], Along: along}, mostCells)
	}
	if !ok {
		return nil
	}
	return newGraph(field, tiles)
}

// serving is the set of cells in range of a sensor.
func (g *graph) serving() bitset.Set {
	set := g.newSet()
	for _, v := range g.sources {
		if g.places[v].kind == sensor {
			g.next[v].AddTo(set)
		}
	}
	set.And(g.cells)
	return set
}
