// Package flow routes traffic over relays whose places are known, and states
// the choice of relays among candidate places as an integer program.
package flow

import (
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// Graph says which places can send to which. Its first nodes are a problem's
// fixed relays, in order.
type Graph struct {
	// Next lists the nodes to which each node can send. It is empty for a node
	// that reaches the base, since no other hop could serve it better.
	Next   [][]int
	ToBase []bool
	// Hosts lists, for each of the problem's sensors, the nodes in its range.
	Hosts [][]int
}

// NewGraph links the points that are in range of each other. Each node's next
// hops are listed in ascending order.
func NewGraph(p *network.Problem, points []geom.Point) *Graph {
	g := &Graph{Next: make([][]int, len(points)), ToBase: make([]bool, len(points))}
	index := geom.NewGrid(p.Range, points)
	var near []int
	for i, at := range points {
		if g.ToBase[i] = at.Norm() <= p.Reach(); g.ToBase[i] {
			continue
		}
		near = slices.DeleteFunc(index.Within(near[:0], at, p.Reach()), func(j int) bool { return j == i })
		slices.Sort(near)
		g.Next[i] = slices.Clone(near)
	}
	return g
}

// NewJointGraph is NewGraph with the hosts of each sensor, in ascending order.
func NewJointGraph(p *network.Problem, points []geom.Point) *Graph {
	g, index := NewGraph(p, points), geom.NewGrid(p.Range, points)
	for _, s := range p.Sensors {
		hosts := index.Within(nil, s.Centre, s.Radius+p.Slack(s.Radius))
		slices.Sort(hosts)
		g.Hosts = append(g.Hosts, hosts)
	}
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
