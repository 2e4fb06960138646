package sitegraph

import "slices"

// Depths gives the fewest hops from each node to a base, by breadth-first search. A node
// that has no path gets unreached, which must not be a possible depth.
func (g *Graph) Depths(unreached int32) []int32 {
	return g.DepthsThrough(func(int32) bool { return true }, unreached)
}

// DepthsThrough is Depths for paths on which only some nodes may forward for others.
func (g *Graph) DepthsThrough(forwards func(node int32) bool, unreached int32) []int32 {
	depth := slices.Repeat([]int32{unreached}, len(g.Nodes))
	var queue []int32
	for v, direct := range g.ToBase {
		if direct {
			depth[v] = 1
			queue = append(queue, int32(v))
		}
	}
	for head := 0; head < len(queue) && len(queue) < len(g.Nodes); head++ {
		if !forwards(queue[head]) {
			continue
		}
		for _, u := range g.In.Of(queue[head]) {
			if depth[u] == unreached {
				depth[u] = depth[queue[head]] + 1
				queue = append(queue, u)
			}
		}
	}
	return depth
}
