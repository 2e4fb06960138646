package chains

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

// ruin takes a few pieces out of the mesh around a random node. It leaves nodes
// with excess, and sensors in w.orphans.
func (w *walker) ruin() {
	seed := w.randomNode()
	at := w.node(seed).at
	w.listNear(at)
	w.victims, w.severed = w.victims[:0], w.severed[:0]
	w.chosen.reset(len(w.nodes.items))
	for pieces := 1 + w.rng.IntN(ruinPieces); pieces > 0 && len(w.near) > 0; pieces-- {
		e := w.takeNearest()
		if w.chance(severChance) {
			w.severed = append(w.severed, e)
		} else {
			w.pickSources(e, 1+w.rng.IntN(uprootCount))
		}
	}
	for _, e := range w.severed {
		if w.rope(e).hops > 0 {
			w.sever(e, at)
		}
	}
	for _, v := range w.victims {
		w.uproot(v)
	}
	w.dissolveIdle()
}

func (w *walker) anyNode() id {
	for {
		if v := 1 + id(w.rng.IntN(len(w.nodes.items)-1)); w.node(v).kind == pinned || w.node(v).kind == junction {
			return v
		}
	}
}

// listNear puts ropes near a point in w.near, and their blurred distances in w.gaps.
func (w *walker) listNear(at geom.Point) {
	w.near = w.index.near(w.mesh, w.near[:0], at, ruinRopes, w.rng.Uint32())
	w.gaps = w.gaps[:0]
	for _, e := range w.near {
		r := w.rope(e)
		w.gaps = append(w.gaps, geom.NearestOnSegment(w.node(r.from).at, w.node(r.to).at, at).Dist(at)*w.perHop+ruinBlur*w.rng.Float64())
	}
}

// takeNearest removes the rope with the least gap from w.near.
func (w *walker) takeNearest() id {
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

// pickSources wanders over the ropes from e, and adds up to count of the nodes
// at which traffic starts to w.victims.
func (w *walker) pickSources(e id, count int) {
	v := w.rope(e).from
	if to := w.rope(e).to; to != base && w.chance(0.4) {
		v = to
	}
	for steps := 4 * count; steps > 0 && count > 0; steps-- {
		if w.node(v).load > 0 && w.chosen.add(v) {
			w.victims = append(w.victims, v)
			count--
		}
		w.stack = w.ends(w.stack[:0], v)
		if next := w.across(w.stack[w.rng.IntN(len(w.stack))], v); next != base {
			v = next
		}
	}
}

// sever cuts rope e. By chance it keeps a stub, or hands the excess upstream, so
// that the traffic may go on from elsewhere.
func (w *walker) sever(e id, near geom.Point) {
	r := *w.rope(e)
	a, b := w.node(r.from).at, w.node(r.to).at
	kept := math.Floor(geom.NearestOnSegment(a, b, near).Dist(a)*w.perHop + 0.5 - stubSpread*w.rng.Float64())
	kept = min(kept, float64(r.hops-1))
	if kept >= 1 && w.p.Capacitated() && w.chance(stubChance) {
		_, e = w.thread(e, w.addJunction(a.Toward(b, kept*w.p.Range)))
		w.cut(e)
		return
	}
	w.cut(e)
	for v := r.from; w.node(v).in != none && w.chance(handBackChance); {
		v = w.handBack(v)
	}
}

// handBack moves v's excess to a node that sends to it, turning the rope between
// them round if need be, and returns the node that then has the excess.
func (w *walker) handBack(v id) id {
	e, seen := none, 0
	for f := w.node(v).in; f != none; f = w.rope(f).nextIn {
		seen++
		if w.rng.IntN(seen) == 0 {
			e = f
		}
	}
	r, excess := *w.rope(e), w.node(v).excess
	if excess == 0 {
		return v
	}
	back := min(excess, r.flow)
	w.lessen(e, back)
	n, upstream := w.nodes.edit(v), w.nodes.edit(r.from)
	n.work, n.excess, upstream.excess = n.work-back, excess-back, upstream.excess+back
	if rest := n.excess; rest > 0 && w.spare(upstream.work, rest) == rest && !w.feeds(r.from, v) {
		w.tie(v, r.from, rest)
		n.excess, upstream.work, upstream.excess = 0, upstream.work+rest, upstream.excess+rest
	}
	return r.from
}

// uproot frees a node at which traffic starts: from some or all of its sensors,
// or from its ropes.
func (w *walker) uproot(v id) {
	if w.node(v).sensors != none && w.chance(dismissChance) {
		w.dismiss(v)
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

// bypass hands all of v's ropes and traffic to a new junction on its spot.
func (w *walker) bypass(v id) {
	j := w.addJunction(w.node(v).at)
	old, n := w.nodes.edit(v), w.node(j)
	n.in, n.out, n.work, n.excess = old.in, old.out, old.work, old.excess
	old.in, old.out, old.work, old.excess = none, none, 0, 0
	for e := n.in; e != none; e = w.rope(e).nextIn {
		w.ropes.edit(e).to = j
	}
	for e := n.out; e != none; e = w.rope(e).nextOut {
		w.ropes.edit(e).from = j
	}
}

// dismiss makes orphans of v's sensors: all of them, or those on one side of it.
func (w *walker) dismiss(v id) {
	n := w.nodes.edit(v)
	side, beyond := geom.Polar(1, 2*math.Pi*w.rng.Float64()), math.Inf(-1)
	if w.chance(oneSideChance) {
		beyond = w.rng.Float64() * w.p.Sensors[n.sensors].Radius * 0.7
	}
	freed := int64(0)
	for link := &n.sensors; *link != none && len(w.orphans) < mostOrphans; {
		s := *link
		c := w.clients.edit(s)
		if w.p.Sensors[s].Centre.Sub(n.at).Dot(side) < beyond {
			link = &c.next
			continue
		}
		*link, freed, w.orphans = c.next, freed+w.traffic[s], append(w.orphans, s)
	}
	n.load -= freed
	w.withdraw(v, freed)
}

// dissolveIdle dissolves the changed junctions at which nothing happens any more.
func (w *walker) dissolveIdle() {
	for k := 0; k < len(w.nodes.changed); k++ {
		w.dissolve(w.nodes.changed[k])
	}
}
