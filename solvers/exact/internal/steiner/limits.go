package steiner

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/sitegraph"
)

// Limits make the problem harder than connectivity. A plan is then a list of nodes, in
// which a node appears once for each relay, and only Check can say that it is one.
type Limits struct {
	// Site groups adjacent nodes, and Room has for each node the most relays of its site.
	// The nodes of a place are on one site.
	Site, Room []int32
	// Resources give the rounded capacity cuts.
	Resources []Resource
	// Check returns a judge of lists of nodes. Each thread calls it once.
	Check func() Judge
}

// Resource is something that sources need, and of which a relay has only so much.
type Resource struct {
	// Capacity has an entry for each node, which may be +Inf, and Demand one for each source.
	Capacity, Demand []float64
	// Local says that only a source's first relay gives it. Otherwise all on its paths do.
	Local bool
}

// Judge decides whether a list of nodes is a plan. It should keep those that are: Solve
// goes on to seek only cheaper ones.
type Judge func(ctx context.Context, nodes []int32) Verdict

// Verdict is a Judge's answer.
type Verdict int

// Only a list that is Refused is taken to be no plan.
const (
	Undecided Verdict = iota
	Accepted
	Refused
)

// newLimitedProgram returns the program of a graph with limits, whose options are its
// nodes. Sources that others imply are kept out of the connectivity cuts, but not out of
// the capacity cuts, for which it also returns all sources' hosts.
func newLimitedProgram(ctx context.Context, g *Graph) (*program, sitegraph.Lists) {
	in := newInstance(g, func(node int32) bool { return g.Limits.Room[node] > 1 })
	all := in.hosts
	in.origin = make([]bool, in.vertices())
	for v := range in.vertices() {
		in.origin[v] = len(in.served.Of(v)) > 0
	}
	implied := in.impliedSources()
	in.hosts = sitegraph.Lists{}
	for s, skip := range implied {
		if !skip {
			in.hosts.Append(all.Of(int32(s)))
		}
	}
	in.served = in.hosts.Transpose(int(in.vertices()))
	in, _ = in.without(in.unreachable())
	p := newProgram(ctx, in)
	forced := in.forced()
	for o, option := range in.options {
		v := option.vertex
		p.room[v] = float64(g.Limits.Room[o])
		if forced[v] && p.room[v] == 1 && in.firstOption[v+1]-in.firstOption[v] == 1 {
			p.least[o], p.closed[o] = 1, true
		}
	}
	return p, all
}

// siteOf gives the nodes that share a site with one: those from first up to end.
func (l *Limits) siteOf(node int32) (first, end int32) {
	first, end = node, node
	for first > 0 && l.Site[first-1] == l.Site[node] {
		first--
	}
	for int(end) < len(l.Site) && l.Site[end] == l.Site[node] {
		end++
	}
	return first, end
}

// listed repeats each node as often as its count says.
func listed(counts []int32) (nodes []int32) {
	for node, n := range counts {
		nodes = append(nodes, slices.Repeat([]int32{int32(node)}, int(n))...)
	}
	return nodes
}
