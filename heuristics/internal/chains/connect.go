package chains

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

// An insertion is one means of giving a node's excess a next hop.
type insertion struct {
	how    how
	target id // a node for link, and otherwise a chain
	// at is where the node moves to, and fork where a Steiner point goes.
	at, fork geom.Point
	score    float64
}

type how uint8

const (
	// link adds a chain to another node.
	link how = iota
	// steinerPoint adds a chain to a new junction on another chain.
	steinerPoint
	// detour leads another chain through the node.
	detour
)

// reconnect gives all excess a way to the base, and reports whether it did.
func (w *annealer) reconnect() bool {
	w.waiting = w.waiting[:0]
	total := 0.0
	for _, v := range w.nodes.changed {
		if n := w.node(v); n.excess > 0 {
			w.waiting = append(w.waiting, v)
			total += float64(n.excess)
		}
	}
	w.order(w.waiting)
	bias, splitWeight := w.rng.Float64()*trunkBias+leastBias, mostSplitWeight*w.rng.Float64()
	unserved := total
	for _, v := range w.waiting {
		total -= float64(w.node(v).excess)
		w.drain(v)
		own := float64(w.node(v).excess)
		total += own
		for tries := 0; w.node(v).excess > 0; tries++ {
			if tries == 6 {
				return false
			}
			share := max(0, min(1, min(total, unserved)/float64(w.capacity)*trunkShare))
			credit := share * max(0, w.node(v).at.Norm()*w.perHop-1-bias)
			c := w.bestInsertion(v, credit, splitWeight)
			if c.how == link && c.target == base {
				unserved -= float64(w.capacity)
			}
			w.follow(v, c)
			left := float64(w.node(v).excess)
			total, own = total-own+left, left
		}
	}
	w.dissolveIdle()
	return true
}

// order sorts nodes with excess by one of several rules.
func (w *annealer) order(nodes []id) {
	w.gaps = w.gaps[:0]
	rule := w.rng.Float64()
	for _, v := range nodes {
		n := w.node(v)
		switch {
		case rule < farFirstChance:
			w.gaps = append(w.gaps, -n.at.Norm())
		case rule < farFirstChance+nearFirstChance:
			w.gaps = append(w.gaps, n.at.Norm())
		case rule < farFirstChance+nearFirstChance+fixedFirstChance:
			w.gaps = append(w.gaps, w.rng.Float64()+float64(n.kind))
		default:
			w.gaps = append(w.gaps, w.rng.Float64())
		}
	}
	sortBy(nodes, w.gaps)
}

// sortBy sorts a short list, and its keys with it.
func sortBy(items []id, keys []float64) {
	for i := 1; i < len(items); i++ {
		for j := i; j > 0 && keys[j] < keys[j-1]; j-- {
			items[j], items[j-1], keys[j], keys[j-1] = items[j-1], items[j], keys[j-1], keys[j]
		}
	}
}

// hopCost blends a length in hops with the whole number of hops that it takes.
func hopCost(hops float64) float64 {
	return (1-lengthWeight)*max(1, math.Ceil(hops-1e-9)) + lengthWeight*hops
}

