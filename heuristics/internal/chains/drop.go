package chains

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

// drop opens gaps in the chains around a random node.
func (w *annealer) drop() {
	v := w.randomNode()
	for range dropTries {
		if u := w.randomNode(); w.node(u).work < w.node(v).work {
			v = u
		}
	}
	at := w.node(v).at
	w.stack = w.ends(w.stack[:0], v)
	switch e := w.stack[w.rng.IntN(len(w.stack))]; {
	case w.node(v).sensors != none && w.chance(unassignFirst):
		w.unassign(v)
		w.assignSensors()
	default:
		w.dropOn(e, at)
	}
	for w.chance(dropAgain) {
		w.listNear(at)
		if len(w.near) == 0 {
			return
		}
		if e := w.takeNearest(); w.chain(e).flow > 0 {
			w.dropOn(e, at)
		}
	}
}

// dropOn takes out of chain e a relay or a link near a point.
func (w *annealer) dropOn(e id, near geom.Point) {
	r := *w.chain(e)
	a, b := w.node(r.from).at, w.node(r.to).at
	hop := id(math.Round(geom.NearestOnSegment(a, b, near).Dist(a)*w.perHop + dropSpread*w.rng.NormFloat64()))
	hop = min(max(hop, -hop), 2*r.hops-hop)
	if hop > 0 && hop < r.hops {
		w.open(e, hop-1, hop+1)
		return
	}
	v := r.to
	if hop <= 0 {
		v = r.from
	}
	switch n := w.node(v); {
	case n.kind == junction && n.sensors == none && w.chance(dropJunction):
		w.severed = w.ends(w.severed[:0], v)
		for _, f := range w.severed {
			w.openAt(f, v, 1)
		}
		if w.node(v).excess == 0 {
			w.nodes.remove(v)
		}
	case r.hops > 1:
		w.openAt(e, v, 2)
	default:
		w.openAt(e, v, 1)
	}
}

// openAt removes the given number of hops from the end of chain e at v.
func (w *annealer) openAt(e, v, hops id) {
	if r := w.chain(e); r.from == v {
		w.open(e, 0, hops)
	} else {
		w.open(e, r.hops-hops, r.hops)
	}
}

// open cuts chain e, and leaves empty stubs up to hop first and on from hop last.
func (w *annealer) open(e, first, last id) {
	r := *w.chain(e)
	a, b := w.node(r.from).at, w.node(r.to).at
	w.cut(e)
	g := gap{r.from, r.from, r.to, r.to}
	if first > 0 {
		g.tail = w.addJunction(between(a, b, float64(first)/float64(r.hops)))
		w.addChain(r.from, g.tail, 0)
	}
	if last < r.hops {
		g.head = w.addJunction(between(a, b, float64(last)/float64(r.hops)))
		w.addChain(g.head, r.to, 0)
	}
	w.opened = append(w.opened, g)
}

// A gap lies between tail and head, in what was a chain between from and to.
type gap struct{ from, tail, head, to id }

// markGaps bars the links that would only close a gap that this move has opened.
func (w *annealer) markGaps() {
	for k, g := range w.opened {
		for i := range w.spots {
			s := &w.spots[i]
			from, to := s.vertex, s.vertex
			if s.chain != none {
				from, to = w.chain(s.chain).from, w.chain(s.chain).to
			}
			if to == g.tail && (g.tail != g.from || s.chain == none) || s.vertex == g.from {
				s.gapsAhead |= 1 << k
			}
			if from == g.head && (g.head != g.to || s.chain == none) || s.vertex == g.to {
				s.gapsBehind |= 1 << k
			}
		}
	}
}
