// Package steiner solves the node-weighted Steiner arborescence problem: it buys the
// cheapest set of nodes through which every source has a path to the root.
//
// It applies reductions, Wong's dual ascent and local search, and then branch and cut on
// the directed cut model. docs/internals/steiner.md describes each part.
package steiner

import (
	"slices"

	"github.com/relayplan/relayplan/internal/sitegraph"
)

// Graph is a node-weighted digraph with sources. Solve does not change it.
type Graph struct {
	// Cost has each node's price, which is finite and not negative.
	Cost []float64
	// Out lists the nodes to which each node can send, and ToRoot says which can send to the root.
	Out    sitegraph.Lists
	ToRoot []bool
	// Sources lists, for each source, the nodes at which its path may start. A node that
	// must be connected is a source with that one node.
	Sources sitegraph.Lists
	// Place is optional, and makes the model smaller. Nodes of one place must be adjacent
	// in the numbering, and be listed by the same sources and the same nodes, but for themselves.
	Place []int32
	// Limits is nil if every tree is a plan.
	Limits *Limits
}

// ceiling is more than any plan costs.
func (g *Graph) ceiling() (total float64) {
	for node, cost := range g.Cost {
		if g.Limits != nil {
			cost *= float64(g.Limits.Room[node])
		}
		total += cost
	}
	return total*1.001 + 1
}

func (g *Graph) price(nodes []int32) (total float64) {
	for _, node := range nodes {
		total += g.Cost[node]
	}
	return total
}

// Tree is a set of nodes that connects every source.
type Tree struct {
	// Nodes has each node after the one to which it sends.
	Nodes []int32
	// Next has, for each of Nodes, the position in Nodes to which it sends, or -1 for the root.
	Next []int32
	// Host has, for each source, the position in Nodes at which its path starts.
	Host []int32
	Cost float64
}

// Connect returns the tree of fewest hops within the given nodes, without those that it
// does not need. It returns nil if they leave a source unconnected.
func (g *Graph) Connect(nodes []int32) *Tree {
	order, next := g.breadthFirst(nodes)
	position := make([]int32, len(g.Cost)) // in order, from one
	for i, v := range order {
		position[v] = int32(i) + 1
	}
	t := &Tree{Host: make([]int32, g.Sources.Len())}
	used := make([]bool, len(order))
	for s := range t.Host {
		host := int32(-1)
		for _, v := range g.Sources.Of(int32(s)) {
			if i := position[v] - 1; i >= 0 && (host < 0 || i < host) {
				host = i
			}
		}
		if host < 0 {
			return nil
		}
		t.Host[s] = host
		for i := host; i >= 0 && !used[i]; i = next[i] {
			used[i] = true
		}
	}
	kept := make([]int32, len(order))
	for i, v := range order {
		if !used[i] {
			continue
		}
		kept[i] = int32(len(t.Nodes))
		t.Nodes = append(t.Nodes, v)
		t.Next = append(t.Next, -1)
		if next[i] >= 0 {
			t.Next[kept[i]] = kept[next[i]]
		}
		t.Cost += g.Cost[v]
	}
	for s, host := range t.Host {
		t.Host[s] = kept[host]
	}
	return t
}

// breadthFirst orders the given nodes that reach the root by their hops, and gives the
// position in that order to which each sends.
func (g *Graph) breadthFirst(nodes []int32) (order, next []int32) {
	nodes = slices.Compact(slices.Sorted(slices.Values(nodes)))
	index := make([]int32, len(g.Cost)) // in nodes, from one
	for i, v := range nodes {
		index[v] = int32(i) + 1
	}
	var out sitegraph.Lists
	var row []int32
	seen := make([]bool, len(nodes))
	for i, v := range nodes {
		row = row[:0]
		for _, w := range g.Out.Of(v) {
			if index[w] > 0 {
				row = append(row, index[w]-1)
			}
		}
		out.Append(row)
		if g.ToRoot[v] {
			seen[i] = true
			order = append(order, v)
			next = append(next, -1)
		}
	}
	in := out.Transpose(len(nodes))
	for k := 0; k < len(order); k++ {
		for _, i := range in.Of(index[order[k]] - 1) {
			if !seen[i] {
				seen[i] = true
				order = append(order, nodes[i])
				next = append(next, int32(k))
			}
		}
	}
	return order, next
}
