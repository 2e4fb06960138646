package sites

import (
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

// NewModel builds the flow model of a plain, routed problem: the joint model, if it has sensors.
func NewModel(p *network.Problem, sites []geom.Point) *Model {
	graph := flow.NewJointGraph(p, p.Discs(append(p.NewLayout().Relays, sites...), p.Range))
	return &Model{Program: flow.NewProgram(p, graph), Sites: sites, problem: p}
}

// NewTypedModel builds the joint model of any problem, or returns nil if it is too
// large. A tolerant one is of the relaxed problem, so that every plan on the sites is
// a solution.
func NewTypedModel(p *network.Problem, sites []geom.Point, form flow.Form) *Model {
	stated := p
	if form.Tolerant {
		stated = p.Relaxed()
	}
	graph := flow.NewTypedGraph(stated, flow.Points(stated, sites), form)
	if graph == nil {
		return nil
	}
	return &Model{Program: flow.NewProgram(stated, graph), Sites: sites, problem: p}
}

// Stands describes the model's candidate nodes.
func (m *Model) Stands() []Stand {
	nodes := m.Nodes()
	stands := make([]Stand, len(nodes))
	for k, node := range nodes {
		stands[k] = Stand{m.Sites[node.Place-len(m.problem.Fixed)], node.Kind}
	}
	return stands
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

// Solve, for a model from NewModel, returns the best layout on the sites that it finds before ctx ends, and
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
		if l := Place(m.problem, m.Stands(), m.Counts(values), m.Hosts(values)); flow.Route(m.problem, l) && len(l.Relays) < len(best.Relays) {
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
