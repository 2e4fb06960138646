package model

import (
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/traverse"
)

// routeGraph is the directed graph of a plan's links. Its nodes are the indices
// of the relays, and after them one sink, which stands for the base.
//
// All its questions are answered by gonum's breadth-first search. The topo
// package recurses once for each hop, so a very long chain would overflow the stack.
type routeGraph struct {
	sink  int
	nodes []node
	// hops counts each node's links.
	hops          []int32
	next, senders *adjacency
}

// noDepth is the depth of a relay whose links lead into a cycle.
const noDepth = -1

func newRouteGraph(relays, links int) *routeGraph {
	nodes := make([]node, relays+1)
	for i := range nodes {
		nodes[i] = node(i)
	}
	return &routeGraph{sink: relays, nodes: nodes, hops: make([]int32, len(nodes)), next: newAdjacency(nodes, links), senders: newAdjacency(nodes, links)}
}

// add adds a link from a relay to another, or to the sink.
func (g *routeGraph) add(from, to int) {
	g.hops[from]++
	g.next.add(from, to)
	g.senders.add(to, from)
}

// cutOff lists the relays that have no path to the sink.
func (g *routeGraph) cutOff() []int {
	var search traverse.BreadthFirst
	search.Walk(g.senders, &g.nodes[g.sink], nil)
	var relays []int
	for i := range g.sink {
		if !search.Visited(&g.nodes[i]) {
			relays = append(relays, i)
		}
	}
	return relays
}

// depths returns the hops on the longest route from each node, or noDepth.
// A route ends at the sink, or at a relay with no next hop.
//
// This is Kahn's topological sort: the search enters a relay only by the last of
// its links to be reached, so it never enters a cycle.
func (g *routeGraph) depths() []int32 {
	depth := slices.Repeat([]int32{noDepth}, len(g.nodes))
	waiting := slices.Clone(g.hops)
	search := traverse.BreadthFirst{
		Traverse: func(e graph.Edge) bool {
			sender := e.To().ID()
			waiting[sender]--
			return waiting[sender] == 0
		},
		Visit: func(n graph.Node) {
			v := int(n.ID())
			depth[v] = 0
			for hop := range g.next.of(v) {
				depth[v] = max(depth[v], depth[hop]+1)
			}
		},
	}
	chains := contracted{adjacency: g.senders, hops: g.hops, depth: depth}
	for i, hops := range g.hops {
		if hops == 0 {
			search.Walk(chains, &g.nodes[i], nil)
		}
	}
	return depth
}

// contracted is the graph of senders with each unbranched chain as one node. Most relays of a
// large plan lie on such chains, and gonum keeps a map entry for each node that it visits.
type contracted struct {
	*adjacency
	hops, depth []int32
}

// From lists the senders of the far end of a node's chain, and gives the chain its depths.
func (c contracted) From(id int64) graph.Nodes {
	for c.last[id] >= 0 {
		only := c.arcs[c.last[id]]
		if only.previous >= 0 || c.hops[only.to] > 1 {
			break
		}
		c.depth[only.to] = c.depth[id] + 1
		id = int64(only.to)
	}
	return c.adjacency.From(id)
}

// onCycle returns a relay that lies on a cycle, if any does, given the depths.
// Every relay with noDepth has a next hop with noDepth, so a walk along those must return to itself.
func (g *routeGraph) onCycle(depth []int32) (int, bool) {
	start := slices.Index(depth, noDepth)
	if start < 0 {
		return 0, false
	}
	var successor graph.Node
	search := traverse.BreadthFirst{Traverse: func(e graph.Edge) bool { return e.To() == successor }}
	search.Walk(g.next, &g.nodes[start], func(n graph.Node, _ int) bool {
		for hop := range g.next.of(int(n.ID())) {
			if depth[hop] == noDepth {
				successor = &g.nodes[hop]
			}
		}
		return search.Visited(successor)
	})
	return int(successor.ID()), true
}
