package flow

import (
	"math"
	"slices"
	"strconv"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model/mip"
)

// negligibleLoad is the share of the capacity under which a load could vanish in a
// solver's tolerances, and so cannot be trusted to force a path.
const negligibleLoad = 1e-3

// Program is the flow model: an integer count of relays at each candidate node of
// a Graph, and a flow on each link. With sensors it is the joint model of both
// phases, and has a binary column for each sensor and host. It minimises the price.
//
// Column k is the count at node len(Fixed)+k. Traffic is measured in relay
// capacities, of the largest kind. Where capacity is unlimited or a load is negligible, a
// second flow, of one unit from each relay concerned, ensures its path to the base.
type Program struct {
	mip.Program
	graph *Graph
	kinds []network.Hardware
	fixed int
	// slack is network.Problem.Slack.
	slack func(float64) float64
	// unit is the traffic in one unit of flow.
	unit  float64
	flows []commodity
	// choices has each sensor's columns, in the order of Graph.Hosts.
	choices [][]int
	// Serves has each sensor's row, which asks for one host.
	Serves []int
	// assignable lists the sensors that each node can serve.
	assignable [][]assignment
}

// commodity is one flow through the graph.
type commodity struct {
	// prefix begins the names of its columns and rows.
	prefix string
	// supply starts at each fixed relay, and sent at each sensor's host.
	supply, sent []float64
	// perRelay is what a relay of the largest kind can send. Only a limited flow
	// binds fixed relays, and takes capacity and energy.
	perRelay float64
	limited  bool
	// columns holds each node's first column. Its links follow in the order of Graph.targets.
	columns []int
}

// NewProgram builds the flow model of p. g has hosts if p has sensors, and Nodes
// unless p is uniform and routed.
func NewProgram(p *network.Problem, g *Graph) *Program {
	m := &Program{graph: g, kinds: p.Kinds(), fixed: len(p.Fixed), slack: p.Slack, unit: unitOf(p, g)}
	traffic := commodity{prefix: "f", supply: make([]float64, m.fixed), sent: make([]float64, len(p.Sensors)), perRelay: 1, limited: true}
	paths := commodity{prefix: "p", supply: make([]float64, m.fixed), sent: make([]float64, len(p.Sensors))}
	total := 0.0
	for i, f := range p.Fixed {
		traffic.supply[i] = min(1, f.Load/m.unit)
		total += traffic.supply[i]
		if traffic.supply[i] < negligibleLoad {
			paths.supply[i] = 1
			paths.perRelay++
		}
	}
	for i, s := range p.Sensors {
		traffic.sent[i] = min(1, s.Traffic/m.unit)
		total += traffic.sent[i]
		if traffic.sent[i] < negligibleLoad {
			paths.sent[i] = 1
			paths.perRelay++
		}
	}
	most := max(1, math.Ceil(total))
	if len(p.Sensors) > 0 { // whole sensors may fill their relays only half
		most = max(1, math.Ceil(2*total))
	}
	m.addCounts(most)
	m.addAssignments(traffic, p.Routed())
	if p.Routed() && total > 0 {
		m.addFlow(traffic)
	}
	if p.Routed() && paths.perRelay > 0 {
		m.addFlow(paths)
	}
	return m
}

// unitOf is the most that any one relay could have to send, or +Inf if that does not matter.
func unitOf(p *network.Problem, g *Graph) float64 {
	total := p.TotalTraffic()
	limited := func(h network.Hardware) bool { return h.Adaptive() || h.Capacity < total }
	switch {
	case g.Nodes == nil:
		return p.Capacity
	case total == 0 || !slices.ContainsFunc(p.Kinds(), limited):
		return math.Inf(1)
	}
	return min(total, p.Capacity)
}

func (m *Program) kind(v int) *network.Hardware { return &m.kinds[m.graph.node(v).Kind] }

// reach is the longest hop of a relay of v.
func (m *Program) reach(v int) float64 { return m.kind(v).Range + m.slack(m.kind(v).Range) }

// capacity is what one relay of v can send, in units.
func (m *Program) capacity(v int) float64 {
	if m.kind(v).Capacity >= m.unit {
		return m.graph.room()
	}
	return m.kind(v).Capacity / m.unit * m.graph.room()
}

// placeName is e0, e1, … for the fixed relays and s0, s1, … for the candidates.
func (m *Program) placeName(place int) string {
	switch {
	case place == network.Base:
		return "base"
	case place < m.fixed:
		return "e" + strconv.Itoa(place)
	}
	return "s" + strconv.Itoa(place-m.fixed)
}

// nodeName adds to the place's name the kind and the copy, if there are several.
func (m *Program) nodeName(v int) string {
	node := m.graph.node(v)
	name := m.placeName(node.Place)
	if v >= m.fixed && len(m.kinds) > 1 {
		name += "k" + strconv.Itoa(node.Kind)
	}
	if node.Copy > 0 {
		name += "c" + strconv.Itoa(node.Copy-1)
	}
	return name
}

// addCounts adds the relays at each node, up to most if the graph does not say, and
// the places' limits.
func (m *Program) addCounts(most float64) {
	g := m.graph
	m.Columns = make([]mip.Column, 0, 2*len(g.Next)+g.Links())
	var here []mip.Term
	offered := 0
	for v := m.fixed; v < len(g.Next); v++ {
		column := m.AddColumn(mip.Column{Name: "n_" + m.nodeName(v), Cost: m.kind(v).Price, Upper: most, Integer: true})
		if g.Nodes == nil {
			continue
		}
		node := g.Nodes[v]
		m.Columns[column].Upper = float64(node.Most)
		if node.Copy > 1 {
			m.AddRow(mip.AtMost("order_"+m.nodeName(v), []mip.Term{{Column: column, Value: 1}, {Column: column - 1, Value: -1}}, 0))
		}
		here, offered = append(here, mip.Term{Column: column, Value: 1}), offered+node.Most
		if g.last(v) {
			if limit := g.places.Limits[node.Place]; offered > limit {
				m.AddRow(mip.AtMost("site_"+m.placeName(node.Place), here, float64(limit)))
			}
			here, offered = nil, 0
		}
	}
}

// addLimit holds the terms to each for every relay at v.
func (m *Program) addLimit(name string, v int, terms []mip.Term, each float64) {
	if v < m.fixed {
		m.AddRow(mip.AtMost(name, terms, each))
	} else {
		m.AddRow(mip.AtMost(name, append(slices.Clip(terms), mip.Term{Column: v - m.fixed, Value: -each}), 0))
	}
}

// Nodes describes the candidates, in the order of their columns.
func (m *Program) Nodes() []Node {
	nodes := make([]Node, len(m.graph.Next)-m.fixed)
	for k := range nodes {
		nodes[k] = m.graph.node(m.fixed + k)
	}
	return nodes
}

// Counts reads the number of relays at each candidate from a solution.
func (m *Program) Counts(values []float64) []int {
	counts := make([]int, len(m.graph.Next)-m.fixed)
	for k := range counts {
		counts[k] = int(math.Round(values[k]))
	}
	return counts
}
