package steiner

import "slices"

// free reports whether a vertex has one option, at no cost. It may be taken as bought.
func (in *instance) free(v int32) bool {
	o := in.firstOption[v]
	return in.firstOption[v+1] == o+1 && in.options[o].cost == 0
}

// payTerminals moves to the offset the least that each source's only host can cost.
func (in *instance) payTerminals() *instance {
	out := *in
	out.options = slices.Clone(in.options)
	for s := range in.sources() {
		hosts := in.hosts.Of(s)
		if len(hosts) != 1 {
			continue
		}
		options := out.options[in.firstOption[hosts[0]]:in.firstOption[hosts[0]+1]]
		if len(options) == 1 {
			out.offset += options[0].cost
			options[0].cost = 0
		}
	}
	return &out
}

// leaders maps each vertex to the one that it merges with, or to -1 if it has no arcs.
// Free vertices merge with the root if they reach it through others, and with each other
// if they link both ways.
func (in *instance) leaders() []int32 {
	leader := slices.Repeat([]int32{-1}, int(in.vertices()))
	sendsTo := newMarks(in.vertices())
	var queue []int32
	for v := range in.vertices() {
		first, end := in.arcsOf(v)
		if leader[v] >= 0 || v != root && first == end {
			continue
		}
		leader[v] = v
		if v != root && !in.free(v) {
			continue
		}
		queue = append(queue[:0], v)
		for k := 0; k < len(queue); k++ {
			first, end := in.arcsOf(queue[k])
			for _, w := range in.head[first:end] {
				sendsTo.add(w)
			}
			for _, a := range in.into(queue[k]) {
				if u := in.tail(a); leader[u] < 0 && in.free(u) && (v == root || sendsTo.has(u)) {
					leader[u] = v
					queue = append(queue, u)
				}
			}
		}
		sendsTo.clear()
	}
	return leader
}

// contract merges free vertices, drops the implied sources and what has no arcs, and
// numbers the rest afresh. An option that reaches the root keeps no other arc.
func (in *instance) contract(implied []bool) *instance {
	leader := in.leaders()
	image := slices.Clone(leader)
	var members [][]int32
	for v, lead := range leader {
		if lead == int32(v) {
			image[v] = int32(len(members))
			members = append(members, nil)
		}
	}
	for v, lead := range leader {
		if lead >= 0 {
			image[v] = image[lead]
			members[image[v]] = append(members[image[v]], int32(v))
		}
	}
	out := &instance{firstOption: []int32{0}, firstArc: []int32{0}, paid: slices.Clone(in.paid), offset: in.offset}
	out.head = make([]int32, 0, len(in.head))
	seen := newMarks(int32(len(members)))
	for v, group := range members {
		switch {
		case v == root:
			out.paid = in.appendNodes(out.paid, group[1:])
		case len(group) > 1:
			out.paid = in.appendNodes(out.paid, group)
			var heads []int32
			for _, u := range group {
				heads = append(heads, in.headsOf(in.firstOption[u])...)
			}
			out.addOption(option{int32(v), -1, 0}, heads, image, seen)
		default:
			for o := in.firstOption[group[0]]; o < in.firstOption[group[0]+1]; o++ {
				out.addOption(option{int32(v), in.options[o].node, in.options[o].cost}, in.headsOf(o), image, seen)
			}
		}
		out.firstOption = append(out.firstOption, int32(len(out.options)))
	}
	var row []int32
	for s := range in.sources() {
		seen.clear()
		row = seen.appendNew(row[:0], in.hosts.Of(s), image)
		if implied[s] { // perhaps by way of a free host
			out.paid = in.appendNodes(out.paid, in.hosts.Of(s))
		} else if !seen.has(root) {
			out.hosts.Append(row)
		}
	}
	slices.Sort(out.paid)
	out.paid = slices.Compact(out.paid)
	out.index()
	return out
}

// appendNodes adds to a list the nodes of those vertices that are free.
func (in *instance) appendNodes(nodes, vertices []int32) []int32 {
	for _, v := range vertices {
		if in.free(v) && in.options[in.firstOption[v]].node >= 0 {
			nodes = append(nodes, in.options[in.firstOption[v]].node)
		}
	}
	return nodes
}

// addOption appends an option with arcs to the images of heads, unless that leaves it none.
func (in *instance) addOption(o option, heads, image []int32, seen *marks) {
	first := len(in.head)
	seen.clear()
	seen.add(o.vertex)
	in.head = seen.appendNew(in.head, heads, image)
	if seen.has(root) {
		in.head = append(in.head[:first], root)
	}
	if len(in.head) > first {
		in.options = append(in.options, o)
		in.firstArc = append(in.firstArc, int32(len(in.head)))
	}
}
