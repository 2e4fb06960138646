package flow

import (
	"math"

	"github.com/relayplan/relayplan/internal/sitegraph"
)

// MostUseful gives a number of relays for each node that some optimal plan does not exceed.
func MostUseful(g *sitegraph.Graph) []int {
	p, kinds := g.Problem, g.Problem.Kinds()
	total := p.TotalTraffic()
	most := make([]int, len(g.Nodes))
	for v, node := range g.Nodes {
		most[v] = 1
		if node.Site < 0 {
			continue
		}
		h, sensors := &kinds[node.Kind], float64(len(g.Served.Of(int32(v))))
		count := max(1, math.Ceil(sensors/float64(h.MaxSensors)))
		if carries := leastCarried(g, int32(v)); carries < total {
			// Each relay that serves no sensor is full, but for the last at each depth.
			count = sensors + math.Ceil(total/carries) + float64(min(p.MaxHops, len(g.Nodes)))
		}
		if p.Survive {
			count = max(count, 2)
		}
		most[v] = min(p.Sites[node.Site].Limit, int(min(count, mostAtNode)))
	}
	return most
}

// leastCarried is what a relay of a node can send over its longest link.
func leastCarried(g *sitegraph.Graph, v int32) float64 {
	h := &g.Problem.Kinds()[g.Nodes[v].Kind]
	if !h.Adaptive() {
		return h.Capacity
	}
	longest := 0.0
	if g.ToBase[v] {
		longest = g.HomeLength(v)
	}
	for _, to := range g.Out.Of(v) {
		longest = max(longest, g.Length(v, to))
	}
	return h.Carries(longest)
}
