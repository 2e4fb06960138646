package routing

import (
	"cmp"
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/network"
)

// loadSlack is the share by which a layout may exceed a capacity or a battery.
const loadSlack = 1e-8

// shortestPaths sends every sensor that can be served along a shortest path, or returns nil
// if that breaks a limit.
func (s *search) shortestPaths() *network.Layout {
	assign, seats := make([]int, len(s.hosts)), slices.Clone(s.seats)
	for sensor, hosts := range s.hosts {
		best := network.Unserved
		for _, i := range hosts {
			if seats[i] > 0 && s.depth[i] < s.limit && (best < 0 || s.depth[i] < s.depth[best]) {
				best = int(i)
			}
		}
		if best >= 0 {
			seats[best]--
		} else if len(hosts) > 0 {
			return nil
		}
		assign[sensor] = best
	}
	if l := s.layout(assign, nil); !s.loaded || s.withinLimits(l) {
		return l
	}
	return nil
}

// layout completes an assignment and its flows, which may run in circles. Relays without
// a link get one to their lowest next hop.
func (s *search) layout(assign []int, links []network.Link) *network.Layout {
	l := s.g.NewLayout(s.nodes[len(s.p.Fixed):])
	l.Assign = assign
	if !s.p.Routed() {
		return l
	}
	l.Links = links
	linked := make([]bool, len(s.nodes))
	if links != nil {
		l.MergeLinks()
		flow.CancelCycles(l)
		order, out := l.Downstream()
		for _, i := range slices.Backward(order) { // rounding may leave dead ends
			for _, k := range out[i] {
				if to := l.Links[k].To; to == network.Base || linked[to] {
					linked[i] = true
				} else {
					l.Links[k].Flow = 0
				}
			}
		}
		l.Links = slices.DeleteFunc(l.Links, func(link network.Link) bool { return link.Flow == 0 })
	}
	l.Links = slices.Grow(l.Links, len(s.nodes))
	for i, next := range s.next {
		if linked[i] || s.depth[i] == far {
			continue
		}
		to, level := network.Base, s.least
		if s.least[i] == far { // no route uses it
			level = s.depth
		}
		if !s.toBase[i] {
			to = int(slices.MinFunc(next, func(a, b int32) int { return cmp.Compare(level[a], level[b]) }))
		}
		l.Links = append(l.Links, network.Link{From: i, To: to, Flow: 1})
	}
	s.p.Reflow(l)
	return l
}

// drain is the share of its battery that a relay spends on a unit of traffic to a next hop.
func (m *mesh) drain(i, to int) float64 {
	h := m.kind(i)
	switch {
	case !h.Adaptive():
		return 0
	case to == network.Base:
		return h.Drain(m.g.HomeLength(m.nodes[i]))
	}
	return h.Drain(m.g.Length(m.nodes[i], m.nodes[to]))
}

// withinLimits checks capacities and batteries.
func (s *search) withinLimits(l *network.Layout) bool {
	drawn := make([]float64, len(s.nodes))
	for _, link := range l.Links {
		drawn[link.From] += link.Flow * s.drain(link.From, link.To)
	}
	for i, work := range s.p.Workloads(l) {
		if work > s.kind(i).Capacity*(1+loadSlack) || drawn[i] > 1+loadSlack {
			return false
		}
	}
	return true
}

// carry finds flows for an assignment that the relaxation gave. Only adaptive radios can
// foil it, and then it returns the prices that may show why.
func (s *search) carry(ctx context.Context, x *relaxation, assign []int) (*network.Layout, *prices) {
	l := s.layout(assign, x.links())
	if s.withinLimits(l) {
		return l, nil
	}
	links, prices := s.pack(ctx, x.hops, s.p.Loads(l))
	if links != nil {
		l = s.layout(assign, links)
		if s.withinLimits(l) {
			return l, nil
		}
	}
	return nil, prices
}
