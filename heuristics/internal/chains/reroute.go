package chains

import "slices"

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
	paths := mostPaths
	for _, v := range w.waiting {
		for w.node(v).excess > 0 {
			w.frame(w.node(v).at, windowRopes, windowRadius)
			paths--
			if paths < 0 || !w.findPath(v) {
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
