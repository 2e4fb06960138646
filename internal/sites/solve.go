package sites

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/solvers"
)

// Model is the flow model on a list of sites.
type Model struct {
	*flow.Program
	Sites   []geom.Point
	problem *network.Problem
}

// NewModel builds the flow model of a routed problem: the joint model, if it has sensors.
func NewModel(p *network.Problem, sites []geom.Point) *Model {
	graph := flow.NewJointGraph(p, append(p.NewLayout().Relays, sites...))
	return &Model{Program: flow.NewProgram(p, graph), Sites: sites, problem: p}
}

// Place puts counts[k] relays on sites[k] and routes the traffic over them. hosts
// gives each sensor's fixed relay, or its site counted on from those. A site gets a
// further relay if its sensors do not pack into fewer. Place reports false if the
// relays cannot carry the traffic.
func Place(p *network.Problem, sites []geom.Point, counts, hosts []int) (*network.Layout, bool) {
	l, fixed := p.NewLayout(), len(p.Fixed)
	at := make([][]int, len(sites))
	for k, n := range counts {
		for range n {
			at[k], l.Relays = append(at[k], len(l.Relays)), append(l.Relays, sites[k])
		}
	}
	loads, order := p.Loads(l), make([]int, len(hosts))
	for s := range order {
		order[s] = s
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(p.Sensors[b].Traffic, p.Sensors[a].Traffic) })
	l.Assign = slices.Clone(hosts)
	for _, s := range order {
		if k := hosts[s] - fixed; k >= 0 {
			free := slices.IndexFunc(at[k], func(relay int) bool { return loads[relay]+p.Sensors[s].Traffic <= p.Capacity+p.LoadSlack() })
			if free < 0 {
				free, at[k], l.Relays, loads = len(at[k]), append(at[k], len(l.Relays)), append(l.Relays, sites[k]), append(loads, 0)
			}
			l.Assign[s] = at[k][free]
			loads[at[k][free]] += p.Sensors[s].Traffic
		}
	}
	return l, flow.Route(p, l)
}

// Start returns the solution that stands for l, or nil if a relay of l is not on a site.
func (m *Model) Start(l *network.Layout) []float64 {
	site, fixed := make(map[geom.Point]int, len(m.Sites)), len(m.problem.Fixed)
	for k, at := range m.Sites {
		site[at] = k
	}
	counts := make([]int, len(m.Sites))
	for _, at := range l.Relays[fixed:] {
		k, ok := site[at]
		if !ok {
			return nil
		}
		counts[k]++
	}
	hosts := slices.Clone(l.Assign[:len(m.problem.Sensors)])
	for s, relay := range hosts {
		if relay >= fixed {
			hosts[s] = fixed + site[l.Relays[relay]]
		}
	}
	return m.Complete(counts, hosts)
}

// Solve returns the best layout on the sites that it finds before ctx ends, and
// whether that is proved the best on them. It is never worse than start, which
// lies on the sites. Each better layout is passed to improved as it is found.
func (m *Model) Solve(ctx context.Context, solver solvers.Solver, start *network.Layout, opt solvers.Options,
	improved func(*network.Layout),
) (best *network.Layout, optimal bool, err error) {
	best = start
	consider := func(values []float64) {
		if values == nil {
			return
		}
		if l, ok := Place(m.problem, m.Sites, m.Counts(values), m.Hosts(values)); ok && len(l.Relays) < len(best.Relays) {
			best = l
			improved(l)
		}
	}
	opt.Start = m.Start(start)
	opt.Progress = func(p solvers.Progress) { consider(p.Values) }
	solution, err := solver.Solve(ctx, &m.Program.Program, opt)
	if err != nil {
		return best, false, fmt.Errorf("solving the flow model: %w", err)
	}
	consider(solution.Values)
	return best, solution.Bound > float64(m.problem.Added(best)-1)+1e-4, nil
}
