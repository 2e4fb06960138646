package scenarios

import (
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// Layout returns one of the best plans as a layout of the scenario's frame, or nil if there is none.
func (o Optimum) Layout(frame *network.Frame) *network.Layout {
	c, p := o.best, frame.Problem
	if c == nil {
		return nil
	}
	l := p.NewLayout()
	for _, f := range p.Fixed {
		l.Types = append(l.Types, f.Type)
	}
	for i := len(p.Fixed); i < len(c.chosen); i++ {
		given := c.Sites[c.relay(i).site]
		at := frame.ToPlane(given.At)
		k := slices.IndexFunc(p.Sites, func(site network.Site) bool {
			return site.At.Dist(at) < 1e-12 && site.Price == given.Price && (c.Measurements == nil || site.ID == given.ID)
		})
		l.Relays = append(l.Relays, p.Sites[k].At)
		l.Types = append(l.Types, c.relay(i).kind)
	}
	if p.Uniform() {
		l.Types = nil
	}
	for _, s := range frame.Sensors {
		host := c.assign[s]
		if host == leftOut {
			host = network.Unserved
		}
		l.Assign = append(l.Assign, host)
	}
	if p.Routed() {
		copy(c.loads[:], p.Loads(l))
		l.Links = c.route()
	}
	return l
}

// route lists the links that carry flow, and one without for each relay that has none.
func (c *choice) route() (links []network.Link) {
	n, depth := len(c.chosen), &c.depth
	if c.MaxHops == 0 {
		depth = nil
	}
	var flow [mostRelays + 1][mostRelays + 1]float64
	c.flows(depth, func(from, to int, amount float64) { flow[from][to] = amount })
	for v := range n {
		cancelCycles(&flow, []int{v})
	}
	routed := make([]bool, n)
	add := func(from, to int) {
		link := network.Link{From: from, To: to, Flow: flow[from][to]}
		if to == n {
			link.To = network.Base
		}
		links = append(links, link)
		routed[from] = true
	}
	for from := range n {
		for to := range n + 1 {
			if flow[from][to] > 0 || to == n && c.home[c.chosen[from]] {
				add(from, to)
			}
		}
	}
	// Routes along falling depths come first. Only spare relays are left for the others.
	for _, descending := range []bool{depth != nil, false} {
		for range n {
			for from := range n {
				for to := 0; to < n && !routed[from]; to++ {
					if routed[to] && c.next[from]>>to&1 == 1 && (!descending || depth[to] < depth[from]) {
						add(from, to)
					}
				}
			}
		}
	}
	return links
}

// cancelCycles takes away the flow round every cycle that begins with a path.
func cancelCycles(flow *[mostRelays + 1][mostRelays + 1]float64, path []int) {
	last := path[len(path)-1]
	for to := range flow[last] {
		if flow[last][to] > 0 && !slices.Contains(path, to) {
			cancelCycles(flow, append(path, to))
		}
	}
	least := flow[last][path[0]]
	for k := 1; k < len(path); k++ {
		least = min(least, flow[path[k-1]][path[k]])
	}
	for k, from := range path {
		flow[from][path[(k+1)%len(path)]] -= least
	}
}
