package sitemip

import (
	"context"
	"slices"
	"time"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/exact/internal/sites"
)

const (
	// mostCorners limits the places that stand for the whole plane.
	mostCorners = 3000
	// mostPairs limits the sensors times the places, all of which may be in range.
	mostPairs = 20_000_000
	// routing is the time allowed for the flows of a solution, even after the deadline.
	routing = time.Second
)

// Finite reports whether a finite list of places holds an optimal plan of p, or with
// zones, of p without them.
func Finite(p *network.Problem) bool { return p.OnSites || !p.Routed() }

// Settle solves a Finite problem. It pools the relays of a site at first, which is
// quicker and still a bound, and separates them only if that solution cannot be built.
func (t *Task) Settle(ctx context.Context) error {
	p, places := t.Problem, sites.Own(t.Problem)
	if !p.OnSites {
		places = sites.Corners(p.Relaxed(), mostCorners)
		if len(places) > mostCorners {
			return nil
		}
		places = undominated(p.Relaxed(), places)
	}
	for _, form := range []flow.Form{{Tolerant: true}, {Tolerant: true, Whole: true}, {Whole: true}} {
		if t.settled() || ctx.Err() != nil {
			break
		}
		if _, err := t.solveOn(ctx, places, form, form.Tolerant); err != nil {
			return err
		}
	}
	return nil
}

// undominated drops each place whose sensors another can serve too.
func undominated(p *network.Problem, places []geom.Point) (kept []geom.Point) {
	serves, order := make([][]int, len(places)), make([]int, len(places))
	for s, hosts := range flow.Points(p, places).Hosts {
		for _, host := range hosts {
			if k := host - len(p.Fixed); k >= 0 {
				serves[k] = append(serves[k], s)
			}
		}
	}
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return len(serves[b]) - len(serves[a]) })
	var sets [][]int
	for _, k := range order {
		holds := func(set []int) bool {
			return !slices.ContainsFunc(serves[k], func(s int) bool { _, ok := slices.BinarySearch(set, s); return !ok })
		}
		if !slices.ContainsFunc(sets, holds) {
			sets, kept = append(sets, serves[k]), append(kept, places[k])
		}
	}
	return kept
}

// Try looks for a cheaper plan on the candidates, and reports whether it has shown the
// best plan to be the best on them.
func (t *Task) Try(ctx context.Context, candidates []geom.Point) (optimal bool, err error) {
	least, err := t.solveOn(ctx, candidates, flow.Form{}, false)
	return least >= t.cost()*(1-1e-9), err
}

// solveOn returns a bound for plans on the places, which holds for all if valid is set.
func (t *Task) solveOn(ctx context.Context, places []geom.Point, form flow.Form, valid bool) (float64, error) {
	p := t.Problem
	if len(places)*len(p.Sensors) > mostPairs {
		return 0, nil
	}
	form.MostLinks = t.MostLinks
	m := sites.NewTypedModel(p, places, form)
	if m == nil {
		return 0, nil
	}
	t.addCounts(m.Program)
	t.addCutoff(m.Program)
	stands := m.Stands()
	solution, err := t.solve(ctx, m.Program, valid, func(values []float64) bool {
		t.build(ctx, sites.Place(p, stands, m.Counts(values), m.Hosts(values)))
		return true
	})
	return solution.Bound * p.LeastPrice(), err
}

// build routes a solution, and keeps it if it is a better plan.
func (t *Task) build(ctx context.Context, l *network.Layout) {
	p := t.Problem
	if !p.OnSites && !p.Routed() && !moveIntoRange(p, l) {
		return
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), routing)
	defer cancel()
	if p.Cost(l) < t.cost()*(1-1e-9) && flow.RouteTyped(ctx, t.Solver, p, l) && !p.Overfull(l) {
		t.Best = l
		t.gained()
	}
}

// moveIntoRange moves each added relay into the true range of its sensors, and reports
// whether it could, on allowed ground.
func moveIntoRange(p *network.Problem, l *network.Layout) bool {
	discs := make([][]geom.Disc, len(l.Relays))
	for s, relay := range l.Assign {
		discs[relay] = append(discs[relay], p.Sensors[s].Disc)
	}
	for relay := len(p.Fixed); relay < len(l.Relays); relay++ {
		if discs[relay] == nil {
			continue
		}
		at, ok := geom.NearestShared(discs[relay], l.Relays[relay], p.Slack(0))
		l.Relays[relay] = at
		if !ok || !p.Zones.Allows(at) {
			return false
		}
	}
	return true
}

// Unserved, for a problem on sites that has no plan, lists as few sensors as it can
// without which it has one. It returns nil if it finds no such list.
func (t *Task) Unserved(ctx context.Context) (sensors []int) {
	m := sites.NewTypedModel(t.Problem, sites.Own(t.Problem), flow.Form{Whole: true, MostLinks: t.MostLinks})
	if m == nil {
		return nil
	}
	for k := range m.Columns {
		m.Columns[k].Cost = 0
	}
	first := len(m.Columns)
	for _, row := range m.Serves {
		m.Rows[row].Terms = append(m.Rows[row].Terms, mip.Term{Column: m.AddColumn(mip.Column{Cost: 1, Upper: 1, Integer: true}), Value: 1})
	}
	solution, err := t.Solver.Solve(ctx, &m.Program.Program, solvers.Options{Threads: t.Threads})
	if err != nil || solution.Values == nil {
		return nil
	}
	for s, left := range solution.Values[first:] {
		if left > 0.5 {
			sensors = append(sensors, s)
		}
	}
	return sensors
}
