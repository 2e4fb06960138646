// Package margin strengthens the weakest links of a plan, at no cost and within every rule.
//
// A hop's strain is the share of the sender's range that it uses. A margin of m decibels counts
// as the share 10^(-m/20), which would leave as much in free space. Of two plans, the stronger
// has the lesser strains when both are compared from the greatest down.
package margin

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
)

// rounds is how often routes and places are improved in turn.
const rounds = 2

// Strengthen returns a plan of the same cost and weight, whose weakest hop is no weaker and whose
// first battery lasts no less. It leaves l as it is. g is the problem's graph on sites, or else nil.
// When ctx ends it returns the best so far.
func Strengthen(ctx context.Context, f *network.Frame, g *sitegraph.Graph, l *network.Layout, seed uint64) *network.Layout {
	t := newTask(f, l)
	if g != nil {
		tightened := *g
		tightened.Problem = t.p
		t.g = &tightened
	}
	best := t.alternate(ctx, l)
	if g != nil {
		if found := t.raiseThreshold(ctx, best, seed); found != best {
			best = t.alternate(ctx, found)
		}
	}
	if f.DiesSooner(best, l) {
		return l
	}
	return best
}

// task is the problem, with limits tightened so that no battery runs out sooner.
type task struct {
	p        *network.Problem
	g        *sitegraph.Graph
	decibels bool
	// farthest is the longest hop that each sensor's battery allows, or nil.
	farthest []float64
}

func (t *task) alternate(ctx context.Context, l *network.Layout) *network.Layout {
	for round := 0; round <= rounds && ctx.Err() == nil; round++ {
		links, err := t.p.LinksOf(ctx, l, 0)
		if err != nil {
			break
		}
		m := strainMeter{t, links}
		l = clone(l)
		m.reroute(ctx, l)
		switch {
		case round == rounds || ctx.Err() != nil:
		case t.g != nil:
			t.swapSites(ctx, l, m.requiredHops(ctx, l))
		case t.p.Source == nil && !t.p.OnSites:
			m.spread(ctx, l, m.requiredHops(ctx, l))
		default:
			return l
		}
	}
	return l
}

func clone(l *network.Layout) *network.Layout {
	return &network.Layout{Relays: slices.Clone(l.Relays), Types: l.Types, Assign: slices.Clone(l.Assign), Links: slices.Clone(l.Links)}
}
