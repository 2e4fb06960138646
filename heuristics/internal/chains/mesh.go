package chains

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// id numbers a node, a chain or a sensor.
type id = int32

const (
	none id = -1
	// base is the node of the base station. It keeps no list of chains and no workload.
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
	// pending is a fixed relay that far-to-near construction has not reached. It has no chains.
	pending
)

// node is a relay at which something happens. Traffic is in whole units, so that taking it
// away again leaves no rounding error. Always, work = load + inflow = outflow + excess.
type node struct {
	at geom.Point
	// load starts here; excess has no next hop yet.
	load, work, excess int64
	// in, out and sensors head linked lists.
	in, out, sensors id
	kind             kind
}

// chain is a straight run of hops between two nodes, with a relay between each
// hop and the next. It is never longer than its hops allow.
type chain struct {
	from, to        id
	nextOut, nextIn id
	// hops is zero in a vacant chain.
	hops int32
	flow int64
}

// client is a sensor's place in its relay's list.
type client struct {
	host, next id
}

// mesh is a layout in which the runs of relays that only pass traffic along
// are folded into chains. Changes to it can be rolled back.
type mesh struct {
	p       *network.Problem
	nodes   table[node]
	chains  table[chain]
	clients table[client]

	measures
	// traffic is each sensor's, in units.
	traffic []int64

	// keepEmpty leaves chains in place when they lose all their flow.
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
	m.chains.commit()
	m.clients.commit()
}

// count commits all changes, and counts the added relays afresh.
func (m *mesh) count() {
	m.commitAll()
	m.relays = 0
	for _, r := range m.chains.items {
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

func (m *mesh) node(v id) *node   { return &m.nodes.items[v] }
func (m *mesh) chain(e id) *chain { return &m.chains.items[e] }

func (m *mesh) length(e id) float64 {
	r := m.chain(e)
	return m.node(r.from).at.Dist(m.node(r.to).at)
}

func (m *mesh) addJunction(at geom.Point) id {
	return m.nodes.add(node{at: at, in: none, out: none, sensors: none, kind: junction})
}

// addChain adds a chain with the fewest hops. It leaves the nodes' traffic alone.
func (m *mesh) addChain(from, to id, flow int64) id {
	tail := m.nodes.edit(from)
	e := m.chains.add(chain{from: from, to: to, nextOut: tail.out, nextIn: none, flow: flow, hops: m.hopsFor(tail.at.Dist(m.node(to).at))})
	tail.out = e
	if to != base {
		head := m.nodes.edit(to)
		m.chain(e).nextIn, head.in = head.in, e
	}
	return e
}

// removeChain removes a chain. It leaves the nodes' traffic alone.
func (m *mesh) removeChain(e id) {
	r := *m.chain(e)
	link := &m.nodes.edit(r.from).out
	for *link != e {
		link = &m.chains.edit(*link).nextOut
	}
	*link = r.nextOut
	if r.to != base {
		for link = &m.nodes.edit(r.to).in; *link != e; {
			link = &m.chains.edit(*link).nextIn
		}
		*link = r.nextIn
	}
	m.chains.remove(e)
}

// splitChain splits chain e at node v, and returns the chains before and after v.
func (m *mesh) splitChain(e, v id) (before, after id) {
	r := *m.chain(e)
	m.removeChain(e)
	m.nodes.edit(v).work += r.flow
	return m.addChain(r.from, v, r.flow), m.addChain(v, r.to, r.flow)
}

// dissolve removes v if it is a junction at which nothing happens.
func (m *mesh) dissolve(v id) {
	n := m.node(v)
	if n.kind != junction || n.sensors != none || n.excess > 0 {
		return
	}
	if n.in != none {
		in, out := *m.chain(n.in), *m.chain(n.out)
		if in.nextIn != none || out.nextOut != none {
			return
		}
		m.removeChain(n.in)
		m.removeChain(n.out)
		m.addChain(in.from, out.to, in.flow)
	}
	m.nodes.remove(v)
}

// ends appends the chains that end at v, incoming ones first.
func (m *mesh) ends(chains []id, v id) []id {
	for e := m.node(v).in; e != none; e = m.chain(e).nextIn {
		chains = append(chains, e)
	}
	for e := m.node(v).out; e != none; e = m.chain(e).nextOut {
		chains = append(chains, e)
	}
	return chains
}

// across is the end of chain e that is not v.
func (m *mesh) across(e, v id) id { return m.chain(e).from + m.chain(e).to - v }

// serve assigns sensor s to v, whose excess its traffic becomes.
func (m *mesh) serve(s, v id) {
	m.listSensor(s, v)
	n := m.node(v)
	n.load, n.work, n.excess = n.load+m.traffic[s], n.work+m.traffic[s], n.excess+m.traffic[s]
}

// listSensor puts sensor s in v's list. It leaves the traffic alone.
func (m *mesh) listSensor(s, v id) {
	n := m.nodes.edit(v)
	*m.clients.edit(s), n.sensors = client{host: v, next: n.sensors}, s
}
