package model

import (
	"iter"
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
	for i, hops := range g.hops {
		if hops == 0 {
			search.Walk(g.senders, &g.nodes[i], nil)
		}
	}
	return depth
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

// adjacency lists each node's neighbours, as a traverse.Graph. Unlike gonum's simple graphs it
// takes loops and repeated links. It allocates nothing in a search, so the iterator and the edge
// that it returns are good only until it is asked for the next.
type adjacency struct {
	nodes []node
	// last has each node's latest arc, or -1.
	last []int32
	arcs []arc

	cursor cursor
	edge   edge
}

// arc is an entry of a linked list.
type arc struct{ to, previous int32 }

func newAdjacency(nodes []node, arcs int) *adjacency {
	return &adjacency{nodes: nodes, last: slices.Repeat([]int32{-1}, len(nodes)), arcs: make([]arc, 0, arcs)}
}

func (a *adjacency) add(from, to int) {
	a.arcs = append(a.arcs, arc{to: int32(to), previous: a.last[from]})
	a.last[from] = int32(len(a.arcs) - 1)
}

// of yields a node's neighbours.
func (a *adjacency) of(v int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for k := a.last[v]; k >= 0 && yield(int(a.arcs[k].to)); {
			k = a.arcs[k].previous
		}
	}
}

func (a *adjacency) From(id int64) graph.Nodes {
	a.cursor = cursor{graph: a, start: a.last[id], next: a.last[id]}
	return &a.cursor
}

// Edge is only asked for neighbours.
func (a *adjacency) Edge(from, to int64) graph.Edge {
	a.edge = edge{&a.nodes[from], &a.nodes[to]}
	return &a.edge
}

// cursor iterates over one node's neighbours.
type cursor struct {
	graph           *adjacency
	start, next, at int32
}

func (c *cursor) Next() bool {
	if c.next < 0 {
		return false
	}
	c.at = c.graph.arcs[c.next].to
	c.next = c.graph.arcs[c.next].previous
	return true
}

func (c *cursor) Node() graph.Node { return &c.graph.nodes[c.at] }
func (c *cursor) Reset()           { c.next = c.start }

// Len is negative, which says that it is not known.
func (c *cursor) Len() int { return -1 }

type node int32

func (n *node) ID() int64 { return int64(*n) }

type edge struct{ from, to *node }

func (e *edge) From() graph.Node         { return e.from }
func (e *edge) To() graph.Node           { return e.to }
func (e *edge) ReversedEdge() graph.Edge { return &edge{e.to, e.from} }
