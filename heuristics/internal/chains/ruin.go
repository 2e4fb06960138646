package chains

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

// ruin takes a few pieces out of the mesh around a random node. It leaves nodes
// with excess, and sensors in w.unassigned.
func (w *annealer) ruin() {
	seed := w.randomNode()
	at := w.node(seed).at
	w.listNear(at)
	w.selected, w.severed = w.selected[:0], w.severed[:0]
	w.chosen.reset(len(w.nodes.items))
	for pieces := 1 + w.rng.IntN(ruinPieces); pieces > 0 && len(w.near) > 0; pieces-- {
		e := w.takeNearest()
		if w.chance(severChance) {
			w.severed = append(w.severed, e)
		} else {
			w.pickSources(e, 1+w.rng.IntN(detachCount))
		}
	}
	for _, e := range w.severed {
		if w.chain(e).hops > 0 {
			w.sever(e, at)
		}
	}
	for _, v := range w.selected {
		w.detach(v)
	}
	w.dissolveIdle()
}

func (w *annealer) anyNode() id {
	for {
		if v := 1 + id(w.rng.IntN(len(w.nodes.items)-1)); w.node(v).kind == pinned || w.node(v).kind == junction {
			return v
		}
	}
}

// listNear puts chains near a point in w.near, and their blurred distances in w.gaps.
func (w *annealer) listNear(at geom.Point) {
	w.near = w.index.near(w.mesh, w.near[:0], at, ruinChains, w.rng.Uint32())
	w.gaps = w.gaps[:0]
	for _, e := range w.near {
		r := w.chain(e)
		w.gaps = append(w.gaps, geom.NearestOnSegment(w.node(r.from).at, w.node(r.to).at, at).Dist(at)*w.perHop+ruinNoise*w.rng.Float64())
	}
}

// takeNearest removes the chain with the least gap from w.near.
func (w *annealer) takeNearest() id {
	best, last := 0, len(w.near)-1
	for k, gap := range w.gaps {
		if gap < w.gaps[best] {
			best = k
		}
	}
	e := w.near[best]
	w.near[best], w.gaps[best] = w.near[last], w.gaps[last]
	w.near, w.gaps = w.near[:last], w.gaps[:last]
	return e
}

// pickSources wanders over the chains from e, and adds up to count of the nodes
// at which traffic starts to w.selected.
func (w *annealer) pickSources(e id, count int) {
	v := w.chain(e).from
	if to := w.chain(e).to; to != base && w.chance(0.4) {
		v = to
	}
	for steps := 4 * count; steps > 0 && count > 0; steps-- {
		if w.node(v).load > 0 && w.chosen.add(v) {
			w.selected = append(w.selected, v)
			count--
		}
		w.stack = w.ends(w.stack[:0], v)
		if next := w.across(w.stack[w.rng.IntN(len(w.stack))], v); next != base {
			v = next
		}
	}
}

// sever cuts chain e. By chance it keeps a stub, or hands the excess upstream, so
// that the traffic may go on from elsewhere.
func (w *annealer) sever(e id, near geom.Point) {
	r := *w.chain(e)
	a, b := w.node(r.from).at, w.node(r.to).at
	kept := math.Floor(geom.NearestOnSegment(a, b, near).Dist(a)*w.perHop + 0.5 - stubSpread*w.rng.Float64())
	kept = min(kept, float64(r.hops-1))
	if kept >= 1 && w.p.Capacitated() && w.chance(stubChance) {
		_, e = w.splitChain(e, w.addJunction(a.Toward(b, kept*w.p.Range)))
		w.cut(e)
		return
	}
	w.cut(e)
	for v := r.from; w.node(v).in != none && w.chance(handBackChance); {
		v = w.handBack(v)
	}
}

// handBack moves v's excess to a node that sends to it, turning the chain between
// them round if need be, and returns the node that then has the excess.
func (w *annealer) handBack(v id) id {
	e, seen := none, 0
	for f := w.node(v).in; f != none; f = w.chain(f).nextIn {
		seen++
		if w.rng.IntN(seen) == 0 {
			e = f
		}
	}
	r, excess := *w.chain(e), w.node(v).excess
	if excess == 0 {
		return v
	}
	back := min(excess, r.flow)
	w.reduceFlow(e, back)
	n, upstream := w.nodes.edit(v), w.nodes.edit(r.from)
	n.work, n.excess, upstream.excess = n.work-back, excess-back, upstream.excess+back
	if rest := n.excess; rest > 0 && w.spare(upstream.work, rest) == rest && !w.feeds(r.from, v) {
		w.addChain(v, r.from, rest)
		n.excess, upstream.work, upstream.excess = 0, upstream.work+rest, upstream.excess+rest
	}
	return r.from
}

// detach frees a node at which traffic starts: from some or all of its sensors,
// or from its chains.
func (w *annealer) detach(v id) {
	if w.node(v).sensors != none && w.chance(unassignChance) {
		w.unassign(v)
		return
	}
	n := w.nodes.edit(v)
	load := n.load
	w.withdraw(v, load)
	if w.node(v).in != none && w.chance(bypassChance) {
		w.bypass(v)
	}
	n = w.node(v)
	n.work, n.excess = n.work+load, n.excess+load
}

// bypass hands all of v's chains and traffic to a new junction on its spot.
func (w *annealer) bypass(v id) {
	j := w.addJunction(w.node(v).at)
	old, n := w.nodes.edit(v), w.node(j)
	n.in, n.out, n.work, n.excess = old.in, old.out, old.work, old.excess
	old.in, old.out, old.work, old.excess = none, none, 0, 0
	for e := n.in; e != none; e = w.chain(e).nextIn {
		w.chains.edit(e).to = j
	}
	for e := n.out; e != none; e = w.chain(e).nextOut {
		w.chains.edit(e).from = j
	}
}

// unassign takes sensors away from v: all of them, or those on one side of it.
func (w *annealer) unassign(v id) {
	n := w.nodes.edit(v)
	side, beyond := geom.Polar(1, 2*math.Pi*w.rng.Float64()), math.Inf(-1)
	if w.chance(oneSideChance) {
		beyond = w.rng.Float64() * w.p.Sensors[n.sensors].Radius * 0.7
	}
	freed := int64(0)
	for link := &n.sensors; *link != none && len(w.unassigned) < mostUnassigned; {
		s := *link
		c := w.clients.edit(s)
		if w.p.Sensors[s].Centre.Sub(n.at).Dot(side) < beyond {
			link = &c.next
			continue
		}
		*link = c.next
		freed += w.traffic[s]
		w.unassigned = append(w.unassigned, s)
	}
	n.load -= freed
	w.withdraw(v, freed)
}

// dissolveIdle dissolves the changed junctions at which nothing happens any more.
func (w *annealer) dissolveIdle() {
	for k := 0; k < len(w.nodes.changed); k++ {
		w.dissolve(w.nodes.changed[k])
	}
}
