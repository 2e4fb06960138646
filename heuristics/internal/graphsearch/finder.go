package graphsearch

import "github.com/relayplan/relayplan/internal/pqueue"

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
