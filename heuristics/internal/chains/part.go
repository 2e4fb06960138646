package chains

import "github.com/relayplan/relayplan/internal/geom"

// A part is an area of a mesh as a mesh of its own, so that areas can be improved
// at the same time. A chain that leaves the area ends at an outlet, which takes no
// more traffic than it did before. The node that the outlet stands for is pinned
// in its own part, and has that traffic as a load. So the parts always fit together.
type part struct {
	*mesh
	// nodeIn and sensorIn give the numbers in the whole mesh. Only those of pinned
	// nodes and outlets stay true.
	nodeIn, sensorIn []id
}

// extract copies area a.
func (d *division) extract(a int) part {
	whole, problem := d.whole, *d.whole.p
	problem.Sensors, problem.Fixed = nil, nil
	m := emptyMesh(&problem, whole.measures)
	p := part{mesh: m, nodeIn: append([]id{base}, d.areas[a]...)}
	for _, v := range d.areas[a] {
		n := whole.node(v)
		u := m.addLike(n)
		if d.inflow[v] > 0 {
			m.node(u).kind = pinned
			m.node(u).load += d.inflow[v]
		}
		for s := n.sensors; s != none; s = whole.clients.items[s].next {
			m.listSensor(m.clients.add(client{}), u)
			p.sensorIn = append(p.sensorIn, s)
			problem.Sensors, m.traffic = append(problem.Sensors, whole.p.Sensors[s]), append(m.traffic, whole.traffic[s])
		}
	}
	outlets := map[id]id{}
	for k, v := range d.areas[a] {
		for e := whole.node(v).out; e != none; e = whole.chain(e).nextOut {
			r := whole.chain(e)
			to := d.rank[r.to] + 1
			if r.to == base {
				to = base
			} else if d.area[r.to] != id(a) {
				to = outlets[r.to]
				if to == base {
					to = m.addOutlet(whole.node(r.to).at, d.inflow[r.to])
					outlets[r.to] = to
					p.nodeIn = append(p.nodeIn, r.to)
				}
			}
			m.addChain(id(k+1), to, r.flow)
		}
		m.commitAll()
	}
	m.count()
	return p
}

// addOutlet adds a node that is full, and reaches the base at no cost. It holds more than
// its inflow, which rounding can put beyond the overrun, so that all of that can be withdrawn.
func (m *mesh) addOutlet(at geom.Point, inflow int64) id {
	full := max(m.capacity+m.overrun, inflow+1)
	v := m.addLike(&node{at: at, work: full, kind: outlet})
	m.chain(m.addChain(v, base, full)).hops = 1
	return v
}

// addLike adds a copy of n without its chains and its list of sensors.
func (m *mesh) addLike(n *node) id {
	return m.nodes.add(node{at: n.at, load: n.load, work: n.work, kind: n.kind, in: none, out: none, sensors: none})
}

// snapshot copies a part whose changes are all committed, for merge to read.
func (p part) snapshot() part {
	m := *p.mesh
	m.nodes, m.chains, m.clients = m.nodes.copy(), m.chains.copy(), m.clients.copy()
	p.mesh = &m
	return p
}

// merge makes a new whole mesh of the parts of all areas.
func (d *division) merge(parts []part) *mesh {
	whole := d.whole
	m := emptyMesh(whole.p, whole.measures)
	m.traffic = whole.traffic
	m.clients = table[client]{items: make([]client, len(m.traffic)), logged: make([]bool, len(m.traffic))}
	// Fixed relays keep their numbers. All nodes that parts have pinned come next.
	kept := make([]id, len(d.inflow))
	var entries []id
	for v := base + 1; int(v) < len(kept); v++ {
		if whole.node(v).kind == pinned || d.inflow[v] > 0 {
			kept[v] = m.addLike(whole.node(v))
		}
		if d.inflow[v] > 0 {
			entries = append(entries, v)
		}
	}
	for _, p := range parts {
		d.copyPart(m, p, kept)
	}
	m.commitAll()
	m.breakCycles()
	for _, v := range entries { // an outlet may now take less than its node expects
		n := m.node(kept[v])
		missing := n.work - n.load
		for e := n.in; e != none; e = m.chain(e).nextIn {
			missing -= m.chain(e).flow
		}
		m.withdraw(kept[v], missing)
	}
	for v := range m.nodes.items {
		m.dissolve(id(v))
	}
	m.count()
	return m
}

func (d *division) copyPart(m *mesh, p part, kept []id) {
	now := make([]id, len(p.nodes.items))
	for u := base + 1; int(u) < len(now); u++ {
		switch n := p.node(u); n.kind {
		case junction:
			now[u] = m.addLike(n)
		case outlet:
			now[u] = kept[p.nodeIn[u]]
		case pinned:
			now[u] = kept[p.nodeIn[u]]
			m.node(now[u]).load, m.node(now[u]).work = n.load-d.inflow[p.nodeIn[u]], n.work
		}
	}
	for s, c := range p.clients.items {
		m.listSensor(p.sensorIn[s], now[c.host])
	}
	for _, r := range p.chains.items {
		if r.hops > 0 && p.node(r.from).kind != outlet {
			m.addChain(now[r.from], now[r.to], r.flow)
			m.commitAll()
		}
	}
}

// breakCycles cancels the flow that goes round through several parts.
func (m *mesh) breakCycles() {
	// Peeling off nodes that nothing feeds leaves only cycles and what they feed.
	senders := make([]id, len(m.nodes.items))
	for _, r := range m.chains.items {
		senders[r.to]++
	}
	var peeled []id
	for v := base + 1; int(v) < len(senders); v++ {
		if senders[v] == 0 {
			peeled = append(peeled, v)
		}
	}
	for k := 0; k < len(peeled); k++ {
		for e := m.node(peeled[k]).out; e != none; e = m.chain(e).nextOut {
			to := m.chain(e).to
			senders[to]--
			if senders[to] == 0 {
				peeled = append(peeled, to)
			}
		}
	}
	router := router{mesh: m}
	for e, r := range m.chains.items {
		// Every cycle has a chain that leads no nearer to the base.
		if r.hops > 0 && senders[r.from] > 0 && m.node(r.to).at.Norm() >= m.node(r.from).at.Norm() {
			router.cancelCycles(id(e))
		}
	}
}
