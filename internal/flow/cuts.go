package flow

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/maxflow"
	"github.com/relayplan/relayplan/model/mip"
)

// violation is the share of its bound by which a cut must be missed to be worth a row.
const violation = 0.01

// Cuts returns rows that every solution keeps and values does not. They concern a
// group of sources, which are numbered with the fixed relays first: the nodes that
// part it from the base must hold whole relays enough for its traffic.
func (m *Program) Cuts(values []float64, group []int) (rows []mip.Row) {
	if len(m.flows) == 0 {
		return nil
	}
	total := 0.0
	for _, source := range group {
		if c := m.flows[0]; c.limited && source < m.fixed {
			total += c.supply[source]
		} else if c.limited {
			total += c.sent[source-m.fixed]
		}
	}
	if len(group) == 1 {
		return m.cut(values, group, 1, func(int) float64 { return 1 })
	}
	var sizes []float64
	for v := m.fixed; v < len(m.graph.Next) && m.graph.node(v).Place == m.fixed; v++ {
		sizes = append(sizes, min(total, m.capacity(v)))
	}
	slices.Sort(sizes)
	for _, size := range slices.Compact(sizes) {
		// Mixed-integer rounding, in relays of this size, the last of which carries rest.
		need := math.Ceil(total / size)
		if rest := total - (need-1)*size; rest > negligibleLoad*size {
			rows = append(rows, m.cut(values, group, need, func(v int) float64 {
				whole := math.Floor(m.capacity(v) / size)
				return min(need, whole+min(1, (m.capacity(v)-whole*size)/rest))
			})...)
		}
	}
	return rows
}

// cut finds the lightest nodes that part the group from the base, and returns their row
// if they weigh less than need. Node v receives at 3v and sends from 3v+1, and place q
// receives at 3q+2.
func (m *Program) cut(values []float64, group []int, need float64, weight func(v int) float64) []mip.Row {
	g, unlimited := m.graph, math.Inf(1)
	source, sink := 3*len(g.Next), 3*len(g.Next)+1
	net := maxflow.New(sink+1, 1e-9)
	for v, next := range g.Next {
		count := 1.0
		if v >= m.fixed {
			count = max(0, values[v-m.fixed]) + 1e-5 // of equal cuts, the one of fewest nodes
		}
		net.Add(3*g.node(v).Place+2, 3*v, unlimited)
		net.Add(3*v, 3*v+1, count*weight(v))
		if g.ToBase[v] {
			net.Add(3*v+1, sink, unlimited)
			continue
		}
		for _, place := range next {
			net.Add(3*v+1, 3*place+2, unlimited)
		}
	}
	for _, s := range group {
		if s < m.fixed {
			net.Add(source, 3*s, unlimited)
			continue
		}
		for _, v := range g.Hosts[s-m.fixed] {
			net.Add(source, 3*v, unlimited)
		}
	}
	if net.Run(source, sink, need) > need*(1-violation) {
		return nil
	}
	row := mip.AtLeast("", nil, need)
	for v := range g.Next {
		switch {
		case net.OnSinkSide(3*v) || !net.OnSinkSide(3*v+1):
		case v < m.fixed:
			row.Lower -= weight(v)
		default:
			row.Terms = append(row.Terms, mip.Term{Column: v - m.fixed, Value: weight(v)})
		}
	}
	return []mip.Row{row}
}
