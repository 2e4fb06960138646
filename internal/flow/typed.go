package flow

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/solvers"
)

// solverTolerance is the share by which a solver's flows may overdraw a relay. The
// checker allows twice as much.
const solverTolerance = 5e-7

// RouteTyped is Route for any problem, with each relay held to its own kind's limits,
// those on sensors too. Adaptive radios take a linear program, so without a solver
// it reports false for them.
func RouteTyped(ctx context.Context, solver solvers.Solver, p *network.Problem, l *network.Layout) bool {
	second, routed := p.SecondPhase(l), *l
	kinds := p.Kinds()
	kind := func(relay int) *network.Hardware { return &kinds[p.TypeOf(l, relay)] }
	graph, err := p.LinksOf(ctx, l, 0)
	if err != nil {
		return false
	}
	assigned, adaptive := make([]int, len(l.Relays)), false
	for s, relay := range l.Assign {
		if relay == network.Unserved {
			continue
		}
		assigned[relay]++
		edge, linked := graph.SenderEdge(s, relay)
		if !linked || !edge.Measured && !p.Sensors[s].Holds(l.Relays[relay], p.Slack(p.Sensors[s].Radius)) {
			return false
		}
	}
	for i, f := range second.Fixed {
		adaptive = adaptive || kind(i).Adaptive()
		if assigned[i] > kind(i).MaxSensors || f.Load > kind(i).Capacity*(1+loadTolerance) {
			return false
		}
	}
	if !p.Routed() {
		DropIdle(p, l)
		return true
	}
	g, ok := NewTypedGraph(second, PlacesOf(second, graph), Form{}), false
	if !adaptive {
		routed.Links, ok = carry(p, g, p.Loads(l), func(i int) float64 { return kind(i).Capacity })
	} else if solver != nil {
		routed.Links, ok = solveFlows(ctx, solver, second, g)
	}
	if !ok {
		return false
	}
	CancelCycles(&routed)
	dropDeadEnds(&routed)
	if !connectIdle(p, g, &routed) {
		return false
	}
	DropIdle(p, &routed)
	if adaptive {
		p.Reflow(&routed)
		if overdrawn(p, &g.places, &routed) {
			return false
		}
	}
	*l = routed
	return true
}

// solveFlows finds the least flows of a problem whose relays all stand.
func solveFlows(ctx context.Context, solver solvers.Solver, p *network.Problem, g *Graph) (links []network.Link, ok bool) {
	m := NewProgram(p, g)
	if len(m.flows) == 0 || !m.flows[0].limited {
		return nil, true
	}
	c := m.flows[0]
	for column := range c.columns[len(g.Next)] {
		m.Columns[column].Cost = 1
	}
	solution, err := solver.Solve(ctx, &m.Program, solvers.Options{})
	if err != nil || solution.Values == nil {
		return nil, false
	}
	for v := range g.Next {
		for k, to := range g.targets(v) {
			if share := solution.Values[c.columns[v]+k]; share > 1e-11 {
				links = append(links, network.Link{From: v, To: to, Flow: share * m.unit})
			}
		}
	}
	return links, true
}

// dropDeadEnds removes the traces of flow that rounding leaves short of the base.
func dropDeadEnds(l *network.Layout) {
	for before := -1; before != len(l.Links); {
		out := l.OutLinks()
		before = len(l.Links)
		l.Links = slices.DeleteFunc(l.Links, func(link network.Link) bool { return link.To != network.Base && len(out[link.To]) == 0 })
	}
}

// overdrawn reports whether a relay exceeds its capacity or battery.
func overdrawn(p *network.Problem, places *Places, l *network.Layout) bool {
	kinds, work, drained := p.Kinds(), p.Workloads(l), make([]float64, len(l.Relays))
	for _, link := range l.Links {
		h := &kinds[p.TypeOf(l, link.From)]
		length := places.length(link.From, link.To, h.Range+p.Slack(h.Range))
		drained[link.From] += link.Flow * h.Drain(length)
		if max(drained[link.From], work[link.From]/h.Capacity) > 1+solverTolerance {
			return true
		}
	}
	return false
}
