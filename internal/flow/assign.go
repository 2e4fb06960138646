package flow

import (
	"slices"
	"strconv"

	"github.com/relayplan/relayplan/model/mip"
)

// guest is a sensor that a node can serve, and the column that says that it does.
type guest struct{ sensor, column int }

// addAssignments gives each sensor one host, at which a relay stands. sent is the
// sensors' traffic in relay capacities.
func (m *Program) addAssignments(sent []float64) {
	m.guests = make([][]guest, len(m.graph.Next))
	for s := range sent {
		sensor := "t" + strconv.Itoa(s)
		m.Serves = append(m.Serves, len(m.Columns))
		var choices []mip.Term
		for _, v := range m.graph.Hosts[s] {
			name := sensor + "_" + m.nodeName(v)
			column := m.AddColumn(mip.Column{Name: "a_" + name, Upper: 1, Integer: true})
			choices, m.guests[v] = append(choices, mip.Term{Column: column, Value: 1}), append(m.guests[v], guest{s, column})
			if v >= m.fixed {
				m.AddRow(mip.AtMost("open_"+name, []mip.Term{{Column: column, Value: 1}, {Column: v - m.fixed, Value: -1}}, 0))
			}
		}
		m.AddRow(mip.Equal("serve_"+sensor, choices, 1))
	}
	for v := m.fixed; v < len(m.guests); v++ {
		var terms []mip.Term
		var sizes []float64
		for _, g := range m.guests[v] {
			terms, sizes = append(terms, mip.Term{Column: g.column, Value: 1}), append(sizes, sent[g.sensor])
		}
		if fit := mostThatFit(sizes); fit < len(sizes) {
			m.AddRow(mip.AtMost("pack_"+m.nodeName(v), append(terms, mip.Term{Column: v - m.fixed, Value: -float64(fit)}), 0))
		}
	}
}

// mostThatFit is the most of the sizes that sum to at most one. It sorts them.
func mostThatFit(sizes []float64) int {
	slices.Sort(sizes)
	sum := 0.0
	for k, size := range sizes {
		if sum += size; sum > 1+1e-9 {
			return k
		}
	}
	return len(sizes)
}

// Guests lists the sensors that a node can serve, and the columns that assign them to it.
func (m *Program) Guests(v int) (sensors []int32, columns []int) {
	for _, g := range m.guests[v] {
		sensors, columns = append(sensors, int32(g.sensor)), append(columns, g.column)
	}
	return sensors, columns
}

// Hosts reads each sensor's node from a solution.
func (m *Program) Hosts(values []float64) []int {
	hosts := make([]int, len(m.Serves))
	for s, first := range m.Serves {
		choices := values[first : first+len(m.graph.Hosts[s])]
		hosts[s] = m.graph.Hosts[s][slices.Index(choices, slices.Max(choices))]
	}
	return hosts
}
