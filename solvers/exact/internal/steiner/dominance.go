package steiner

import "slices"

// dominated marks the arcs of each vertex for which another can stand in: one that hosts
// its sources, hears its senders, and reaches as much at no greater cost. It also marks
// the vertices that serve no source and can only send back to their one sender.
func (in *instance) dominated() []bool {
	n := in.vertices()
	d := dominance{instance: in, gone: make([]bool, n), heads: newMarks(n), work: in.allowance()}
	dead := make([]bool, len(in.head))
	for v := int32(1); v < n && d.work > 0; v++ {
		if in.free(v) || !d.deadEnd(v) && !slices.ContainsFunc(d.rivals(v), func(u int32) bool { return d.replaces(u, v) }) {
			continue
		}
		d.gone[v] = true
		for a, end := in.arcsOf(v); a < end; a++ {
			dead[a] = true
		}
		for _, a := range in.into(v) {
			dead[a] = true
		}
	}
	return dead
}

type dominance struct {
	*instance
	gone  []bool
	heads *marks
	work  int
}

// deadEnd is the degree test: a path through v would return to where it came from.
func (d *dominance) deadEnd(v int32) bool {
	first, end := d.arcsOf(v)
	if first == end || len(d.served.Of(v)) > 0 {
		return false
	}
	only := d.head[first]
	return !slices.ContainsFunc(d.head[first:end], func(w int32) bool { return w != only }) &&
		!slices.ContainsFunc(d.into(v), func(a int32) bool { return d.tail(a) != only })
}

// rivals is the shortest list of hosts or heads that holds v. Whatever replaces v is in it, or sends to v.
func (d *dominance) rivals(v int32) (shortest []int32) {
	for _, s := range d.served.Of(v) {
		if hosts := d.hosts.Of(s); shortest == nil || len(hosts) < len(shortest) {
			shortest = hosts
		}
	}
	for _, a := range d.into(v) {
		if heads := d.headsOf(d.owner[a]); !d.gone[d.tail(a)] && (shortest == nil || len(heads) < len(shortest)) {
			shortest = heads
		}
	}
	return shortest
}

func (d *dominance) replaces(u, v int32) bool {
	if u == v || u == root || d.gone[u] || !isSubset(d.served.Of(v), d.served.Of(u)) {
		return false
	}
	for o := d.firstOption[v]; o < d.firstOption[v+1]; o++ {
		if !d.matched(o, u) {
			return false
		}
	}
	// Arcs into a vertex are in the order of their options.
	theirs := d.into(u)
	for _, a := range d.into(v) {
		if from := d.tail(a); from == u || d.gone[from] {
			continue
		}
		for len(theirs) > 0 && d.owner[theirs[0]] < d.owner[a] {
			theirs = theirs[1:]
			d.work--
		}
		if len(theirs) == 0 || d.owner[theirs[0]] != d.owner[a] {
			return false
		}
	}
	return true
}

// matched reports whether an option of u is as cheap as o, and reaches the root or all that o does.
func (d *dominance) matched(o, u int32) bool {
	for p := d.firstOption[u]; p < d.firstOption[u+1]; p++ {
		if d.options[p].cost > d.options[o].cost {
			continue
		}
		d.work -= len(d.headsOf(p))
		d.heads.clear()
		d.heads.add(u)
		for _, w := range d.headsOf(p) {
			d.heads.add(w)
		}
		if d.heads.has(root) || !slices.ContainsFunc(d.headsOf(o), func(w int32) bool { return !d.heads.has(w) && !d.gone[w] }) {
			return true
		}
	}
	return len(d.headsOf(o)) == 0
}

// isSubset takes two ascending lists.
func isSubset(part, whole []int32) bool {
	for _, item := range part {
		for len(whole) > 0 && whole[0] < item {
			whole = whole[1:]
		}
		if len(whole) == 0 || whole[0] != item {
			return false
		}
	}
	return true
}
