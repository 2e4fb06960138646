package steiner

import (
	"cmp"
	"slices"
)

// bottlenecks is the bottleneck distance test. It applies where every arc has a twin the
// other way, and every source has one host. A bridge is a vertex whose only neighbours are
// two terminals. It goes if bridges or other vertices, each no dearer, already join the two
// by way of terminals: one of them reconnects any tree from which it is taken.
func (in *instance) bottlenecks() []bool {
	dead := make([]bool, len(in.head))
	terminal := in.terminals()
	if terminal == nil || !in.symmetric() {
		return dead
	}
	ends := func(v int32) []int32 {
		return slices.DeleteFunc(slices.Clone(in.headsOf(in.firstOption[v])), func(w int32) bool { return !terminal[w] })
	}
	bridge := make([]bool, in.vertices())
	var order []int32
	for v := range in.vertices() {
		if first, end := in.arcsOf(v); !terminal[v] && first < end {
			order = append(order, v)
			bridge[v] = end-first == 2 && len(ends(v)) == 2 && len(in.into(v)) == 2
		}
	}
	slices.SortStableFunc(order, func(u, v int32) int {
		return cmp.Or(cmp.Compare(in.options[in.firstOption[u]].cost, in.options[in.firstOption[v]].cost), count(bridge[u:u+1])-count(bridge[v:v+1]))
	})
	sets := newUnionFind(in.vertices())
	for _, v := range order {
		joined := ends(v)
		if bridge[v] && sets.find(joined[0]) == sets.find(joined[1]) {
			for a, end := in.arcsOf(v); a < end; a++ {
				dead[a] = true
			}
			for _, a := range in.into(v) {
				dead[a] = true
			}
		}
		for _, w := range joined {
			sets.join(w, joined[0])
		}
	}
	return dead
}

// terminals marks the root and each source's only host. It is nil if some source has several.
func (in *instance) terminals() []bool {
	terminal := make([]bool, in.vertices())
	terminal[root] = true
	for s := range in.sources() {
		if len(in.hosts.Of(s)) != 1 {
			return nil
		}
		terminal[in.hosts.Of(s)[0]] = true
	}
	return terminal
}

// symmetric reports whether each vertex has one option, and can send back to all that
// send to it unless it reaches the root.
func (in *instance) symmetric() bool {
	heads := newMarks(in.vertices())
	for v := int32(1); v < in.vertices(); v++ {
		if in.firstOption[v+1]-in.firstOption[v] > 1 {
			return false
		}
		heads.clear()
		for a, end := in.arcsOf(v); a < end; a++ {
			heads.add(in.head[a])
		}
		if !heads.has(root) && slices.ContainsFunc(in.into(v), func(a int32) bool { return !heads.has(in.tail(a)) }) {
			return false
		}
	}
	return true
}
