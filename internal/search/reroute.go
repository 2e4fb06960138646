package search

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
)

// reroute drops a few relays or links, and sends their traffic along cheapest
// augmenting paths. It gives up once the mesh seems to grow by more than allowed.
func (w *walker) reroute(allowed float64) bool {
	w.keepEmpty, w.bars = true, w.bars[:0]
	defer func() { w.keepEmpty = false }()
	w.drop()
	w.budget = allowed + pathHope - float64(w.change())
	w.emptyPrice = mostEmptyPrice * w.rng.Float64() * w.rng.Float64()
	w.partPrice = mostPartPrice * w.rng.Float64()

	w.waiting = w.waiting[:0]
	for _, v := range w.nodes.changed {
		if w.node(v).excess > 0 {
			w.waiting = append(w.waiting, v)
		}
	}
	w.order(w.waiting)
	paths := int(mostPaths)
	for _, v := range w.waiting {
		for w.node(v).excess > 0 {
			w.frame(w.node(v).at, int(windowRopes), windowRadius)
			if paths--; paths < 0 || !w.findPath(v) {
				return false
			}
			w.sendAlongPath(v)
		}
	}
	w.keepEmpty = false
	for k := 0; k < len(w.ropes.changed); k++ {
		if e := w.ropes.changed[k]; w.rope(e).hops > 0 && w.rope(e).flow == 0 {
			w.untie(e)
		}
	}
	for _, e := range w.ropes.added {
		w.cancelCycles(e)
	}
	w.dissolveIdle()
	return true
}

// drop opens gaps in the ropes around a random node.
func (w *walker) drop() {
	v := w.randomNode()
	for range int(dropTries) {
		if u := w.randomNode(); w.node(u).work < w.node(v).work {
			v = u
		}
	}
	at := w.node(v).at
	w.stack = w.ends(w.stack[:0], v)
	switch e := w.stack[w.rng.IntN(len(w.stack))]; {
	case w.node(v).sensors != none && w.chance(dismissFirst):
		w.dismiss(v)
		w.adoptOrphans()
	default:
		w.dropOn(e, at)
	}
	for w.chance(dropAgain) {
		w.listNear(at)
		if len(w.near) == 0 {
			return
		}
		if e := w.takeNearest(); w.rope(e).flow > 0 {
			w.dropOn(e, at)
		}
	}
}

// dropOn takes out of rope e a relay or a link near a point.
func (w *walker) dropOn(e id, near geom.Point) {
	r := *w.rope(e)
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

// openAt removes the given number of hops from the end of rope e at v.
func (w *walker) openAt(e, v, hops id) {
	if r := w.rope(e); r.from == v {
		w.open(e, 0, hops)
	} else {
		w.open(e, r.hops-hops, r.hops)
	}
}

// open cuts rope e, and leaves empty stubs up to hop first and on from hop last.
func (w *walker) open(e, first, last id) {
	r := *w.rope(e)
	a, b := w.node(r.from).at, w.node(r.to).at
	w.cut(e)
	g := gap{r.from, r.from, r.to, r.to}
	if first > 0 {
		g.tail = w.addJunction(between(a, b, float64(first)/float64(r.hops)))
		w.tie(r.from, g.tail, 0)
	}
	if last < r.hops {
		g.head = w.addJunction(between(a, b, float64(last)/float64(r.hops)))
		w.tie(g.head, r.to, 0)
	}
	w.bars = append(w.bars, g)
}

// A gap lies between tail and head, in what was a rope between from and to.
type gap struct{ from, tail, head, to id }

// markGaps bars the links that would only close a gap that this move has opened.
func (w *walker) markGaps() {
	for k, g := range w.bars {
		for i := range w.spots {
			s := &w.spots[i]
			from, to := s.vertex, s.vertex
			if s.rope != none {
				from, to = w.rope(s.rope).from, w.rope(s.rope).to
			}
			if to == g.tail && (g.tail != g.from || s.rope == none) || s.vertex == g.from {
				s.gapsAhead |= 1 << k
			}
			if from == g.head && (g.head != g.to || s.rope == none) || s.vertex == g.to {
				s.gapsBehind |= 1 << k
			}
		}
	}
}

// sendAlongPath sends excess of v along the path that findPath has labelled.
func (w *walker) sendAlongPath(v id) {
	f := &w.pathfinder
	end := f.labels[arrival(base)]
	w.budget -= end.spent
	w.nodes.edit(v).excess -= end.amount

	// Ropes are cut into pieces at the relays where the path joins or leaves them.
	w.knots = w.knots[:0]
	for side := arrival(base); side != none; side = f.labels[side].from {
		if l := f.labels[side]; l.via == newLink {
			w.knots = append(w.knots, side/2, l.from/2)
		}
	}
	slices.Sort(w.knots)
	w.pieces = w.pieces[:0]
	for _, vertex := range slices.Compact(w.knots) {
		if vertex >= f.inner {
			w.knot(&f.spots[vertex-f.inner])
		}
	}

	for side := arrival(base); f.labels[side].from != none; side = f.labels[side].from {
		l := f.labels[side]
		from, to := f.nodeOf(l.from/2), f.nodeOf(side/2)
		amount := end.amount
		if forward := (l.via == through) == (side&1 == 1); !forward {
			amount, from, to = -amount, to, from
		}
		switch {
		case from == none: // each piece of rope is changed once, at its tail
		case l.via == newLink:
			w.join(from, to, amount)
		case l.via == through:
			w.nodes.edit(from).work += amount
		default:
			w.ropes.edit(w.pieceFrom(from, l.via)).flow += amount
		}
	}
}

// A piece is the part of a whole rope that starts at tail.
type piece struct{ whole, tail, rope id }

// knot makes a junction of a relay inside a rope, beyond the rope's earlier knots.
func (w *walker) knot(s *spot) {
	if n := len(w.pieces); n == 0 || w.pieces[n-1].whole != s.rope {
		w.pieces = append(w.pieces, piece{s.rope, w.rope(s.rope).from, s.rope})
	}
	last := &w.pieces[len(w.pieces)-1]
	s.vertex, s.hop = w.addJunction(s.at.Scale(w.p.Range)), 0
	var after id
	last.rope, after = w.thread(last.rope, s.vertex)
	w.pieces = append(w.pieces, piece{s.rope, s.vertex, after})
}

// nodeOf is the node that a vertex is or has become, or none.
func (x *window) nodeOf(vertex id) id {
	if vertex < x.inner {
		return vertex
	}
	if s := &x.spots[vertex-x.inner]; s.hop == 0 {
		return s.vertex
	}
	return none
}

func (w *walker) pieceFrom(tail, whole id) id {
	for _, p := range w.pieces {
		if p.whole == whole && p.tail == tail {
			return p.rope
		}
	}
	return whole
}

// join adds flow to a rope of one hop between two nodes, or else ties a new rope.
func (m *mesh) join(from, to id, flow int64) {
	for e := m.node(from).out; e != none; e = m.rope(e).nextOut {
		if r := m.rope(e); r.to == to && r.hops == 1 {
			m.ropes.edit(e).flow += flow
			return
		}
	}
	m.tie(from, to, flow)
}
