package flow

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/maxflow"
)

// Complete returns a solution with the given number of relays at each candidate
// and the given host for each sensor, or nil if they cannot carry the traffic.
// It is for a graph without Nodes.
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
		values[m.choices[s][k]] = 1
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
	net := maxflow.New(sink+1, 1e-13)
	arcs, wanted := map[int]int{}, 0.0 // by column
	for v, next := range g.Next {
		switch {
		case v >= m.fixed && values[v-m.fixed] == 0:
			continue
		case v >= m.fixed:
			net.Add(2*v, 2*v+1, c.perRelay*values[v-m.fixed])
		default:
			net.Add(source, 2*v, c.supply[v])
			net.Add(2*v, 2*v+1, c.perRelay)
			wanted += c.supply[v]
		}
		for _, a := range m.assignable[v] {
			net.Add(source, 2*v, c.sent[a.sensor]*values[a.column])
			wanted += c.sent[a.sensor] * values[a.column]
		}
		if g.ToBase[v] {
			arcs[c.columns[v]] = net.Add(2*v+1, sink, math.Inf(1))
		}
		for k, w := range next {
			arcs[c.columns[v]+k] = net.Add(2*v+1, 2*w, math.Inf(1))
		}
	}
	if net.Run(source, sink, wanted) < wanted-1e-8 {
		return false
	}
	for column, k := range arcs {
		values[column] = net.Flow(k)
	}
	return true
}
