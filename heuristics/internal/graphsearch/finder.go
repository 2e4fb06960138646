package graphsearch

import (
	"math"

	"github.com/relayplan/relayplan/internal/pqueue"
)

// stop says where a label stands.
type stop uint8

const (
	// atNode is a relay that would be bought, and beyondNode the deferred step from it to other such.
	atNode stop = iota
	beyondNode
	// atInput, atOutput and atSeats are a standing relay's receiver, its sender and its sensors.
	atInput
	atOutput
	atSeats
	// beyondRelay and beyondKind are its deferred steps to new relays, and to other kinds in its place.
	beyondRelay
	beyondKind
	// atGroup is a sensor that looks for a relay, and beyondGroup its deferred step to new ones.
	atGroup
	beyondGroup
	atBase
	stops
)

// label is the end of a path from a source.
type label struct {
	stop stop
	// id is a node, a relay or a group. other is the relay that a node replaces, or a group's sensor.
	id, other, parent int32
	// hops is zero without a hop limit.
	hops int32
	// cost is what the path seems to cost, and spent what it does.
	cost, spent float64
	// room is the most traffic that the path can take, and lump is that of the last sensor that it moves.
	room, lump int64
}

// visit is the fewest hops with which a search has been somewhere.
type visit struct {
	search uint32
	hops   int32
}

// finder holds a search for a cheapest path, in which standing relays are free. Under a hop
// limit it keeps each label that has fewer hops than all cheaper ones. New relays are looked at only
// when no cheaper step is left, so a path over standing relays never scans the graph.
type finder struct {
	labels []label
	queue  pqueue.Queue[int32]
	search uint32
	visits [stops][]visit
	places []visit
	// allowance is the most that a path may spend.
	allowance float64
	// prize is taken off a node's cost for each unit of its gain.
	prize float64
	salt  uint64
	// want is the traffic to be carried, and need the least that is worth a path. Both are zero if it plays no part.
	want, need int64
	// stride is what a link adds to a label's hops, and most is their limit.
	stride, most int32
	// effort counts the labels of all searches. No traffic is carried once it is past stamina.
	effort, stamina int
}

func (w *walker) begin(allowance float64) {
	w.effort += len(w.labels)
	w.labels = w.labels[:0]
	w.finder.queue.Clear()
	w.search++
	w.allowance, w.salt = allowance+1e-9*w.cheapest, w.rng.Uint64()
	w.want, w.need = 0, 0
	w.stride, w.most = 0, w.hopLimit
	if w.hopLimited() {
		w.stride = 1
	}
	w.prize = w.style.greed * w.cheapest / w.usualGain
}

// aimAt sets the prize so that the best of a group's nodes earns the greatest discount.
func (w *walker) aimAt(group int32) {
	most := 0.0
	for _, v := range w.hosts.Of(group) {
		most = max(most, w.gain[v])
	}
	if len(w.covering[group]) == 0 && most > 0 {
		w.prize = w.style.greed * w.cheapest / most
	}
}

// first records a visit, and reports whether it has fewer hops than all before.
func (f *finder) first(visits *[]visit, id, hops int32) bool {
	for int(id) >= len(*visits) {
		*visits = append(*visits, visit{})
	}
	v := &(*visits)[id]
	if v.search == f.search && v.hops <= hops {
		return false
	}
	*v = visit{f.search, hops}
	return true
}

// push queues a label, with a delay beyond its cost.
func (f *finder) push(l label, delay float64) {
	f.labels = append(f.labels, l)
	f.queue.Push(l.cost+delay, int32(len(f.labels)-1))
}

// follow returns a label that goes on from another.
func (f *finder) follow(parent int32, stop stop, id int32) label {
	l := f.labels[parent]
	l.stop, l.id, l.other, l.parent = stop, id, none, parent
	return l
}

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
