package steiner

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/internal/sitegraph"
)

// FromSites is the Graph of a link graph, with the same nodes. Its sources are the sensors
// and then the fixed relays. It asks for connectivity alone.
func FromSites(links *sitegraph.Graph) *Graph {
	g := &Graph{Out: links.Out, ToRoot: links.ToBase}
	for _, node := range links.Nodes {
		g.Cost = append(g.Cost, node.Cost)
		g.Place = append(g.Place, node.Place)
	}
	for s := range int32(links.Hosts.Len()) {
		g.Sources.Append(links.Hosts.Of(s))
	}
	for v := range int32(len(links.Problem.Fixed)) {
		g.Sources.Append([]int32{v})
	}
	return g
}

// mostRoom stands for a site without a limit.
const mostRoom = 1 << 30

// LimitsOf gives the limits of FromSites(links), or nil if every tree is a plan. Its judges
// pass each plan that they accept to keep, perhaps from several threads.
func LimitsOf(links *sitegraph.Graph, keep func(*network.Layout)) *Limits {
	p, kinds := links.Problem, links.Problem.Kinds()
	traffic, sensors := Resource{}, Resource{Local: true}
	total := 0.0
	for _, sensor := range p.Sensors {
		traffic.Demand, sensors.Demand = append(traffic.Demand, sensor.Traffic), append(sensors.Demand, 1)
		total += sensor.Traffic
	}
	for _, fixed := range p.Fixed {
		traffic.Demand, sensors.Demand = append(traffic.Demand, fixed.Load), append(sensors.Demand, 0)
		total += fixed.Load
	}
	l := &Limits{Check: func() Judge { return newJudge(links, keep) }}
	var loaded, crowded, other bool
	for v, node := range links.Nodes {
		kind := &kinds[node.Kind]
		site, room := int32(-1-v), 1
		if node.Site >= 0 {
			first, end := links.SiteNodes(int(node.Site))
			site, room = node.Site, min(p.Sites[node.Site].Limit, mostRoom)
			if int32(v) > first {
				room = int(l.Room[first])
			} else if room > 1 {
				room = int(min(float64(room), useful(links, first, end, total)))
			}
			other = other || int(end-first) > room && links.Nodes[first].Place != node.Place
		}
		l.Site, l.Room = append(l.Site, site), append(l.Room, int32(room))
		traffic.Capacity = append(traffic.Capacity, kind.Capacity)
		sensors.Capacity = append(sensors.Capacity, float64(min(kind.MaxSensors, math.MaxInt32)))
		loaded = loaded || kind.Capacity < total
		crowded = crowded || kind.MaxSensors < len(links.Served.Of(int32(v)))
		other = other || kind.Adaptive() && total > 0
	}
	if loaded {
		l.Resources = append(l.Resources, traffic)
	}
	if crowded {
		l.Resources = append(l.Resources, sensors)
	}
	if !loaded && !crowded && !other {
		return nil
	}
	return l
}

// useful is the most relays that a cheapest plan needs on the nodes from first up to end:
// on each, one for every sensor in reach, and enough to pass on all traffic over its longest hop.
func useful(links *sitegraph.Graph, first, end int32, traffic float64) (relays float64) {
	for v := first; v < end; v++ {
		kind := &links.Problem.Kinds()[links.Nodes[v].Kind]
		longest := 0.0
		if kind.Adaptive() {
			if home := links.HomeLength(v); !math.IsInf(home, 1) {
				longest = home
			}
			for _, w := range links.Out.Of(v) {
				longest = max(longest, links.Length(v, w))
			}
		}
		relays += float64(len(links.Served.Of(v))) + math.Floor(traffic/kind.Carries(longest)) + 1
	}
	return relays
}

func newJudge(links *sitegraph.Graph, keep func(*network.Layout)) Judge {
	router := routing.New(links)
	return func(ctx context.Context, nodes []int32) Verdict {
		result := router.Route(ctx, Added(links, nodes))
		switch {
		case result.Verdict == routing.Routed:
			keep(result.Layout)
			return Accepted
		case result.Impossible():
			return Refused
		}
		return Undecided
	}
}

// Added lists those of the nodes that are not fixed relays.
func Added(links *sitegraph.Graph, nodes []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(nodes), func(v int32) bool { return links.Nodes[v].Site < 0 })
}
