package flow

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/model/mip"
)

// mostDrain caps the batteries that one unit of flow takes, to keep the rows in scale.
// That relaxes only links that could carry next to nothing.
const mostDrain = 1e6

// addFlow adds a column for each link, and the rows that conserve and limit the flow.
func (m *Program) addFlow(c commodity) {
	g := m.graph
	names, places := make([]string, len(g.Next)), make([]string, len(g.Next)+1) // places counts from the base
	places[0] = m.placeName(-1)
	for v := range names {
		names[v], places[v+1] = m.nodeName(v), m.placeName(v)
	}
	arriving := make([][]mip.Term, len(g.Next))
	c.columns = make([]int, len(g.Next)+1)
	for v := range g.Next {
		c.columns[v] = len(m.Columns)
		for _, to := range g.targets(v) {
			column := m.AddColumn(mip.Column{Name: c.prefix + "_" + names[v] + "_" + places[to+1], Upper: math.Inf(1)})
			if to >= 0 && to != g.node(v).Place {
				arriving[to] = append(arriving[to], mip.Term{Column: column, Value: -1})
			}
		}
	}
	c.columns[len(g.Next)] = len(m.Columns)

	for first, v := 0, 0; v < len(g.Next); v++ {
		if !g.last(v) {
			continue
		}
		place := g.node(v).Place
		var leaving, starting []mip.Term
		for u := first; u <= v; u++ {
			for k, to := range g.targets(u) {
				if to != place {
					leaving = append(leaving, mip.Term{Column: c.columns[u] + k, Value: 1})
				}
			}
			starting = append(starting, m.served(c, u, -1)...)
		}
		supply := 0.0
		if v < m.fixed {
			supply = c.supply[v]
		}
		m.AddRow(mip.Equal(c.prefix+"balance_"+places[place+1], slices.Concat(leaving, arriving[place], starting), supply))
		for arriving[place] = nil; first <= v; first++ {
			m.limitNode(c, first, names[first])
		}
	}
	m.flows = append(m.flows, c)
}

// limitNode has v send at least what its sensors do, and no more than its relays can.
func (m *Program) limitNode(c commodity, v int, name string) {
	g, h := m.graph, m.kind(v)
	leaving := make([]mip.Term, 0, c.columns[v+1]-c.columns[v])
	for column := c.columns[v]; column < c.columns[v+1]; column++ {
		leaving = append(leaving, mip.Term{Column: column, Value: 1})
	}
	if !g.alone(v) {
		if own := m.served(c, v, -1); own != nil {
			m.AddRow(mip.AtLeast(c.prefix+"own_"+name, slices.Concat(leaving, own), 0))
		}
	}
	switch {
	case c.limited:
		m.addLimit(c.prefix+"limit_"+name, v, leaving, m.capacity(v))
	case v >= m.fixed:
		m.addLimit(c.prefix+"limit_"+name, v, leaving, c.perRelay)
	}
	if !c.limited || !h.Adaptive() {
		return
	}
	var drained []mip.Term
	for k, to := range g.targets(v) {
		if drain := m.unit * h.Drain(g.places.length(g.node(v).Place, to, m.reach(v))); drain > 1e-8 {
			drained = append(drained, mip.Term{Column: c.columns[v] + k, Value: min(drain, mostDrain)})
		}
	}
	m.addLimit("energy_"+name, v, drained, g.room())
}
