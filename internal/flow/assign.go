package flow

import (
	"math"
	"slices"
	"strconv"

	"github.com/relayplan/relayplan/model/mip"
)

// assignment is a sensor that a node can serve, and the column that says that it does.
type assignment struct{ sensor, column int }

// addAssignments gives each sensor one host, at which a relay stands.
func (m *Program) addAssignments(traffic commodity, routed bool) {
	m.assignable, m.choices = make([][]assignment, len(m.graph.Next)), make([][]int, len(traffic.sent))
	// Where nothing limits a relay, that it stands is all that its sensors need.
	free := func(v int) bool {
		return !routed && v >= m.fixed && m.kind(v).MaxSensors >= len(traffic.sent) && math.IsInf(m.unit, 1)
	}
	for s := range traffic.sent {
		sensor := "t" + strconv.Itoa(s)
		serve := mip.Equal("serve_"+sensor, nil, 1)
		for _, v := range m.graph.Hosts[s] {
			name, column := sensor+"_"+m.nodeName(v), v-m.fixed
			if free(v) {
				serve.Upper = math.Inf(1)
			} else {
				column = m.AddColumn(mip.Column{Name: "a_" + name, Upper: 1, Integer: true})
				if v >= m.fixed {
					m.AddRow(mip.AtMost("open_"+name, []mip.Term{{Column: column, Value: 1}, {Column: v - m.fixed, Value: -1}}, 0))
				}
			}
			serve.Terms, m.assignable[v] = append(serve.Terms, mip.Term{Column: column, Value: 1}), append(m.assignable[v], assignment{s, column})
			m.choices[s] = append(m.choices[s], column)
		}
		m.Serves = append(m.Serves, m.AddRow(serve))
	}
	for v, assignable := range m.assignable {
		if free(v) {
			continue
		}
		var terms []mip.Term
		var sizes []float64
		for _, g := range assignable {
			terms, sizes = append(terms, mip.Term{Column: g.column, Value: 1}), append(sizes, traffic.sent[g.sensor]/m.capacity(v))
		}
		fit := m.kind(v).MaxSensors
		if v >= m.fixed {
			fit = min(fit, mostThatFit(sizes))
		}
		if fit < len(sizes) {
			m.addLimit("pack_"+m.nodeName(v), v, terms, float64(fit))
		}
		if own := m.served(traffic, v, 1); !routed && own != nil {
			spare := m.capacity(v)
			if v < m.fixed {
				spare -= traffic.supply[v]
			}
			m.addLimit("load_"+m.nodeName(v), v, own, max(0, spare))
		}
	}
}

// served is what v's sensors send, times sign.
func (m *Program) served(c commodity, v int, sign float64) (terms []mip.Term) {
	for _, a := range m.assignable[v] {
		if sent := c.sent[a.sensor]; sent > 0 {
			terms = append(terms, mip.Term{Column: a.column, Value: sign * sent})
		}
	}
	return terms
}

// mostThatFit is the most of the sizes that sum to at most one. It sorts them.
func mostThatFit(sizes []float64) int {
	slices.Sort(sizes)
	sum := 0.0
	for k, size := range sizes {
		sum += size
		if sum > 1+1e-9 {
			return k
		}
	}
	return len(sizes)
}

// Assignable lists the sensors that a node can serve, and the columns that assign them to it.
func (m *Program) Assignable(v int) (sensors []int32, columns []int) {
	for _, g := range m.assignable[v] {
		sensors, columns = append(sensors, int32(g.sensor)), append(columns, g.column)
	}
	return sensors, columns
}

// Hosts reads each sensor's node from a solution, or -1 if it has none.
func (m *Program) Hosts(values []float64) []int {
	hosts := slices.Repeat([]int{-1}, len(m.choices))
	for s, columns := range m.choices {
		if k := slices.IndexFunc(columns, func(column int) bool { return values[column] > 0.5 }); k >= 0 {
			hosts[s] = m.graph.Hosts[s][k]
		}
	}
	return hosts
}
