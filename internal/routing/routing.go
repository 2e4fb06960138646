// Package routing decides whether given relays of a link graph can do the job, and finds
// their assignments and flows.
//
// Breadth-first search settles connectivity and hops, and dominators settle survival. Limits
// on traffic and sensors are relaxed to a maximum flow, which is rounded by diving. Behind that
// stands a branch and bound on the sensors' relays and the relays' depths.
package routing

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
)

// Verdict is the answer of a routing check.
type Verdict int

// Every verdict from CutOff on is a proof that no plan has these relays. Those up to
// Unpackable hold for every subset of the relays too.
const (
	// Unknown means that the effort or the time ran out.
	Unknown Verdict = iota
	// Routed comes with a layout.
	Routed
	// CutOff lists the sensors and fixed relays that have no path to a base.
	CutOff
	// TooDeep lists those whose shortest paths have too many hops, the most being Hops.
	TooDeep
	// Fragile lists those that the failure of the one relay in Cut leaves without a path.
	Fragile
	// Overloaded lists sources whose traffic, Demand, is more than Room, which the relays in Cut can pass.
	Overloaded
	// Crowded lists Demand sensors that reach only the relays in Cut, which take Room sensors.
	Crowded
	// Unpackable means that no way to assign and route keeps all limits at once. Cut lists the
	// relays that were full in the first attempt.
	Unpackable
	// Overfull lists in Cut the relays of a site that has more than its limit.
	Overfull
	// OverBudget means that the relays cost Demand, and the budget is Room.
	OverBudget
)

// Result is a verdict with its evidence. Relays are numbered as given: the fixed ones, then the added ones.
type Result struct {
	Verdict Verdict
	// Layout keeps every rule. It has the given relays in order, without those in Stranded.
	Layout *network.Layout
	// Stranded lists the added relays that have no path to a base, and so can be in no plan.
	Stranded []int
	// LeastLost bounds the weight that these relays, or any subset, leave unserved under a budget.
	LeastLost float64

	// Sensors and Fixed are the sources that the verdict speaks of, and Cut the relays in their way.
	Sensors, Fixed, Cut []int
	Hops                int
	Demand, Room        float64
}

// Impossible reports whether it is proved that the relays cannot do the job.
func (r *Result) Impossible() bool { return r.Verdict >= CutOff }

// DefaultEffort takes a few tenths of a second at most, and decides cases of a dozen sensors.
const DefaultEffort = 3_000_000

// Router checks sets of relays on one graph. It reuses its memory, so each goroutine needs its own.
type Router struct {
	// Effort limits the search behind the first relaxation. It counts the arcs of all maximum flows.
	Effort int

	mesh
}

// New returns a router with the default effort. It is cheap.
func New(g *sitegraph.Graph) *Router {
	return &Router{Effort: DefaultEffort, mesh: mesh{
		g: g, p: g.Problem, kinds: g.Problem.Kinds(),
		firstAt: slices.Repeat([]int32{none}, len(g.Nodes)), hosts: make([][]int32, len(g.Problem.Sensors)),
	}}
}

// Route checks the fixed relays with one more on each of the added nodes, which may repeat.
// With a budget it serves the most weight that it can. Relays that turn out idle stay in the layout.
func (r *Router) Route(ctx context.Context, added []int32) Result {
	if result, broken := r.checkPurchase(added); broken {
		return result
	}
	r.build(added)
	result := r.checkPaths()
	if result.Verdict == Unknown {
		result = newSearch(&r.mesh, r.Effort).run(ctx)
	}
	for i := len(r.p.Fixed); i < len(r.nodes); i++ {
		if r.depth[i] == far {
			result.Stranded = append(result.Stranded, i)
		}
	}
	if result.Layout != nil && result.Stranded != nil {
		result.Layout = r.withoutStranded(result.Layout)
	}
	return result
}

// checkPurchase checks the sites' limits and the budget.
func (r *Router) checkPurchase(added []int32) (result Result, broken bool) {
	cost, crowded := 0.0, int32(none)
	standing := r.firstAt // counts down from none, at each site's first node
	for _, v := range added {
		node := r.g.Nodes[v]
		first, _ := r.g.SiteNodes(int(node.Site))
		cost += node.Cost
		standing[first]--
		if int(none-standing[first]) > r.p.Sites[node.Site].Limit {
			crowded = node.Site
		}
	}
	for k, v := range added {
		first, _ := r.g.SiteNodes(int(r.g.Nodes[v].Site))
		standing[first] = none
		if r.g.Nodes[v].Site == crowded {
			result.Cut = append(result.Cut, len(r.p.Fixed)+k)
		}
	}
	switch {
	case crowded != none:
		result.Verdict = Overfull
	case r.p.Budget > 0 && cost > r.p.Budget*(1+1e-12):
		result = Result{Verdict: OverBudget, Demand: cost, Room: r.p.Budget}
	}
	return result, result.Verdict != Unknown
}

// withoutStranded renumbers a layout in which stranded relays have no links.
func (m *mesh) withoutStranded(l *network.Layout) *network.Layout {
	var added []int32
	place := make([]int, len(m.nodes))
	for i, v := range m.nodes {
		place[i] = min(i, len(m.p.Fixed)) + len(added)
		if i >= len(m.p.Fixed) && m.depth[i] != far {
			added = append(added, v)
		}
	}
	out := m.g.NewLayout(added)
	out.Assign, out.Links = l.Assign, l.Links
	for s, i := range out.Assign {
		if i != network.Unserved {
			out.Assign[s] = place[i]
		}
	}
	for k := range out.Links {
		link := &out.Links[k]
		link.From = place[link.From]
		if link.To != network.Base {
			link.To = place[link.To]
		}
	}
	return out
}