// bestInsertion weighs the insertions from v to the chains near it, and to the base. A chain of
// its own to the base counts at a discount, since others may share it; an insertion that
// takes only part of the excess is penalised by splitWeight.
func (w *annealer) bestInsertion(v id, credit, splitWeight float64) insertion {
	n := w.node(v)
	want, from := n.excess, n.at
	at := w.approach(v, geom.Point{})
	best := insertion{how: link, target: base, at: at, score: hopCost(at.Norm()*w.perHop) - 1 - credit}
	alone := best.score
	freedom := 0.0 // about how far v can move, in hops
	if n.kind == junction {
		freedom = 0.5
		if n.sensors != none {
			freedom = w.p.Sensors[n.sensors].Radius * w.perHop
		}
	}

	// weigh keeps an insertion if it is the best so far. It asks only then for the room,
	// which takes a search of the mesh.
	least := min(want, w.overrun+1)
	weigh := func(c insertion, roomOf func() int64) {
		c.score += insertionNoise * w.rng.Float64()
		if c.score >= best.score {
			return
		}
		room := roomOf()
		if room < want {
			left := float64(want-room) / float64(want)
			c.score += splitWeight*(splitPenalty+left) + leftoverCost*alone*left*left*left
		}
		if room >= least && c.score < best.score && !w.loops(v, c) {
			best = c
		}
	}

	w.near = w.index.near(w.mesh, w.near[:0], from, insertionChains, w.rng.Uint32())
	w.chosen.reset(len(w.nodes.items))
	for _, e := range w.near {
		r := w.chain(e)
		if r.from == v || r.to == v {
			continue
		}
		a, b := w.node(r.from).at, w.node(r.to).at
		foot := geom.NearestOnSegment(a, b, from)
		toA, toB, hops := from.Dist(a)*w.perHop, from.Dist(b)*w.perHop, float64(r.hops)
		if min(toA+toB-hops-2*freedom, from.Dist(foot)*w.perHop-freedom)-1-(hops-a.Dist(b)*w.perHop) > best.score {
			continue
		}
		known := int64(-1)
		room := func() int64 {
			if known < 0 {
				known = w.roomOn(e, want)
			}
			return known
		}
		was := hopCost(a.Dist(b) * w.perHop)
		at := w.approach(v, foot)
		if w.spare(n.work, r.flow) == r.flow {
			toA, toB := at.Dist(a)*w.perHop, at.Dist(b)*w.perHop
			c := insertion{how: detour, target: e, at: at, score: hopCost(toA) + hopCost(toB) - was - 1}
			if freedom > 0 || w.node(r.from).kind == junction || w.node(r.to).kind == junction {
				c.score = (1-detourDiscount)*c.score + detourDiscount*(hopCost(max(2, toA+toB))-was-1)
			}
			weigh(c, room)
		}
		fork, total := w.fork(a, at, b)
		weigh(insertion{how: steinerPoint, target: e, at: at, fork: fork, score: hopCost(total) - was - 1}, room)
		for _, t := range [2]id{r.from, r.to} {
			gap := from.Dist(w.node(t).at) * w.perHop
			mobility := 0.0
			if w.node(t).kind == junction {
				mobility = targetMobility
			}
			if t == base || hopCost(gap-freedom-mobility)-1 >= best.score || !w.chosen.add(t) {
				continue
			}
			at := w.approach(v, w.node(t).at)
			weigh(insertion{how: link, target: t, at: at, score: hopCost(at.Dist(w.node(t).at)*w.perHop-mobility) - 1},
				func() int64 { return w.room(arrival(t), none, want) })
		}
	}
	return best
}

// roomOn is how much of want can join chain e: ahead on it, or in place of its flow.
func (r *router) roomOn(e id, want int64) (room int64) {
	chain := r.chain(e)
	if spare := r.spare(chain.flow, want); spare > 0 {
		room = r.room(arrival(chain.to), e, spare)
	}
	if room < want && r.p.Capacitated() {
		room += r.room(departure(chain.from), e, min(chain.flow, want-room))
	}
	return room
}

// loops reports whether an insertion from v would close a cycle.
func (r *router) loops(v id, c insertion) bool {
	if c.how == link {
		return r.feeds(c.target, v)
	}
	chain := r.chain(c.target)
	return r.feeds(chain.to, v) || c.how == detour && r.feeds(v, chain.from)
}

// follow builds an insertion from v, and sends what it can of v's excess.
func (w *annealer) follow(v id, c insertion) {
	if c.at != w.node(v).at {
		w.place(v, c.at)
	}
	var e id
	switch c.how {
	case link:
		e = w.addChain(v, c.target, 0)
	case steinerPoint:
		j := w.addJunction(c.fork)
		w.splitChain(c.target, j)
		e = w.addChain(v, j, 0)
	case detour:
		_, e = w.splitChain(c.target, v)
	}
	w.drain(v)
	if r := w.chain(e); r.hops > 0 && r.flow == 0 {
		w.removeChain(e)
	}
}
