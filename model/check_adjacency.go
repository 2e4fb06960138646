package model

import (
	"iter"
	"slices"

	"gonum.org/v1/gonum/graph"
)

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
