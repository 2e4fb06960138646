package linkmip

import (
	"fmt"
	"math"
	"slices"

	"github.com/relayplan/relayplan/model/mip"
)

// room is the multiple of its capacity or battery that the checker lets a relay use.
const room = 1 + 1e-6

// group is the relays of one node and one depth that pool their means. Where a pool could not
// be shared out with every sensor in one piece, each relay that serves is a group of its own.
type group struct {
	name string
	// depth bounds the hops from it to a base. It is zero without a hop limit.
	depth int32
	// count is the column of its relays, or -1 for a fixed relay that has no other group.
	count int
	// single says that it holds at most one relay.
	single bool
	// serves says that it takes sensors, and assignments has their columns.
	serves      bool
	assignments []assignment
}

type assignment struct{ sensor, column int }

// sendsHome reports whether a node has no use for any link but that to a base.
func (m *Program) sendsHome(v int32) bool {
	return m.g.ToBase[v] && !m.kinds[m.g.Nodes[v].Kind].Adaptive()
}

// deepest gives the greatest depth at which each node can lie on a route.
func (m *Program) deepest() []int32 {
	deepest := make([]int32, len(m.g.Nodes))
	var queue []int32
	raise := func(v, depth int32) {
		if m.depth[v] > 0 && depth >= m.depth[v] && depth > deepest[v] {
			deepest[v] = depth
			queue = append(queue, v)
		}
	}
	for i := range m.p.Fixed {
		raise(int32(i), m.limit)
	}
	for s := range m.p.Sensors {
		for _, v := range m.g.Hosts.Of(int32(s)) {
			raise(v, m.limit-1)
		}
	}
	for head := 0; head < len(queue); head++ {
		u := queue[head]
		if m.sendsHome(u) {
			deepest[u] = 1
			continue
		}
		for _, v := range m.g.Out.Of(u) {
			raise(v, deepest[u]-1)
		}
	}
	return deepest
}

func (m *Program) addGroups(most []int) {
	m.groups = make([][]*group, len(m.g.Nodes))
	deepest := m.deepest()
	for v := range int32(len(m.g.Nodes)) {
		first, last := m.depth[v], deepest[v]
		if m.limit == 0 {
			first, last = 0, 0
		}
		for depth := first; depth <= last && m.depth[v] > 0 && !m.full(); depth++ {
			m.groups[v] = append(m.groups[v], m.groupsAt(v, depth, most[v])...)
			m.nonzeros += len(m.groups[v]) / 8 // keeps absurd numbers of copies from filling the memory
		}
		m.countGroups(v, most[v])
	}
}

// groupsAt lists the groups of a node at one depth, without their columns.
func (m *Program) groupsAt(v, depth int32, most int) (groups []*group) {
	name := m.nodeName(v)
	if depth > 0 {
		name += fmt.Sprint("h", depth)
	}
	serves := depth == 0 || depth < m.limit
	if most == 1 || !serves || m.pools(v) {
		return []*group{{name: name, depth: depth, serves: serves}}
	}
	for c := range min(most, len(m.g.Served.Of(v))) {
		groups = append(groups, &group{name: fmt.Sprint(name, "c", c), depth: depth, serves: true, single: true})
	}
	return append(groups, &group{name: name, depth: depth})
}

// pools reports whether counting a node's sensors and summing their traffic tells if they fit on its relays.
func (m *Program) pools(v int32) bool {
	h := &m.kinds[m.g.Nodes[v].Kind]
	sum, least, most := 0.0, math.Inf(1), 0.0
	for _, s := range m.g.Served.Of(v) {
		traffic := m.p.Sensors[s].Traffic
		sum += traffic
		least, most = min(least, traffic), max(most, traffic)
	}
	return sum == 0 || !h.Adaptive() && (sum <= h.Capacity || least == most || most*float64(h.MaxSensors) <= h.Capacity)
}

// countGroups gives a node's groups their columns, and shares its relays among them.
func (m *Program) countGroups(v int32, most int) {
	if len(m.groups[v]) == 1 {
		m.groups[v][0].count = m.Counts[v]
		return
	}
	var all []mip.Term
	for _, u := range m.groups[v] {
		if u.single {
			u.count = m.addInteger("m_"+u.name, 1)
		} else {
			u.count = m.addInteger("m_"+u.name, most)
		}
		all = append(all, term(u.count, 1))
	}
	if m.g.Nodes[v].Site < 0 {
		m.addRow(mip.Equal("share_"+m.nodeName(v), all, 1))
	} else {
		m.addLimit("share_"+m.nodeName(v), all, m.Counts[v], 1)
	}
}

// addAssignments gives each sensor one group, in which a relay stands.
func (m *Program) addAssignments() {
	for s, sensor := range m.p.Sensors {
		serve := mip.Equal(fmt.Sprint("serve_t", s), nil, 1)
		for _, v := range m.g.Hosts.Of(int32(s)) {
			for _, u := range m.groups[v] {
				if !u.serves || sensor.Traffic > m.kinds[m.g.Nodes[v].Kind].Capacity*room || m.full() {
					continue
				}
				name := fmt.Sprint("t", s, "_", u.name)
				column := m.addInteger("a_"+name, 1)
				if u.count >= 0 {
					m.addLimit("open_"+name, []mip.Term{term(column, 1)}, u.count, 1)
				}
				serve.Terms = append(serve.Terms, term(column, 1))
				u.assignments = append(u.assignments, assignment{s, column})
			}
		}
		if m.Lost != nil {
			serve.Terms = append(serve.Terms, term(m.Lost[s], 1))
		}
		m.addRow(serve)
	}
	for v, groups := range m.groups {
		for _, u := range groups {
			m.addPacking(u, int32(v))
		}
	}
}

// addPacking holds a group to the sensors that fit on its relays.
func (m *Program) addPacking(u *group, v int32) {
	h := &m.kinds[m.g.Nodes[v].Kind]
	var terms []mip.Term
	var sizes []float64
	for _, g := range u.assignments {
		terms = append(terms, term(g.column, 1))
		sizes = append(sizes, m.p.Sensors[g.sensor].Traffic)
	}
	slices.Sort(sizes)
	fit := 0
	for sum := 0.0; fit < min(len(sizes), h.MaxSensors) && sum+sizes[fit] <= h.Capacity*room; fit++ {
		sum += sizes[fit]
	}
	if fit < len(sizes) {
		m.addLimit("pack_"+u.name, terms, u.count, float64(fit))
	}
}
