package model

import (
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/traverse"
)

// routeGraph is the directed graph of a plan's links. Its nodes are the indices
// of the relays, and after them one sink, which stands for the base.
//
// All its questions are answered by gonum's breadth-first search. The topo
// package recurses once for each hop, so a very long chain would overflow the stack.
type routeGraph struct {
	sink          int
	next, senders adjacency
}

// noDepth is the depth of a relay whose links lead into a cycle.
const noDepth = -1

func newRouteGraph(relays int) *routeGraph {
	return &routeGraph{sink: relays, next: make(adjacency, relays+1), senders: make(adjacency, relays+1)}
}

// add adds a link from a relay to another, or to the sink.
func (g *routeGraph) add(from, to int) {
	g.next[from] = append(g.next[from], node(to))
	g.senders[to] = append(g.senders[to], node(from))
}

// cutOff lists the relays that have no path to the sink.
func (g *routeGraph) cutOff() []int {
	var search traverse.BreadthFirst
	search.Walk(g.senders, node(g.sink), nil)
	var relays []int
	for i := range g.sink {
		if !search.Visited(node(i)) {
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
func (g *routeGraph) depths() []int {
	depth := slices.Repeat([]int{noDepth}, len(g.next))
	waiting := make([]int, len(g.next))
	for i, hops := range g.next {
		waiting[i] = len(hops)
	}
	search := traverse.BreadthFirst{
		Traverse: func(e graph.Edge) bool {
			sender := e.To().ID()
			waiting[sender]--
			return waiting[sender] == 0
		},
		Visit: func(n graph.Node) {
			depth[n.ID()] = 0
			for _, hop := range g.next[n.ID()] {
				depth[n.ID()] = max(depth[n.ID()], depth[hop.ID()]+1)
			}
		},
	}
	for i, hops := range g.next {
		if len(hops) == 0 {
			search.Walk(g.senders, node(i), nil)
		}
	}
	return depth
}

// onCycle returns a relay that lies on a cycle, if any does, given the depths.
// Every relay with noDepth has a next hop with noDepth, so a walk along those must return to itself.
func (g *routeGraph) onCycle(depth []int) (int, bool) {
	start := slices.Index(depth, noDepth)
	if start < 0 {
		return 0, false
	}
	var successor graph.Node
	search := traverse.BreadthFirst{Traverse: func(e graph.Edge) bool { return e.To() == successor }}
	search.Walk(g.next, node(start), func(n graph.Node, _ int) bool {
		hops := g.next[n.ID()]
		successor = hops[slices.IndexFunc(hops, func(hop graph.Node) bool { return depth[hop.ID()] == noDepth })]
		return search.Visited(successor)
	})
	return int(successor.ID()), true
}

// adjacency lists each node's neighbours, as a traverse.Graph. Unlike gonum's
// simple graphs it takes loops and repeated links, and needs no map for each node.
type adjacency [][]graph.Node

func (a adjacency) From(id int64) graph.Nodes { return iterator.NewOrderedNodes(a[id]) }

// Edge is only asked for neighbours.
func (a adjacency) Edge(from, to int64) graph.Edge { return edge{node(from), node(to)} }

type node int

func (n node) ID() int64 { return int64(n) }

type edge struct{ from, to node }

func (e edge) From() graph.Node         { return e.from }
func (e edge) To() graph.Node           { return e.to }
func (e edge) ReversedEdge() graph.Edge { return edge{e.to, e.from} }
