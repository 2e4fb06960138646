package chains

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// id numbers a node, a rope or a sensor.
type id = int32

const (
	none id = -1
	// base is the node of the base station. It keeps no list of ropes and no workload.
	base id = 0
)

type kind uint8

const (
	vacant kind = iota
	// pinned is the base or a fixed relay.
	pinned
	// junction is an added relay that serves sensors, merges traffic or splits it.
	junction
	// outlet stands for a node of another part.
	outlet
	// dormant is a fixed relay that a front has not reached. It has no ropes.
	dormant
)

// node is a relay at which something happens. Traffic is in whole units, so that
// taking it away again leaves no dust. Always, work = load + inflow = outflow + excess.
type node struct {
	at geom.Point
	// load starts here; excess has no next hop yet.
	load, work, excess int64
	// in, out and sensors head linked lists.
	in, out, sensors id
	kind             kind
}

// rope is a straight chain of hops between two nodes, with a relay between each
// hop and the next. It is never longer than its hops allow.
type rope struct {
	from, to        id
	nextOut, nextIn id
	// hops is zero in a vacant rope.
	hops int32
	flow int64
}

// client is a sensor's place in its relay's list.
type client struct {
	host, next id
}

// mesh is a layout in which the chains of relays that only pass traffic along
// are folded into ropes. Changes to it can be rolled back.
type mesh struct {
	p       *network.Problem
	nodes   table[node]
	ropes   table[rope]
	clients table[client]

	measures
	// traffic is each sensor's, in units.
	traffic []int64

	// keepEmpty leaves ropes in place when they lose all their flow.
	keepEmpty bool

	relays int // added relays at the last commit
}

// measures are the same for a mesh and its parts.
type measures struct {
	// capacity may be exceeded by overrun, but only to finish a source's traffic.
	capacity, overrun int64
	perHop, slack     float64
}

// emptyMesh returns a mesh that holds only the base.
func emptyMesh(p *network.Problem, units measures) *mesh {
	m := &mesh{p: p, measures: units}
	m.addLike(&node{kind: pinned})
	return m
}

// commitAll commits all changes.
func (m *mesh) commitAll() {
	m.nodes.commit()
	m.ropes.commit()
	m.clients.commit()
}

// count commits all changes, and counts the added relays afresh.
func (m *mesh) count() {
	m.commitAll()
	m.relays = 0
	for _, r := range m.ropes.items {
		m.relays += int(max(0, r.hops-1))
	}
	for _, n := range m.nodes.items {
		m.relays += bit(n.kind == junction)
	}
}

// hopsFor is the fewest hops that span a length.
func (m *mesh) hopsFor(length float64) int32 {
	return max(1, int32(math.Ceil((length-2*m.slack)*m.perHop)))
}

func (m *mesh) node(v id) *node { return &m.nodes.items[v] }
func (m *mesh) rope(e id) *rope { return &m.ropes.items[e] }

func (m *mesh) length(e id) float64 {
	r := m.rope(e)
	return m.node(r.from).at.Dist(m.node(r.to).at)
}

func (m *mesh) addJunction(at geom.Point) id {
	return m.nodes.add(node{at: at, in: none, out: none, sensors: none, kind: junction})
}

// tie adds a rope with the fewest hops. It leaves the nodes' traffic alone.
func (m *mesh) tie(from, to id, flow int64) id {
	tail := m.nodes.edit(from)
	e := m.ropes.add(rope{from: from, to: to, nextOut: tail.out, nextIn: none, flow: flow, hops: m.hopsFor(tail.at.Dist(m.node(to).at))})
	tail.out = e
	if to != base {
		head := m.nodes.edit(to)
		m.rope(e).nextIn, head.in = head.in, e
	}
	return e
}

// untie removes a rope. It leaves the nodes' traffic alone.
func (m *mesh) untie(e id) {
	r := *m.rope(e)
	link := &m.nodes.edit(r.from).out
	for *link != e {
		link = &m.ropes.edit(*link).nextOut
	}
	*link = r.nextOut
	if r.to != base {
		for link = &m.nodes.edit(r.to).in; *link != e; {
			link = &m.ropes.edit(*link).nextIn
		}
		*link = r.nextIn
	}
	m.ropes.remove(e)
}

// thread leads rope e through node v, and returns the ropes before and after v.
func (m *mesh) thread(e, v id) (before, after id) {
	r := *m.rope(e)
	m.untie(e)
	m.nodes.edit(v).work += r.flow
	return m.tie(r.from, v, r.flow), m.tie(v, r.to, r.flow)
}

// dissolve removes v if it is a junction at which nothing happens.
func (m *mesh) dissolve(v id) {
	n := m.node(v)
	if n.kind != junction || n.sensors != none || n.excess > 0 {
		return
	}
	if n.in != none {
		in, out := *m.rope(n.in), *m.rope(n.out)
		if in.nextIn != none || out.nextOut != none {
			return
		}
		m.untie(n.in)
		m.untie(n.out)
		m.tie(in.from, out.to, in.flow)
	}
	m.nodes.remove(v)
}

// ends appends the ropes that end at v, incoming ones first.
func (m *mesh) ends(ropes []id, v id) []id {
	for e := m.node(v).in; e != none; e = m.rope(e).nextIn {
		ropes = append(ropes, e)
	}
	for e := m.node(v).out; e != none; e = m.rope(e).nextOut {
		ropes = append(ropes, e)
	}
	return ropes
}

// across is the end of rope e that is not v.
func (m *mesh) across(e, v id) id { return m.rope(e).from + m.rope(e).to - v }

// serve assigns sensor s to v, whose excess its traffic becomes.
func (m *mesh) serve(s, v id) {
	m.enlist(s, v)
	n := m.node(v)
	n.load, n.work, n.excess = n.load+m.traffic[s], n.work+m.traffic[s], n.excess+m.traffic[s]
}

// enlist puts sensor s in v's list. It leaves the traffic alone.
func (m *mesh) enlist(s, v id) {
	n := m.nodes.edit(v)
	*m.clients.edit(s), n.sensors = client{host: v, next: n.sensors}, s
}
