package graphsearch

import "github.com/relayplan/relayplan/internal/routing"

// connect buys the cheapest path that gives a source a route within the hop limit.
func (w *walker) connect(source int32, allowance float64) bool {
	w.begin(allowance)
	w.avoided = none
	return w.extend(source)
}

// protect buys the cheapest second path for a fragile source. As in Suurballe's algorithm,
// it may take over the end of the first path, which then leaves from an earlier relay.
func (w *walker) protect(source int32, allowance float64) bool {
	w.begin(allowance)
	w.stride, w.most = 0, far-1     // a spare path may be of any length
	for len(w.gate) < len(w.node) { // relays that are newer than the gates have none
		w.gate = append(w.gate, none)
	}
	r := source - w.groups()
	if r < 0 {
		w.avoided = routing.SoleGate(w.gate, w.covering[source])
		for _, host := range w.covering[source] {
			if w.gate[host] != none && (r < 0 || w.depth[host] < w.depth[r]) {
				r = host
			}
		}
	} else {
		w.avoided = w.gate[r]
	}
	w.firstPath.clear()
	for ; r >= 0 && r != w.avoided && w.gate[r] == w.avoided; r = w.parent(r) {
		w.firstPath.put(r, true)
	}
	if r < 0 || r != w.avoided {
		return false
	}
	w.firstPath.put(r, true)
	return w.extend(source)
}

// protectMany protects a sample of the fragile sources without finding the gates again, which on
// a large mesh would take most of the time. Those for which that fails stay fragile.
func (w *walker) protectMany() {
	sample := make([]int32, len(w.fragile.items)/8)
	for k := range sample {
		sample[k] = w.any(w.fragile.items)
	}
	for _, source := range sample {
		if !w.stopped() {
			w.protect(source, 2*w.cheapest)
		}
	}
}

// extend searches from a source, and buys what it finds.
func (w *walker) extend(source int32) bool {
	start := label{stop: atGroup, id: source, other: none, parent: none}
	if source >= w.groups() {
		start.stop, start.id = atOutput, source-w.groups()
	} else {
		w.aimAt(source)
	}
	w.push(start, 0)
	for w.finder.queue.Len() > 0 {
		_, k := w.finder.queue.Pop()
		l := w.labels[k]
		var relays []int32
		switch l.stop {
		case atGroup:
			relays = w.covering[l.id]
			w.postpone(k, beyondGroup)
		case atNode:
			if w.g.ToBase[l.id] {
				return w.buy(k) > 0
			}
			relays = w.near[l.id]
			w.postpone(k, beyondNode)
		case atOutput:
			if !w.first(&w.visits[atOutput], l.id, l.hops) {
				continue
			}
			relays = w.next[l.id]
			w.postponeUpgrades(k, l.hops)
			w.postpone(k, beyondRelay)
			if w.avoided != none && w.firstPath.has(l.id) {
				w.enter(k, l.id)
			}
		default:
			w.expand(k)
		}
		for _, r := range relays {
			if w.on[r] && w.enter(k, r) {
				return w.buy(k) > 0
			}
		}
	}
	return false
}

// enter takes a step to a standing relay, and reports whether the path may end there.
func (w *walker) enter(k, r int32) bool {
	hops := w.labels[k].hops + w.stride
	switch {
	case w.avoided == none && hops+w.depth[r] <= w.hopLimit:
		return true
	case w.avoided == none:
		if hops+w.leastDepth[w.node[r]] > w.hopLimit && len(w.kinds) == 1 {
			return false
		}
	case w.firstPath.has(r):
		position := w.firstPath.position[r] - 1
		if position == 0 {
			return false
		}
		r = w.firstPath.items[position-1]
	case w.toBase[r] || w.gate[r] != w.avoided && w.gate[r] != none:
		return true
	}
	if seen := w.visits[atOutput]; int(r) >= len(seen) || seen[r].search != w.search || seen[r].hops > hops {
		l := w.follow(k, atOutput, r)
		l.hops = hops
		w.push(l, 1e-6*w.cheapest*float64(hops))
	}
	return false
}
