package chains

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

// A way is one means of giving a node's excess a next hop.
type way struct {
	how    how
	target id // a node for link, and otherwise a rope
	// at is where the node moves to, and fork where a tap's junction goes.
	at, fork geom.Point
	score    float64
}

type how uint8

const (
	// link ties a rope to another node.
	link how = iota
	// tap ties a rope to a new junction on another rope.
	tap
	// detour leads another rope through the node.
	detour
)

// reconnect gives all excess a way to the base, and reports whether it did.
func (w *walker) reconnect() bool {
	w.waiting = w.waiting[:0]
	total := 0.0
	for _, v := range w.nodes.changed {
		if n := w.node(v); n.excess > 0 {
			w.waiting, total = append(w.waiting, v), total+float64(n.excess)
		}
	}
	w.order(w.waiting)
	bias, aversion := w.rng.Float64()*trunkBias+leastBias, splitAversion*w.rng.Float64()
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
			c := w.bestWay(v, credit, aversion)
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
func (w *walker) order(nodes []id) {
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

// price blends a length in hops with the whole number of hops that it takes.
func price(hops float64) float64 {
	return (1-lengthWeight)*max(1, math.Ceil(hops-1e-9)) + lengthWeight*hops
}

// bestWay weighs the ways from v to the ropes near it, and to the base. A rope of
// its own to the base counts at a discount, since others may share it; a way that
// takes only part of the excess costs aversion more.
func (w *walker) bestWay(v id, credit, aversion float64) way {
	n := w.node(v)
	want, from := n.excess, n.at
	at := w.approach(v, geom.Point{})
	best := way{how: link, target: base, at: at, score: price(at.Norm()*w.perHop) - 1 - credit}
	alone := best.score
	play := 0.0 // about how far v can move, in hops
	if n.kind == junction {
		play = 0.5
		if n.sensors != none {
			play = w.p.Sensors[n.sensors].Radius * w.perHop
		}
	}

	// weigh keeps a way if it is the best so far. It asks only then for the room,
	// which takes a search of the mesh.
	least := min(want, w.overrun+1)
	weigh := func(c way, roomOf func() int64) {
		c.score += wayNoise * w.rng.Float64()
		if c.score >= best.score {
			return
		}
		room := roomOf()
		if room < want {
			left := float64(want-room) / float64(want)
			c.score += aversion*(splitPenalty+left) + leftoverCost*alone*left*left*left
		}
		if room >= least && c.score < best.score && !w.loops(v, c) {
			best = c
		}
	}

	w.near = w.index.near(w.mesh, w.near[:0], from, wayRopes, w.rng.Uint32())
	w.chosen.reset(len(w.nodes.items))
	for _, e := range w.near {
		r := w.rope(e)
		if r.from == v || r.to == v {
			continue
		}
		a, b := w.node(r.from).at, w.node(r.to).at
		foot := geom.NearestOnSegment(a, b, from)
		toA, toB, hops := from.Dist(a)*w.perHop, from.Dist(b)*w.perHop, float64(r.hops)
		if min(toA+toB-hops-2*play, from.Dist(foot)*w.perHop-play)-1-(hops-a.Dist(b)*w.perHop) > best.score {
			continue
		}
		known := int64(-1)
		room := func() int64 {
			if known < 0 {
				known = w.roomOn(e, want)
			}
			return known
		}
		was := price(a.Dist(b) * w.perHop)
		at := w.approach(v, foot)
		if w.spare(n.work, r.flow) == r.flow {
			toA, toB := at.Dist(a)*w.perHop, at.Dist(b)*w.perHop
			c := way{how: detour, target: e, at: at, score: price(toA) + price(toB) - was - 1}
			if play > 0 || w.node(r.from).kind == junction || w.node(r.to).kind == junction {
				c.score = (1-detourHope)*c.score + detourHope*(price(max(2, toA+toB))-was-1)
			}
			weigh(c, room)
		}
		fork, total := w.fork(a, at, b)
		weigh(way{how: tap, target: e, at: at, fork: fork, score: price(total) - was - 1}, room)
		for _, t := range [2]id{r.from, r.to} {
			gap := from.Dist(w.node(t).at) * w.perHop
			give := 0.0
			if w.node(t).kind == junction {
				give = junctionGive
			}
			if t == base || price(gap-play-give)-1 >= best.score || !w.chosen.add(t) {
				continue
			}
			at := w.approach(v, w.node(t).at)
			weigh(way{how: link, target: t, at: at, score: price(at.Dist(w.node(t).at)*w.perHop-give) - 1},
				func() int64 { return w.room(arrival(t), none, want) })
		}
	}
	return best
}

// roomOn is how much of want can join rope e: ahead on it, or in place of its flow.
func (r *router) roomOn(e id, want int64) (room int64) {
	rope := r.rope(e)
	if spare := r.spare(rope.flow, want); spare > 0 {
		room = r.room(arrival(rope.to), e, spare)
	}
	if room < want && r.p.Capacitated() {
		room += r.room(departure(rope.from), e, min(rope.flow, want-room))
	}
	return room
}

// loops reports whether a way from v would close a cycle.
func (r *router) loops(v id, c way) bool {
	if c.how == link {
		return r.feeds(c.target, v)
	}
	rope := r.rope(c.target)
	return r.feeds(rope.to, v) || c.how == detour && r.feeds(v, rope.from)
}

// follow builds a way from v, and sends what it can of v's excess.
func (w *walker) follow(v id, c way) {
	if c.at != w.node(v).at {
		w.place(v, c.at)
	}
	var e id
	switch c.how {
	case link:
		e = w.tie(v, c.target, 0)
	case tap:
		j := w.addJunction(c.fork)
		w.thread(c.target, j)
		e = w.tie(v, j, 0)
	case detour:
		_, e = w.thread(c.target, v)
	}
	w.drain(v)
	if r := w.rope(e); r.hops > 0 && r.flow == 0 {
		w.untie(e)
	}
}
