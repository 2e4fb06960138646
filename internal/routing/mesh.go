package routing

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
)

const (
	none = -1
	// far is the depth of a relay that has no path to a base.
	far = math.MaxInt32 / 2
)

// mesh is the part of the link graph that the given relays span.
type mesh struct {
	g     *sitegraph.Graph
	p     *network.Problem
	kinds []network.Hardware

	// nodes has each relay's node.
	nodes          []int32
	next, previous [][]int32
	toBase         []bool
	// hosts lists each sensor's relays. checkPaths empties the lists of those that cannot be served.
	hosts [][]int32
	// depth counts the hops of each relay's shortest path.
	depth []int32

	// firstAt and sameNode chain the relays of each node, during build.
	firstAt, sameNode, queue []int32
	gates                    Gates
}

func (m *mesh) kind(i int) *network.Hardware { return &m.kinds[m.g.Nodes[m.nodes[i]].Kind] }

// emptied returns n empty lists that reuse the memory of the given ones.
func emptied(lists [][]int32, n int) [][]int32 {
	lists = slices.Grow(lists[:0], n)[:n]
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	return lists
}

func (m *mesh) build(added []int32) {
	m.nodes, m.sameNode, m.toBase = m.nodes[:0], m.sameNode[:0], m.toBase[:0]
	for i := range m.p.Fixed {
		m.nodes = append(m.nodes, int32(i))
	}
	m.nodes = append(m.nodes, added...)
	n := len(m.nodes)
	m.next, m.previous, m.hosts = emptied(m.next, n), emptied(m.previous, n), emptied(m.hosts, len(m.hosts))
	for i, v := range m.nodes {
		m.sameNode = append(m.sameNode, m.firstAt[v])
		m.firstAt[v] = int32(i)
		m.toBase = append(m.toBase, m.g.ToBase[v])
	}
	for i, v := range m.nodes {
		if m.p.Routed() {
			m.addHops(int32(i))
		}
		for _, s := range m.g.Served.Of(v) {
			m.hosts[s] = append(m.hosts[s], int32(i))
		}
	}
	for _, v := range m.nodes {
		m.firstAt[v] = none
	}
	m.findDepths()
}

func (m *mesh) addHops(i int32) {
	link := func(v int32) {
		for j := m.firstAt[v]; j != none; j = m.sameNode[j] {
			if j != i {
				m.next[i] = append(m.next[i], j)
				m.previous[j] = append(m.previous[j], i)
			}
		}
	}
	link(m.nodes[i])
	out := m.g.Out.Of(m.nodes[i])
	if len(out) < 16*len(m.nodes) {
		for _, v := range out {
			if m.firstAt[v] != none {
				link(v)
			}
		}
		return
	}
	for j, v := range m.nodes {
		if _, found := slices.BinarySearch(out, v); found && m.firstAt[v] == int32(j) {
			link(v)
		}
	}
}

func (m *mesh) findDepths() {
	m.depth, m.queue = m.depth[:0], m.queue[:0]
	for i, direct := range m.toBase {
		m.depth = append(m.depth, far)
		if direct {
			m.depth[i] = 1
			m.queue = append(m.queue, int32(i))
		}
	}
	for head := 0; head < len(m.queue); head++ {
		j := m.queue[head]
		for _, i := range m.previous[j] {
			if m.depth[i] == far {
				m.depth[i] = m.depth[j] + 1
				m.queue = append(m.queue, i)
			}
		}
	}
}

// hopLimit is the most hops of a route.
func (m *mesh) hopLimit() int32 {
	if m.p.MaxHops > 0 && m.p.MaxHops <= len(m.nodes) {
		return int32(m.p.MaxHops)
	}
	return far - 1
}

// checkPaths looks for sources that are cut off, too deep or behind a single relay.
// Its verdict is Unknown if there are none that must be served.
func (m *mesh) checkPaths() Result {
	cutOff, tooDeep := Result{Verdict: CutOff}, Result{Verdict: TooDeep}
	limit := m.hopLimit()
	for i := range m.p.Fixed {
		if m.depth[i] == far {
			cutOff.Fixed = append(cutOff.Fixed, i)
		} else if m.depth[i] > limit {
			tooDeep.Fixed = append(tooDeep.Fixed, i)
			tooDeep.Hops = max(tooDeep.Hops, int(m.depth[i]))
		}
	}
	for s, hosts := range m.hosts {
		least := int32(far)
		for _, i := range hosts {
			least = min(least, m.depth[i])
		}
		switch {
		case least < limit:
		case m.p.Budget > 0:
			m.hosts[s] = hosts[:0]
		case least == far:
			cutOff.Sensors = append(cutOff.Sensors, s)
		default:
			tooDeep.Sensors = append(tooDeep.Sensors, s)
			tooDeep.Hops = max(tooDeep.Hops, int(least)+1)
		}
	}
	switch {
	case cutOff.Fixed != nil || cutOff.Sensors != nil:
		return cutOff
	case tooDeep.Hops > 0:
		return tooDeep
	case m.p.Survive:
		return m.checkSurvival()
	}
	return Result{}
}

// checkSurvival names the relay on which most sources hang, if any do.
func (m *mesh) checkSurvival() Result {
	gate := m.gates.Find(m.next, m.previous, m.toBase)
	hanging := make([]Result, 0, 1)
	var index map[int32]int
	behind := func(relay int32) *Result {
		if index == nil {
			index = map[int32]int{}
		}
		if _, known := index[relay]; !known {
			index[relay] = len(hanging)
			hanging = append(hanging, Result{Verdict: Fragile, Cut: []int{int(relay)}})
		}
		return &hanging[index[relay]]
	}
	for i := range m.p.Fixed {
		if gate[i] != int32(i) {
			r := behind(gate[i])
			r.Fixed = append(r.Fixed, i)
		}
	}
	for s, hosts := range m.hosts {
		only := SoleGate(gate, hosts)
		if only != none && m.p.Budget > 0 {
			m.hosts[s] = hosts[:0]
		} else if only != none {
			r := behind(only)
			r.Sensors = append(r.Sensors, s)
		}
	}
	if len(hanging) == 0 {
		return Result{}
	}
	return slices.MaxFunc(hanging, func(a, b Result) int { return len(a.Sensors) + len(a.Fixed) - len(b.Sensors) - len(b.Fixed) })
}
