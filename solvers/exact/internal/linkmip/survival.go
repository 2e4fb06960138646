package linkmip

import (
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/model/mip"
)

// addSurvival sends two units from each source to the bases, of which one relay passes at most
// one. By Menger's theorem that is survival.
func (m *Program) addSurvival() {
	for i := range int32(len(m.p.Fixed)) {
		if !m.g.ToBase[i] {
			m.addTwoPaths(fmt.Sprint("e", i), m.g.Out.Of(i), i, -1)
		}
	}
	for s := range int32(len(m.p.Sensors)) {
		switch {
		case m.Lost != nil:
			m.addTwoPaths(fmt.Sprint("t", s), m.g.Hosts.Of(s), -1, m.Lost[s])
		case !m.implied(s):
			m.addTwoPaths(fmt.Sprint("t", s), m.g.Hosts.Of(s), -1, -1)
		}
	}
}

// implied reports whether a sensor reaches all the nodes that another does, which reaches fewer or comes first.
func (m *Program) implied(s int32) bool {
	hosts := m.g.Hosts.Of(s)
	foreign := func(v int32) bool {
		_, found := slices.BinarySearch(hosts, v)
		return !found
	}
	for _, v := range hosts {
		for _, other := range m.g.Served.Of(v) {
			theirs := m.g.Hosts.Of(other)
			if theirs[0] == v && (len(theirs) < len(hosts) || other < s) && !slices.ContainsFunc(theirs, foreign) {
				return true
			}
		}
	}
	return false
}

// addTwoPaths adds the flow of one source, which avoids the source's own node. lost is the
// column that excuses it. Either may be -1.
func (m *Program) addTwoPaths(source string, starts []int32, own int32, lost int) {
	if m.full() {
		return
	}
	usable := func(v int32) bool { return m.depth[v] > 0 && v != own }
	arriving, leaving := make([][]mip.Term, len(m.g.Nodes)), make([][]mip.Term, len(m.g.Nodes))
	start := mip.Equal("two_"+source, nil, 2)
	for _, v := range starts {
		if usable(v) {
			column := m.addContinuous("g_" + source + "_" + m.nodeName(v))
			start.Terms = append(start.Terms, term(column, 1))
			arriving[v] = append(arriving[v], term(column, 1))
		}
	}
	if lost >= 0 {
		start.Terms = append(start.Terms, term(lost, 2))
	}
	m.addRow(start)
	for v := range int32(len(m.g.Nodes)) {
		if !usable(v) || m.g.ToBase[v] {
			continue
		}
		for _, to := range m.g.Out.Of(v) {
			if usable(to) {
				column := m.addContinuous("g_" + source + "_" + m.nodeName(v) + "_" + m.nodeName(to))
				leaving[v] = append(leaving[v], term(column, -1))
				arriving[to] = append(arriving[to], term(column, 1))
			}
		}
	}
	for v := range int32(len(m.g.Nodes)) {
		if arriving[v] == nil && leaving[v] == nil {
			continue
		}
		name := source + "_" + m.nodeName(v)
		m.addLimit("glimit_"+name, arriving[v], m.Counts[v], 1)
		if !m.g.ToBase[v] {
			m.addRow(mip.Equal("gbalance_"+name, slices.Concat(arriving[v], leaving[v]), 0))
		}
	}
}
