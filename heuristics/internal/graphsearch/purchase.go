package graphsearch

import "math"

// deferral is how long the step to new relays waits.
func (w *walker) deferral() float64 { return 0.6 * w.cheapest }

// postpone queues the step from a label to new relays.
func (w *walker) postpone(k int32, stop stop) {
	if l := &w.labels[k]; l.spent+w.leastCost <= w.allowance && (stop != beyondRelay || w.inWindow(w.node[l.id])) {
		next := w.follow(k, stop, l.id)
		next.other = l.other
		w.push(next, w.deferral())
	}
}

func (w *walker) postponeUpgrades(k, hops int32) {
	if l := &w.labels[k]; len(w.kinds) > 1 && l.id >= w.fixed() && l.spent <= w.allowance && w.inWindow(w.node[l.id]) {
		next := w.follow(k, beyondKind, l.id)
		next.hops = hops
		w.push(next, w.deferral()/4)
	}
}

func (w *walker) inWindow(v int32) bool {
	return w.style.window.Radius == 0 || w.style.window.Holds(w.position(v), 0)
}

// expand takes a deferred step.
func (w *walker) expand(k int32) {
	l := w.labels[k]
	hops := l.hops + w.stride
	if l.stop == beyondKind {
		w.upgrades(k, l.id, l.hops)
		return
	}
	if l.stop == beyondGroup {
		for _, v := range w.hosts.Of(l.id) {
			w.consider(k, v, hops)
		}
		return
	}
	v := l.id
	if l.stop == beyondRelay {
		v = w.node[l.id]
		if w.hasRoom(v) && w.p.Routed() {
			w.consider(k, v, hops)
		}
	}
	heeding := w.want > 0 && w.kind(v).Adaptive()
	for _, place := range w.onward.Of(v) {
		seen := &w.places[place]
		if seen.search == w.search && seen.hops <= hops {
			continue
		}
		nodes := w.atPlace.Of(place)
		if heeding && w.traffic.sendable(&w.finder, k, w.traffic.drain(v, nodes[0])) == 0 {
			continue
		}
		*seen = visit{w.search, hops}
		for _, u := range nodes {
			w.consider(k, u, hops)
		}
	}
}

// consider queues a new relay on a node. On a full site it may replace one of another height.
func (w *walker) consider(parent, v, hops int32) {
	if w.hasRoom(v) {
		w.bid(parent, v, none, hops)
		return
	}
	if site := w.g.Nodes[v].Site; site != none && w.p.Source != nil {
		for u, end := w.g.SiteNodes(int(site)); u < end; u++ {
			if len(w.at[u]) > 0 && w.g.Nodes[u].Place != w.g.Nodes[v].Place {
				w.bid(parent, v, w.at[u][0], hops)
				return
			}
		}
	}
}

// upgrades queues the kinds that could replace a relay, and do more in some way.
func (w *walker) upgrades(parent, r, hops int32) {
	old := w.node[r]
	if r < w.fixed() || len(w.kinds) == 1 {
		return
	}
	for v, end := w.g.SiteNodes(int(w.g.Nodes[old].Site)); v < end; v++ {
		a, b := w.kind(v), w.kind(old)
		farther := len(w.onward.Of(v)) > len(w.onward.Of(old)) || w.g.ToBase[v] && !w.g.ToBase[old] || a.Range > b.Range
		stronger := w.want > 0 && (a.Capacity > b.Capacity || a.MaxSensors > b.MaxSensors || b.Adaptive() && (!a.Adaptive() || a.Unit > b.Unit))
		if farther || stronger {
			w.bid(parent, v, r, hops)
		}
	}
}

// bid queues a relay on a node, in place of another or none, at a price that the style distorts.
func (w *walker) bid(parent, v, replaced, hops int32) {
	if hops+w.leastDepth[v] > w.most {
		return
	}
	price := w.g.Nodes[v].Cost
	if replaced != none {
		price -= w.g.Nodes[w.node[replaced]].Cost
	}
	if w.labels[parent].spent+price > w.allowance {
		return
	}
	l := w.follow(parent, atNode, v)
	l.other, l.hops = replaced, hops
	l.spent += price
	price = max(price, 0.05*w.cheapest)
	if w.want > 0 {
		price *= w.traffic.shortfall(&w.finder, &l)
		if math.IsInf(price, 1) {
			return
		}
	}
	price -= min(w.prize*w.gain[v], w.style.greed*min(price, w.cheapest))
	noise := float64((uint64(v)+1)*w.salt*0x9E3779B97F4A7C15>>40) / (1 << 24)
	price *= 1 + w.style.noise*noise
	if w.left[v] == w.moves {
		price += w.style.aversion * w.cheapest
	}
	l.cost += price
	switch {
	case len(w.near[v]) > 0 || w.g.ToBase[v]:
		w.push(l, 0)
	case l.spent+w.leastCost <= w.allowance && w.inWindow(v):
		l.stop = beyondNode
		w.push(l, w.deferral())
	}
}

// buy opens the new relays of the path that ends in a label. It returns how many, or none if a site lacks room.
func (w *walker) buy(end int32) (bought int) {
	for k := end; k != none; k = w.labels[k].parent {
		l := w.labels[k]
		if l.stop != atNode && (l.stop != beyondNode || w.labels[l.parent].stop == atNode && w.labels[l.parent].id == l.id) {
			continue
		}
		replacing := l.other != none && w.on[l.other]
		if !replacing && !w.hasRoom(l.id) {
			if bought == 0 {
				return none
			}
			continue
		}
		w.open(l.id)
		if replacing {
			w.close(l.other)
		}
		bought++
	}
	return bought
}
