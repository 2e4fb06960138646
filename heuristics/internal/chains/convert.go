package chains

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// newMesh folds a layout of p. Relay i of the layout is node i+1.
func newMesh(p *network.Problem, l *network.Layout) *mesh {
	m := emptyMesh(p, measures{perHop: 1 / p.Range, slack: p.Slack(p.Range) / 4, capacity: math.MaxInt64 / 4})
	units := func(float64) int64 { return 1 }
	if p.Capacitated() {
		_, exponent := math.Frexp(p.Capacity)
		units = func(traffic float64) int64 { return max(1, int64(math.Ldexp(traffic, 50-exponent))) }
		m.capacity, m.overrun = units(p.Capacity), units(p.LoadSlack()*2)
	}
	for i, at := range l.Relays {
		if n := m.node(m.addJunction(at)); i < len(p.Fixed) {
			load := units(p.Fixed[i].Load)
			n.kind, n.load, n.work, n.excess = pinned, load, load, load
		}
	}
	for s, relay := range l.Assign {
		m.traffic = append(m.traffic, units(p.Sensors[s].Traffic))
		m.serve(m.clients.add(client{}), id(relay+1))
	}
	m.followLinks(l)
	m.count()
	return m
}

// followLinks sends the mesh's traffic along l's links, in the same shares, and
// folds each run of them into a chain.
func (m *mesh) followLinks(l *network.Layout) {
	order, out := l.Downstream()
	for _, i := range order {
		v, total := id(i+1), 0.0
		for _, k := range out[i] {
			total += l.Links[k].Flow
		}
		for left, k := range out[i] {
			link, n := l.Links[k], m.node(v)
			flow := n.excess
			if left < len(out[i])-1 && total > 0 {
				flow = min(flow, int64(float64(n.excess)*(link.Flow/total)))
			}
			total -= link.Flow
			if flow <= m.overrun/16 && flow < n.excess {
				continue
			}
			if link.To != network.Base {
				head := m.node(id(link.To + 1))
				head.work, head.excess = head.work+flow, head.excess+flow
			}
			if flow > 0 {
				n.excess -= flow
				m.addChain(v, id(link.To+1), flow)
			}
		}
		m.dissolve(v)
		m.commitAll()
	}
}

// layout unfolds the mesh, which has no excess.
func (m *mesh) layout() *network.Layout {
	l := m.p.NewLayout()
	relay := make([]int, len(m.nodes.items))
	for v, n := range m.nodes.items {
		relay[v] = v - 1
		if n.kind == junction {
			relay[v] = len(l.Relays)
			l.Relays = append(l.Relays, n.at)
		}
	}
	l.Assign = make([]int, len(m.clients.items))
	for s, c := range m.clients.items {
		l.Assign[s] = relay[c.host]
	}
	for _, r := range m.chains.items {
		if r.hops == 0 {
			continue
		}
		from, a, b := relay[r.from], m.node(r.from).at, m.node(r.to).at
		for k := int32(1); k < r.hops; k++ {
			l.Links = append(l.Links, network.Link{From: from, To: len(l.Relays), Flow: float64(r.flow)})
			from = len(l.Relays)
			l.Relays = append(l.Relays, between(a, b, float64(k)/float64(r.hops)))
		}
		l.Links = append(l.Links, network.Link{From: from, To: relay[r.to], Flow: float64(r.flow)})
	}
	l.MergeLinks()
	m.p.Reflow(l)
	return l
}

func between(a, b geom.Point, share float64) geom.Point { return a.Add(b.Sub(a).Scale(share)) }
