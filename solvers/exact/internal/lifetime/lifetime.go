// Package lifetime routes the traffic over relays that are already placed, so that
// the first battery runs out as late as possible.
//
// A device's strain is the share of its battery, or of its capacity, that it uses
// over the required lifetime. The network lasts that lifetime divided by the peak strain.
package lifetime

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/solvers"
)

const (
	// tieTolerance is the relative difference within which two strains are the same.
	tieTolerance = 1e-9
	// programRelays is the most relays for which the linear program is tried.
	programRelays = 1000
)

// A router finds the flows of least peak strain for the loads of l, whose links are
// valid and may serve as a start. It returns no links if it has found none. A relay's
// dual value says, on any one scale, how much the peak would rise with its load.
type router func(ctx context.Context, l *network.Layout) (links []network.Link, duals []float64)

// Extend returns a layout with the relays of l that lasts at least as long, and
// leaves l as it is. The solver may be nil. When ctx ends, it returns the best so far.
//
// For the sensors' final relays, the routes are the best possible if all radios are
// fixed, or if there is a solver and at most programRelays; see newGraph for very dense
// layouts. The sensors themselves are moved by local search. Where the best routes break a
// hop limit, the result is only the best for some fixed levels of the relays.
func Extend(ctx context.Context, f *network.Frame, l *network.Layout, solver solvers.Solver) *network.Layout {
	p := f.Problem
	if p.MaxHops == 0 {
		return extend(ctx, f, l, solver, nil)
	}
	limited, cancel := stage.Share(ctx, 0.4)
	defer cancel()
	if free := extend(limited, f, l, solver, nil); withinHops(p, free) {
		return free
	}
	l = extend(ctx, f, l, solver, highestLevels(p, l))
	return extend(ctx, f, l, solver, lowestLevels(l))
}

// extend takes each relay's level, or nil. Links then lead only to lower levels.
func extend(ctx context.Context, f *network.Frame, l *network.Layout, solver solvers.Solver, levels []int) *network.Layout {
	g := newGraph(ctx, f.Problem, l, levels)
	if g == nil {
		return l
	}
	s := newSearch(f, g, l)
	// The search's effort is counted in routings, so that a run can be repeated.
	size := len(g.hops) + len(l.Relays) + len(l.Assign)
	if !slices.ContainsFunc(g.kinds, (*network.Hardware).Adaptive) {
		s.start(ctx, g.byFlow)
		s.moveSensors(ctx, g.byFlow, min(1000, 3_000_000/(size+1)))
		return s.best.layout
	}
	s.start(ctx, g.byDescent(2)) // which finds most of the links that the program needs
	if solver != nil && len(l.Relays) <= programRelays {
		if lp := newProgram(g, s.best.layout, solver); lp != nil {
			defer lp.Close()
			if s.start(ctx, lp.route) {
				s.moveSensors(ctx, lp.route, min(200, 20_000/len(l.Relays)))
				return s.best.layout
			}
		}
	}
	s.moveSensors(ctx, g.byDescent(2), min(100, 50_000/size))
	s.start(ctx, g.byDescent(max(4, min(40, 400_000/size))))
	return s.best.layout
}
