package flow

import (
	"math"
	"slices"
	"strconv"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model/mip"
)

// faint is the share of the capacity under which a load could vanish in a
// solver's tolerances, and so cannot be trusted to force a path.
const faint = 1e-3

// Program is the flow model: an integer count of relays at each candidate node of
// a Graph, and a flow on each link. With sensors it is the joint model of both
// phases, and has a binary column for each sensor and host.
//
// Column k is the count at node len(Fixed)+k. Traffic is measured in relay
// capacities. Where capacity is unlimited or a load is faint, a second flow, of
// one unit from each relay concerned, ensures its path to the base.
type Program struct {
	mip.Program
	graph *Graph
	fixed int
	flows []commodity
	// Serves has each sensor's first column. The rest follow in the order of Graph.Hosts.
	Serves []int
	// guests lists the sensors that each node can serve.
	guests [][]guest
}

// commodity is one flow through the graph.
type commodity struct {
	// prefix begins the names of its columns and rows.
	prefix string
	// supply starts at each fixed relay, and sent at each sensor's host.
	supply, sent []float64
	// perRelay is what one relay can send. It binds fixed relays only if limited.
	perRelay float64
	limited  bool
	// columns holds each node's first column: its link to the base, or its
	// links in the order of Graph.Next.
	columns []int
}

// NewProgram builds the flow model of p. g has hosts if p has sensors.
func NewProgram(p *network.Problem, g *Graph) *Program {
	m := &Program{graph: g, fixed: len(p.Fixed)}
	traffic := commodity{prefix: "f", supply: make([]float64, m.fixed), sent: make([]float64, len(p.Sensors)), perRelay: 1, limited: true}
	paths := commodity{prefix: "p", supply: make([]float64, m.fixed), sent: make([]float64, len(p.Sensors))}
	total := 0.0
	for i, f := range p.Fixed {
		traffic.supply[i] = min(1, f.Load/p.Capacity)
		total += traffic.supply[i]
		if traffic.supply[i] < faint {
			paths.supply[i] = 1
			paths.perRelay++
		}
	}
	for i, s := range p.Sensors {
		traffic.sent[i] = min(1, s.Traffic/p.Capacity)
		total += traffic.sent[i]
		if traffic.sent[i] < faint {
			paths.sent[i] = 1
			paths.perRelay++
		}
	}
	most := max(1, math.Ceil(total))
	if len(p.Sensors) > 0 { // whole sensors may fill their relays only half
		most = max(1, math.Ceil(2*total))
	}
	m.Columns = make([]mip.Column, 0, 2*len(g.Next)+g.Links())
	for v := m.fixed; v < len(g.Next); v++ {
		m.AddColumn(mip.Column{Name: "n_" + m.nodeName(v), Cost: 1, Upper: most, Integer: true})
	}
	m.addAssignments(traffic.sent)
	if total > 0 {
		m.addFlow(traffic)
	}
	if paths.perRelay > 0 {
		m.addFlow(paths)
	}
	return m
}

// nodeName is e0, e1, … for the fixed relays and s0, s1, … for the candidates.
func (m *Program) nodeName(v int) string {
	if v < m.fixed {
		return "e" + strconv.Itoa(v)
	}
	return "s" + strconv.Itoa(v-m.fixed)
}

func (m *Program) addFlow(c commodity) {
	g := m.graph
	names := make([]string, len(g.Next))
	for v := range names {
		names[v] = m.nodeName(v)
	}
	arriving := make([][]mip.Term, len(g.Next))
	c.columns = make([]int, len(g.Next)+1)
	for v, next := range g.Next {
		c.columns[v] = len(m.Columns)
		if g.ToBase[v] {
			m.AddColumn(mip.Column{Name: c.prefix + "_" + names[v] + "_base", Upper: math.Inf(1)})
		}
		for _, w := range next {
			column := m.AddColumn(mip.Column{Name: c.prefix + "_" + names[v] + "_" + names[w], Upper: math.Inf(1)})
			arriving[w] = append(arriving[w], mip.Term{Column: column, Value: -1})
		}
	}
	c.columns[len(g.Next)] = len(m.Columns)

	for v, name := range names {
		leaving := make([]mip.Term, 0, c.columns[v+1]-c.columns[v]+1)
		for column := c.columns[v]; column < c.columns[v+1]; column++ {
			leaving = append(leaving, mip.Term{Column: column, Value: 1})
		}
		balance := mip.Equal(c.prefix+"balance_"+name, slices.Concat(leaving, arriving[v]), 0)
		for _, guest := range m.guests[v] {
			if sent := c.sent[guest.sensor]; sent > 0 {
				balance.Terms = append(balance.Terms, mip.Term{Column: guest.column, Value: -sent})
			}
		}
		arriving[v] = nil
		if v >= m.fixed {
			m.AddRow(balance)
			m.AddRow(mip.AtMost(c.prefix+"limit_"+name, append(leaving, mip.Term{Column: v - m.fixed, Value: -c.perRelay}), 0))
			continue
		}
		balance.Lower, balance.Upper = c.supply[v], c.supply[v]
		m.AddRow(balance)
		if c.limited {
			m.AddRow(mip.AtMost(c.prefix+"limit_"+name, leaving, c.perRelay))
		}
	}
	m.flows = append(m.flows, c)
}

// Counts reads the number of relays at each candidate from a solution.
func (m *Program) Counts(values []float64) []int {
	counts := make([]int, len(m.graph.Next)-m.fixed)
	for k := range counts {
		counts[k] = int(math.Round(values[k]))
	}
	return counts
}

// Complete returns a solution with the given number of relays at each candidate
// and the given host for each sensor, or nil if they cannot carry the traffic.
func (m *Program) Complete(counts, hosts []int) []float64 {
	values := make([]float64, len(m.Columns))
	for k, n := range counts {
		values[k] = min(float64(n), m.Columns[k].Upper)
	}
	for s, host := range hosts {
		k := slices.Index(m.graph.Hosts[s], host)
		if k < 0 {
			return nil
		}
		values[m.Serves[s]+k] = 1
	}
	for _, c := range m.flows {
		if !m.fill(c, values) {
			return nil
		}
	}
	return values
}

// fill finds c's flows for the counts in values.
func (m *Program) fill(c commodity, values []float64) bool {
	g := m.graph
	source, sink := 2*len(g.Next), 2*len(g.Next)+1
	net := newMaxFlow(sink+1, 1e-13)
	arcs, wanted := map[int]int{}, 0.0 // by column
	for v, next := range g.Next {
		switch {
		case v >= m.fixed && values[v-m.fixed] == 0:
			continue
		case v >= m.fixed:
			net.add(2*v, 2*v+1, c.perRelay*values[v-m.fixed])
		default:
			net.add(source, 2*v, c.supply[v])
			net.add(2*v, 2*v+1, c.perRelay)
			wanted += c.supply[v]
		}
		for _, guest := range m.guests[v] {
			net.add(source, 2*v, c.sent[guest.sensor]*values[guest.column])
			wanted += c.sent[guest.sensor] * values[guest.column]
		}
		if g.ToBase[v] {
			arcs[c.columns[v]] = net.add(2*v+1, sink, math.Inf(1))
		}
		for k, w := range next {
			arcs[c.columns[v]+k] = net.add(2*v+1, 2*w, math.Inf(1))
		}
	}
	if net.run(source, sink, wanted) < wanted-1e-8 {
		return false
	}
	for column, k := range arcs {
		values[column] = net.flow(k)
	}
	return true
}
