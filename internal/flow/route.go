package flow

import (
	"math"

	"github.com/relayplan/relayplan/internal/maxflow"
	"github.com/relayplan/relayplan/internal/network"
)

// loadTolerance is the share by which a workload may overshoot its capacity.
const loadTolerance = 1e-9

// Route replaces l's links with ones that carry all its traffic to the base, and
// drops the added relays that turn out to be idle. It reports false, and leaves
// l as it was, if the relays cannot carry the traffic. It knows only discs, p.Range and
// p.Capacity: see RouteTyped.
func Route(p *network.Problem, l *network.Layout) bool {
	g := NewGraph(p, p.Discs(l.Relays, p.Range))
	links, ok := carry(p, g, p.Loads(l), func(int) float64 { return p.Capacity })
	if !ok {
		return false
	}
	routed := *l
	routed.Links = links
	CancelCycles(&routed)
	if !connectIdle(p, g, &routed) {
		return false
	}
	DropIdle(p, &routed)
	*l = routed
	return true
}

// carry finds the flows. Relay i receives at node 2i and sends from node 2i+1.
func carry(p *network.Problem, g *Graph, loads []float64, capacity func(relay int) float64) ([]network.Link, bool) {
	total := 0.0
	for _, load := range loads {
		total += load
	}
	n, scale := len(loads), min(total, p.Capacity)
	source, sink := 2*n, 2*n+1
	m := maxflow.New(2*n+2, 1e-13*scale)
	var links []network.Link
	var linkArcs []int
	supply, through := make([]int, n), make([]int, n)
	for i, load := range loads {
		supply[i], through[i] = m.Add(source, 2*i, load), m.Add(2*i, 2*i+1, capacity(i))
		if g.ToBase[i] {
			links, linkArcs = append(links, network.Link{From: i, To: network.Base}), append(linkArcs, m.Add(2*i+1, sink, math.Inf(1)))
		}
		for _, j := range g.Next[i] {
			links, linkArcs = append(links, network.Link{From: i, To: j}), append(linkArcs, m.Add(2*i+1, 2*j, math.Inf(1)))
		}
	}
	m.Run(source, sink, math.Inf(1))
	for i, k := range through { // only now, so that flows stay round numbers where they can
		m.Raise(k, loadTolerance*capacity(i))
	}
	m.Run(source, sink, math.Inf(1))
	for _, k := range supply {
		if m.Residual(k) > m.Tolerance {
			return nil, false
		}
	}
	used := links[:0]
	for k, link := range links {
		link.Flow = m.Flow(linkArcs[k])
		if link.Flow > m.Tolerance {
			used = append(used, link)
		}
	}
	return used, true
}

// connectIdle gives each relay without a next hop one of flow zero, on a shortest
// way to the base or to a relay that has one. It reports whether every fixed or
// serving relay then has a next hop.
func connectIdle(p *network.Problem, g *Graph, l *network.Layout) bool {
	linked := make([]bool, len(l.Relays))
	for _, link := range l.Links {
		linked[link.From] = true
	}
	var queue []int
	for i := range linked {
		if !linked[i] && g.ToBase[i] {
			l.Links, linked[i] = append(l.Links, network.Link{From: i, To: network.Base}), true
		}
		if linked[i] {
			queue = append(queue, i)
		}
	}
	previous := g.previous()
	for head := 0; head < len(queue); head++ {
		for _, i := range previous[queue[head]] {
			if !linked[i] {
				l.Links, linked[i] = append(l.Links, network.Link{From: i, To: queue[head]}), true
				queue = append(queue, i)
			}
		}
	}
	for i, needed := range sourcesOf(p, l) {
		if needed && !linked[i] {
			return false
		}
	}
	return true
}
