package graphsearch

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

const (
	// A move may insert a relay alone, and as often before a ruin. It may change the kind of
	// the ruin's centre, or make its senders look for new routes.
	insertChance, retypeChance, unloadChance = 0.15, 0.1, 0.1
	// A ruin takes one more relay with growChance, and goes on along chains with chainChance.
	growChance, chainChance, largestRuin = 0.55, 0.4, 30
	// windowChance is how often the repair keeps near the ruin.
	windowChance = 0.9
	// labelsPerMove and labelsPerRelay limit a move's search for augmenting paths.
	labelsPerMove, labelsPerRelay = 3000, 10
)

// move makes one random change and repairs it.
func (w *walker) move(temperature float64) {
	w.attempt(temperature, func(limit float64) bool {
		if w.budgeted() {
			return w.trade(limit)
		}
		w.disturb()
		return w.repair(limit)
	})
}

// attempt keeps a change if it raises the energy by no more than a threshold, which it draws as in
// simulated annealing. The change is told the cost at which to give up, and reports whether it has not.
func (w *walker) attempt(temperature float64, change func(limit float64) bool) {
	w.moves++
	w.drawStyle()
	w.stamina = w.effort + labelsPerMove + labelsPerRelay*len(w.added.items)
	rise := -temperature*math.Log(1-w.rng.Float64()) + 1e-9*w.cheapest
	before := w.energy()
	// Pruning may win a few relays back.
	repaired := change(w.cost + rise + w.cheapest*math.Floor(w.rng.ExpFloat64()))
	if repaired {
		w.prune(0)
	}
	if repaired && w.energy() <= before+rise {
		w.commit()
	} else {
		w.undo(0)
	}
	w.stamina = math.MaxInt
}

// disturb takes some neighbouring relays away, puts one in, or both.
func (w *walker) disturb() {
	if len(w.added.items) == 0 {
		return
	}
	centre := w.any(w.added.items)
	if len(w.focus) > 0 {
		centre = w.any(w.focus)
	}
	switch choice := w.rng.Float64(); {
	case choice < insertChance:
		w.insertNear(centre)
		w.picked = append(w.picked[:0], centre)
		w.frame()
		return
	case choice < 2*insertChance:
		w.insertNear(centre)
	case choice >= 1-retypeChance && len(w.kinds) > 1:
		first, end := w.g.SiteNodes(int(w.g.Nodes[w.node[centre]].Site))
		w.open(first + w.rng.Int32N(end-first))
	case choice >= 1-retypeChance-unloadChance && w.traffic != nil && (w.adaptive || w.hopLimited()):
		for _, r := range w.previous[centre] {
			w.traffic.unload(r)
		}
	}
	size := 1
	for size < largestRuin && w.rng.Float64() < growChance {
		size++
	}
	w.ruin(centre, size)
	if w.rng.Float64() < windowChance {
		w.frame()
	}
}

// frame draws the window round the relays that a ruin has taken, and their neighbours.
func (w *walker) frame() {
	window := geom.Disc{}
	for _, r := range w.picked {
		window.Centre = window.Centre.Add(w.position(w.node[r]).Scale(1 / float64(len(w.picked))))
	}
	for _, r := range w.picked {
		window.Radius = max(window.Radius, window.Centre.Dist(w.position(w.node[r])))
		for _, relays := range [][]int32{w.next[r], w.previous[r]} {
			for _, i := range relays {
				window.Radius = max(window.Radius, window.Centre.Dist(w.position(w.node[i])))
			}
		}
	}
	window.Radius *= 1.01 + w.rng.Float64()/2
	w.style.window = window
}

// neighbour returns a random node that shares a link or a group with v, or v itself.
func (w *walker) neighbour(v int32) int32 {
	places, groups := w.onward.Of(v), w.served.Of(v)
	switch {
	case len(groups) > 0 && (len(places) == 0 || w.rng.IntN(4) == 0):
		return w.any(w.hosts.Of(w.any(groups)))
	case len(places) > 0:
		return w.any(w.atPlace.Of(w.any(places)))
	}
	return v
}

func (w *walker) insertNear(r int32) {
	for range 4 {
		v := w.neighbour(w.node[r])
		if w.hasRoom(v) && (len(w.near[v]) > 1 || w.g.ToBase[v]) {
			w.open(v)
			return
		}
	}
}

// ruin takes away up to so many relays round a centre. By chance it goes on along the chains
// that led to them, which makes it an exchange of key paths.
func (w *walker) ruin(centre int32, size int) {
	w.picked = w.picked[:0]
	newest := int32(none)
	if len(w.journal) > 0 && w.journal[0].action == opened {
		newest = w.journal[0].a
	}
	take := func(r int32) {
		if r >= w.fixed() && w.on[r] && r != newest {
			w.left[w.node[r]] = w.moves
			w.picked = append(w.picked, r)
			w.close(r)
		}
	}
	take(centre)
	for tries := 0; len(w.picked) < size && tries < 5*size; tries++ {
		v := w.node[w.any(w.picked)]
		if w.rng.IntN(2) == 0 {
			v = w.neighbour(v)
		}
		relays := w.near[v]
		if groups := w.served.Of(v); len(groups) > 0 && (len(relays) == 0 || w.rng.IntN(4) == 0) {
			relays = w.covering[w.any(groups)]
		}
		if len(relays) > 0 {
			take(w.any(relays))
		}
	}
	if w.rng.Float64() >= chainChance {
		return
	}
	for k := 0; k < len(w.picked); k++ {
		for _, relays := range [][]int32{w.next[w.picked[k]], w.previous[w.picked[k]]} {
			for _, r := range relays {
				if w.on[r] && w.deadEnd(r) {
					take(r)
				}
			}
		}
	}
}

// deadEnd reports whether a relay has at most one neighbour, and no group that needs it.
func (w *walker) deadEnd(r int32) bool {
	next, previous := w.next[r], w.previous[r]
	if len(next) > 1 || len(previous) > 1 || len(previous) == 1 && (w.toBase[r] || len(next) == 1 && next[0] != previous[0]) {
		return false
	}
	least := 1
	if w.p.Survive {
		least = 2
	}
	for _, group := range w.served.Of(w.node[r]) {
		if len(w.covering[group]) <= least {
			return false
		}
	}
	return true
}
