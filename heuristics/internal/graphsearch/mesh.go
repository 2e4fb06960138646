package graphsearch

import (
	"slices"

	"github.com/relayplan/relayplan/internal/routing"
)

// mesh is a choice of relays with their depths, which are kept up to date as relays come and
// go (Ramalingam and Reps). Every change is journalled, and can be undone.
//
// The fixed relays come first. A relay that is switched off keeps its number, its own lists
// and its entries in near until the next commit.
type mesh struct {
	*instance
	node           []int32
	on, toBase     []bool
	depth          []int32
	next, previous [][]int32
	// hosting marks the relays that are shallow enough to take sensors.
	hosting []bool
	// added has the added relays that are on, and dark those of them that have no depth.
	added, dark set
	unused      []int32
	cost        float64

	// at lists the relays on each node, and near those to which it can send.
	at, near [][]int32
	// standing counts each site's relays.
	standing []int32
	// covering lists each group's relays, and live counts those that are hosting.
	covering [][]int32
	live     []int32
	// gain is the weight of the groups that each node reaches, and no relay does.
	gain []float64
	// cutOff has the sources without a path, of which cutOffFixed are fixed relays.
	cutOff       set
	cutOffFixed  int
	cutOffWeight float64

	// fragile has the other sources that hang on one relay. It and gate are stale after a change.
	fragile       set
	fragileFixed  int
	fragileWeight float64
	gate          []int32
	gates         routing.Gates
	stale         bool

	// traffic is nil unless the instance is loaded.
	traffic *traffic
	journal []change

	queue, affected, before []int32
}

// change is an entry of the journal.
type change struct {
	action action
	a, b   int32
	amount int64
}

type action uint8

const (
	opened action = iota
	closed
	shifted
	assigned
)

func newMesh(in *instance) *mesh {
	n, groups := len(in.g.Nodes), in.groups()
	m := &mesh{
		instance: in, at: make([][]int32, n), near: make([][]int32, n), standing: make([]int32, len(in.p.Sites)), gain: make([]float64, n),
		covering: make([][]int32, groups), live: make([]int32, groups), cutOffFixed: len(in.p.Fixed), stale: true,
	}
	for source := range groups + in.fixed() {
		m.cutOff.put(source, true)
	}
	for group, weight := range in.weight {
		m.cutOffWeight += weight
		m.offer(int32(group), weight)
	}
	if in.loaded {
		m.traffic = newTraffic(m)
	}
	for v := range in.fixed() {
		m.open(v)
	}
	m.commit()
	return m
}

func (m *mesh) offer(group int32, weight float64) {
	for _, v := range m.hosts.Of(group) {
		m.gain[v] += weight
	}
}

// hasRoom reports whether a node's site can take another relay.
func (m *mesh) hasRoom(v int32) bool {
	site := m.g.Nodes[v].Site
	return site != none && int(m.standing[site]) < m.p.Sites[site].Limit
}

// open adds a relay, whether or not its site has room.
func (m *mesh) open(v int32) int32 {
	r := m.newRelay()
	m.node[r] = v
	m.next[r], m.previous[r] = m.next[r][:0], append(m.previous[r][:0], m.at[v]...)
	if m.p.Routed() {
		for _, j := range m.near[v] {
			if m.on[j] {
				m.next[r] = append(m.next[r], j)
			}
		}
		m.near[v] = append(m.near[v], r)
	} else {
		m.previous[r] = m.previous[r][:0]
	}
	for _, u := range m.g.In.Of(v) {
		m.near[u] = append(m.near[u], r)
		if len(m.at[u]) > 0 {
			m.previous[r] = append(m.previous[r], m.at[u]...)
		}
	}
	m.switchOn(r)
	m.journal = append(m.journal, change{action: opened, a: r})
	return r
}

func (m *mesh) newRelay() int32 {
	if n := len(m.unused); n > 0 {
		r := m.unused[n-1]
		m.unused = m.unused[:n-1]
		return r
	}
	m.node, m.depth = append(m.node, none), append(m.depth, far)
	m.on, m.toBase, m.hosting = append(m.on, false), append(m.toBase, false), append(m.hosting, false)
	m.next, m.previous = append(m.next, nil), append(m.previous, nil)
	if m.traffic != nil {
		m.traffic.grow()
	}
	return int32(len(m.node) - 1)
}

// disconnect switches a relay off, and leaves its traffic for the caller to release.
func (m *mesh) disconnect(r int32) {
	m.switchOff(r)
	m.journal = append(m.journal, change{action: closed, a: r})
}

// close takes a relay away. Its sensors wait, and its senders keep what they sent it.
func (m *mesh) close(r int32) {
	m.disconnect(r)
	if m.traffic != nil {
		m.traffic.release(r)
	}
}

// forget frees the number of a relay that is off.
func (m *mesh) forget(r int32) {
	v := m.node[r]
	if m.p.Routed() {
		m.near[v] = without(m.near[v], r)
	}
	for _, u := range m.g.In.Of(v) {
		m.near[u] = without(m.near[u], r)
	}
	m.unused = append(m.unused, r)
}

func (m *mesh) commit() {
	for _, c := range m.journal {
		if c.action == closed {
			m.forget(c.a)
		}
	}
	m.journal = m.journal[:0]
}

// undo goes back to the time when the journal had so many entries.
func (m *mesh) undo(mark int) {
	for _, c := range slices.Backward(m.journal[mark:]) {
		switch c.action {
		case opened:
			m.switchOff(c.a)
			m.forget(c.a)
		case closed:
			m.switchOn(c.a)
		case shifted:
			m.traffic.applyShift(c.a, c.b, -c.amount)
		case assigned:
			m.traffic.applyAssign(c.a, c.b)
		}
	}
	m.journal = m.journal[:mark]
}

func (m *mesh) switchOn(r int32) {
	v := m.node[r]
	m.on[r], m.toBase[r], m.stale = true, m.g.ToBase[v], true
	m.at[v] = append(m.at[v], r)
	m.count(r, 1)
	for _, j := range m.next[r] {
		m.previous[j] = append(m.previous[j], r)
	}
	for _, i := range m.previous[r] {
		m.next[i] = append(m.next[i], r)
	}
	for _, group := range m.served.Of(v) {
		if len(m.covering[group]) == 0 {
			m.offer(group, -m.weight[group])
		}
		m.covering[group] = append(m.covering[group], r)
	}
	m.lower(r)
	m.publish(r)
}

func (m *mesh) switchOff(r int32) {
	v := m.node[r]
	m.on[r], m.toBase[r], m.stale = false, false, true
	m.at[v] = without(m.at[v], r)
	m.count(r, -1)
	for _, j := range m.next[r] {
		m.previous[j] = without(m.previous[j], r)
	}
	for _, i := range m.previous[r] {
		m.next[i] = without(m.next[i], r)
	}
	for _, group := range m.served.Of(v) {
		m.covering[group] = without(m.covering[group], r)
		if len(m.covering[group]) == 0 {
			m.offer(group, m.weight[group])
		}
	}
	m.raise(r)
}

func (m *mesh) count(r, by int32) {
	if node := m.g.Nodes[m.node[r]]; node.Site != none {
		m.standing[node.Site] += by
		m.cost += float64(by) * node.Cost
		m.added.put(r, by > 0)
	}
}
