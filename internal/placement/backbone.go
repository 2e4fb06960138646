package placement

import "slices"

// backbone picks few relays that still give every source a shortest path from some host, whatever
// the load: a greedy cover of the sensors, and paths that join those already taken where they can.
func (x *graph) backbone(picks []pick) []pick {
	g, fixed := x.g, len(x.g.Problem.Fixed)
	depth, order := x.depths(picks)
	taken := make([]bool, len(g.Nodes))
	for v := range fixed {
		taken[v] = true
	}
	// take takes the eligible node that reaches most sensors, unless an eligible one is taken already.
	take := func(nodes []int32, eligible func(v int32) bool) {
		best := int32(-1)
		for _, v := range nodes {
			switch {
			case !eligible(v):
			case taken[v]:
				return
			case best < 0 || len(g.Served.Of(v)) > len(g.Served.Of(best)):
				best = v
			}
		}
		if best >= 0 {
			taken[best] = true
		}
	}
	for s := range g.Problem.Sensors {
		take(g.Hosts.Of(int32(s)), func(v int32) bool { return depth[v] > 0 })
	}
	for _, u := range slices.Backward(order) {
		if taken[u] && depth[u] > 1 {
			take(g.Out.Of(u), func(v int32) bool { return depth[v] == depth[u]-1 })
		}
	}
	return slices.DeleteFunc(slices.Clone(picks), func(p pick) bool { return !taken[x.node(p)] })
}

// depths counts each node's hops to a base over the picks and the fixed relays, or gives zero.
// order has the nodes with a path, the nearest first.
func (x *graph) depths(picks []pick) (depth, order []int32) {
	g := x.g
	present := make([]bool, len(g.Nodes))
	for v := range g.Problem.Fixed {
		present[v] = true
	}
	for _, p := range picks {
		present[x.node(p)] = true
	}
	depth = make([]int32, len(g.Nodes))
	for v, home := range g.ToBase {
		if home && present[v] {
			depth[v] = 1
			order = append(order, int32(v))
		}
	}
	for head := 0; head < len(order); head++ {
		for _, v := range g.In.Of(order[head]) {
			if present[v] && depth[v] == 0 {
				depth[v] = depth[order[head]] + 1
				order = append(order, v)
			}
		}
	}
	return depth, order
}
