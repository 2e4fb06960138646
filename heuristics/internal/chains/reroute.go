package chains

import "slices"

// reroute drops a few relays or links, and sends their traffic along cheapest
// augmenting paths. It gives up once the mesh seems to grow by more than allowed.
func (w *annealer) reroute(allowed float64) bool {
	w.keepEmpty = true
	w.opened = w.opened[:0]
	defer func() { w.keepEmpty = false }()
	w.drop()
	w.budget = allowed + pathAllowance - float64(w.change())
	w.emptyPenalty = mostEmptyPenalty * w.rng.Float64() * w.rng.Float64()
	w.partPenalty = mostPartPenalty * w.rng.Float64()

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
			w.frame(w.node(v).at, windowChains, windowRadius)
			paths--
			if paths < 0 || !w.findPath(v) {
				return false
			}
			w.sendAlongPath(v)
		}
	}
	w.keepEmpty = false
	for k := 0; k < len(w.chains.changed); k++ {
		if e := w.chains.changed[k]; w.chain(e).hops > 0 && w.chain(e).flow == 0 {
			w.removeChain(e)
		}
	}
	for _, e := range w.chains.added {
		w.cancelCycles(e)
	}
	w.dissolveIdle()
	return true
}

// sendAlongPath sends excess of v along the path that findPath has labelled.
func (w *annealer) sendAlongPath(v id) {
	f := &w.pathfinder
	end := f.labels[arrival(base)]
	w.budget -= end.spent
	w.nodes.edit(v).excess -= end.amount

	// Chains are cut into pieces at the relays where the path joins or leaves them.
	w.splitPoints = w.splitPoints[:0]
	for side := arrival(base); side != none; side = f.labels[side].from {
		if l := f.labels[side]; l.via == newLink {
			w.splitPoints = append(w.splitPoints, side/2, l.from/2)
		}
	}
	slices.Sort(w.splitPoints)
	w.pieces = w.pieces[:0]
	for _, vertex := range slices.Compact(w.splitPoints) {
		if vertex >= f.inner {
			w.splitAtRelay(&f.spots[vertex-f.inner])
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
		case from == none: // each piece of chain is changed once, at its tail
		case l.via == newLink:
			w.join(from, to, amount)
		case l.via == through:
			w.nodes.edit(from).work += amount
		default:
			w.chains.edit(w.pieceFrom(from, l.via)).flow += amount
		}
	}
}

// A piece is the part of a whole chain that starts at tail.
type piece struct{ whole, tail, chain id }

// splitAtRelay makes a junction of a relay inside a chain, beyond the chain's earlier splits.
func (w *annealer) splitAtRelay(s *spot) {
	if n := len(w.pieces); n == 0 || w.pieces[n-1].whole != s.chain {
		w.pieces = append(w.pieces, piece{s.chain, w.chain(s.chain).from, s.chain})
	}
	last := &w.pieces[len(w.pieces)-1]
	s.vertex, s.hop = w.addJunction(s.at.Scale(w.p.Range)), 0
	var after id
	last.chain, after = w.splitChain(last.chain, s.vertex)
	w.pieces = append(w.pieces, piece{s.chain, s.vertex, after})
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

func (w *annealer) pieceFrom(tail, whole id) id {
	for _, p := range w.pieces {
		if p.whole == whole && p.tail == tail {
			return p.chain
		}
	}
	return whole
}

// join adds flow to a chain of one hop between two nodes, or else adds a new chain.
func (m *mesh) join(from, to id, flow int64) {
	for e := m.node(from).out; e != none; e = m.chain(e).nextOut {
		if r := m.chain(e); r.to == to && r.hops == 1 {
			m.chains.edit(e).flow += flow
			return
		}
	}
	m.addChain(from, to, flow)
}
