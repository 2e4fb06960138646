package placement

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/solvers"
)

const (
	// A thorough check has longEffort, which bounds the memory of its depth-first search. A case
	// whose search cannot hold that many arcs at once has all the time.
	longEffort = 10 * routing.DefaultEffort
	// programShare is the part of a thorough check's time that the solver may take.
	programShare = 0.7
)

// pick is one of the set's relays, as one kind.
type pick struct{ relay, kind int }

// Routing is relays that do the job, and how.
type Routing struct {
	// Layout is a plan of Set.Frame, with the picks as its added relays.
	Layout *network.Layout
	picks  []pick
}

// Relays numbers the layout's added relays as the set does.
func (r *Routing) Relays() []int {
	relays := make([]int, len(r.picks))
	for k, p := range r.picks {
		relays[k] = p.relay
	}
	return relays
}

// graph is the link graph of some of a set's relays, with a node for each kind that they may be.
type graph struct {
	*Set
	g      *sitegraph.Graph
	router *routing.Router
	solver solvers.Solver
	// spot gives each site of the frame its site in g, and offset each kind its node within a site.
	spot   map[int]int
	offset []int32
	// ideals are made-up kinds, one for each height, with the best figures of any type of that height
	// and the lowest price. What an open relay cannot do as all of them, it cannot do as any type.
	ideals []int
}

// newGraph leaves the sites' limits and the budget's amount to its callers.
func (s *Set) newGraph(ctx context.Context, picks []pick, solver solvers.Solver) (*graph, error) {
	p := s.Frame.Problem
	x := &graph{Set: s, solver: solver, spot: map[int]int{}}
	var sites []network.Site
	used := map[int]bool{}
	for _, pick := range picks {
		r := s.relays[pick.relay]
		used[pick.kind] = true
		if _, known := x.spot[r.site]; !known {
			x.spot[r.site] = len(sites)
			site := p.Sites[r.site]
			site.Limit = math.MaxInt
			sites = append(sites, site)
		}
	}
	q := p.WithSites(sites)
	if q.Budget > 0 {
		q.Budget = math.MaxFloat64
	}
	q.Types = slices.Clone(p.Types)
	if used[open] {
		x.addIdeals(q)
	}
	nodes := int32(0)
	for k, h := range q.Kinds() {
		x.offset = append(x.offset, nodes)
		if !q.Uniform() && !used[open] && !used[k] {
			q.Types[k].Price = math.Inf(1)
		} else if !math.IsInf(h.Price, 1) {
			nodes++
		}
	}
	var err error
	x.g, err = sitegraph.New(ctx, q)
	if err != nil {
		return nil, err
	}
	x.router = routing.New(x.g)
	return x, nil
}

func (x *graph) addIdeals(q *network.Problem) {
	for _, h := range q.Types[:len(x.Frame.Scenario.RelayTypes)] {
		k := slices.IndexFunc(x.ideals, func(ideal int) bool { return q.Types[ideal].Height == h.Height })
		if k < 0 {
			k = len(x.ideals)
			x.ideals = append(x.ideals, len(q.Types))
			q.Types = append(q.Types, network.Hardware{Price: h.Price, Height: h.Height})
		}
		ideal := &q.Types[x.ideals[k]]
		ideal.Range = max(ideal.Range, h.Range)
		ideal.Capacity = max(ideal.Capacity, h.Capacity)
		ideal.MaxSensors = max(ideal.MaxSensors, h.MaxSensors)
	}
}

func (x *graph) node(p pick) int32 {
	first, _ := x.g.SiteNodes(x.spot[x.relays[p.relay].site])
	return first + x.offset[p.kind]
}

func (x *graph) nodes(picks []pick) []int32 {
	nodes := make([]int32, len(picks))
	for k, p := range picks {
		nodes[k] = x.node(p)
	}
	return nodes
}

// route checks the picks with the given effort.
func (x *graph) route(ctx context.Context, picks []pick, effort int) routing.Result {
	x.router.Effort = effort
	return x.router.Route(ctx, x.nodes(picks))
}

// settle checks the picks with all means, until there is a proof or the time is up.
func (x *graph) settle(ctx context.Context, picks []pick) routing.Result {
	best := x.route(ctx, picks, routing.DefaultEffort/10)
	lost := func(r routing.Result) float64 {
		if r.Layout == nil {
			return math.Inf(1)
		}
		return x.g.Problem.Lost(r.Layout)
	}
	settled := func() bool { return ctx.Err() != nil || best.Impossible() || lost(best) <= best.LeastLost*(1+1e-9) }
	take := func(r routing.Result) {
		bound := max(best.LeastLost, r.LeastLost)
		if lost(r) < lost(best) || r.Impossible() && best.Layout == nil {
			best = r
		}
		best.LeastLost = bound
	}
	if !settled() && x.solver != nil {
		take(x.router.Solve(ctx, x.solver, x.nodes(picks), programShare))
	}
	if !settled() {
		effort := longEffort
		if depth := len(x.g.Problem.Sensors) + len(picks); depth*(x.g.Out.Size()+x.g.Hosts.Size()) < effort {
			effort = math.MaxInt / 2
		}
		take(x.route(ctx, picks, effort))
	}
	return best
}

// routingOf pairs a result's layout with the picks that have a path to a base. It is nil without one.
func (x *graph) routingOf(picks []pick, result routing.Result) *Routing {
	if result.Layout == nil {
		return nil
	}
	r, stranded := &Routing{Layout: result.Layout}, result.Stranded
	for k, p := range picks {
		if len(stranded) > 0 && stranded[0] == len(x.g.Problem.Fixed)+k {
			stranded = stranded[1:]
		} else {
			r.picks = append(r.picks, p)
		}
	}
	return r
}

// cheapest is the kind for sale with the lowest price.
func (s *Set) cheapest() int {
	kinds, best := s.Frame.Problem.Kinds(), 0
	for k, h := range kinds {
		if h.Price < kinds[best].Price {
			best = k
		}
	}
	return best
}

// cost is that of the picks, with the open ones at the lowest price.
func (s *Set) cost(picks []pick) (total float64) {
	p, cheapest := s.Frame.Problem, s.cheapest()
	kinds := p.Kinds()
	for _, pick := range picks {
		if pick.kind == open {
			pick.kind = cheapest
		}
		total += kinds[pick.kind].Price + p.Sites[s.relays[pick.relay].site].Price
	}
	return total
}

func (s *Set) overBudget(picks []pick) bool {
	budget := s.Frame.Problem.Budget
	return budget > 0 && s.cost(picks) > budget*(1+1e-9)
}

// picks lists all relays, as their given kinds.
func (s *Set) picks() []pick {
	picks := make([]pick, len(s.relays))
	for i, r := range s.relays {
		picks[i] = pick{i, r.kind}
	}
	return picks
}

// Stranded lists the relays that a routing lacks since they have no path to a base, and their cost.
func (s *Set) Stranded(r *Routing) (relays []int, cost float64) {
	picks := s.stranded(r)
	return (&Routing{picks: picks}).Relays(), s.cost(picks)
}

func (s *Set) stranded(r *Routing) []pick {
	routed := make([]bool, len(s.relays))
	for _, p := range r.picks {
		routed[p.relay] = true
	}
	return slices.DeleteFunc(s.picks(), func(p pick) bool { return routed[p.relay] })
}
