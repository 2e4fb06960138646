package sites

import (
	"context"
	"fmt"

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

// NewModel builds the flow model of a routed problem without sensors.
func NewModel(p *network.Problem, sites []geom.Point) *Model {
	graph := flow.NewGraph(p, append(p.NewLayout().Relays, sites...))
	return &Model{Program: flow.NewProgram(p, graph), Sites: sites, problem: p}
}

// Place puts counts[k] relays on sites[k] and routes the traffic over them. It
// reports false if they cannot carry it.
func Place(p *network.Problem, sites []geom.Point, counts []int) (*network.Layout, bool) {
	l := p.NewLayout()
	for k, n := range counts {
		for range n {
			l.Relays = append(l.Relays, sites[k])
		}
	}
	return l, flow.Route(p, l)
}

// Start returns the solution that stands for l, or nil if a relay of l is not on a site.
func (m *Model) Start(l *network.Layout) []float64 {
	site := make(map[geom.Point]int, len(m.Sites))
	for k, at := range m.Sites {
		site[at] = k
	}
	counts := make([]int, len(m.Sites))
	for _, at := range l.Relays[len(m.problem.Fixed):] {
		k, ok := site[at]
		if !ok {
			return nil
		}
		counts[k]++
	}
	return m.Complete(counts)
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
		if l, ok := Place(m.problem, m.Sites, m.Counts(values)); ok && len(l.Relays) < len(best.Relays) {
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
