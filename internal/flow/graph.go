// Package flow routes traffic over relays whose places are known, and states
// the choice of relays among candidate places as an integer program.
package flow

import (
	"slices"

	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/network"
)

// Graph says which nodes can send to which places. Its first nodes are a problem's
// fixed relays, in order. The nodes at a place share what it receives as they like.
type Graph struct {
	// Next lists the places to which each node can send. It is empty for a fixed radio
	// that reaches the base, since no other hop could serve it better.
	Next   [][]int
	ToBase []bool
	// Hosts lists, for each of the problem's sensors, the nodes in its range.
	Hosts [][]int
	// Nodes are in the order of their places. It is nil if the relays are uniform
	// and each node is a place.
	Nodes []Node

	places Places
	form   Form
}

// node describes node v.
func (g *Graph) node(v int) Node {
	if g.Nodes == nil {
		return Node{Place: v}
	}
	return g.Nodes[v]
}

// last reports whether v is the last node at its place.
func (g *Graph) last(v int) bool { return v+1 == len(g.Next) || g.node(v+1).Place != g.node(v).Place }

// alone reports whether v is the only node at its place.
func (g *Graph) alone(v int) bool { return g.last(v) && (v == 0 || g.last(v-1)) }

// room is the multiple of its capacity or battery that a relay may use.
func (g *Graph) room() float64 {
	if g.form.Tolerant {
		return 1 + 1e-6
	}
	return 1
}

// targets lists where v's links lead, in the order of their columns.
func (g *Graph) targets(v int) []int {
	if g.ToBase[v] {
		return append([]int{network.Base}, g.Next[v]...)
	}
	return g.Next[v]
}

// NewGraph reads the hops of uniform relays from a link graph, each node's in ascending order.
func NewGraph(p *network.Problem, from *links.Graph) *Graph {
	g := &Graph{Next: make([][]int, len(from.Relays)), ToBase: make([]bool, len(from.Relays))}
	var near []int
	for i := range from.Relays {
		base, _ := from.Home(i, p.Reach())
		g.ToBase[i] = base >= 0
		if g.ToBase[i] {
			continue
		}
		near = slices.DeleteFunc(from.Next(near[:0], i, p.Reach()), func(j int) bool { return j == i })
		g.Next[i] = slices.Clone(sorted(near))
	}
	return g
}

// NewJointGraph is NewGraph with the hosts of each sensor, in ascending order.
func NewJointGraph(p *network.Problem, from *links.Graph) *Graph {
	g := NewGraph(p, from)
	g.Hosts = hostsOf(p, from)
	return g
}

// Links counts the hops between nodes.
func (g *Graph) Links() int {
	n := 0
	for _, next := range g.Next {
		n += len(next)
	}
	return n
}

// previous lists, for each node, the nodes that can send to it.
func (g *Graph) previous() [][]int {
	from := make([][]int, len(g.Next))
	for i, next := range g.Next {
		for _, j := range next {
			from[j] = append(from[j], i)
		}
	}
	return from
}
