package search

import (
	"math"
	"math/rand/v2"
)

// walker is one annealing walk over the meshes of a problem.
type walker struct {
	*mesh
	router
	shaper
	pathfinder
	index ropeIndex
	rng   *rand.Rand

	orphans []id
	bars    []gap
	// Scratch space.
	knots                           []id
	pieces                          []piece
	near, victims, severed, waiting []id
	gaps                            []float64
	chosen                          marks
}

func newWalker(m *mesh, rng *rand.Rand) *walker {
	w := &walker{mesh: m, router: router{mesh: m}, shaper: shaper{mesh: m}, rng: rng}
	w.index.rebuild(m)
	return w
}

func (w *walker) chance(p float64) bool { return w.rng.Float64() < p }

// step ruins and rebuilds a part of the mesh, and keeps the result as simulated
// annealing does at the given temperature.
func (w *walker) step(temperature float64) {
	allowed := -temperature * math.Log(1-w.rng.Float64())
	if w.chance(tradeChance) {
		w.trade(allowed)
		return
	}
	if w.rebuild(allowed) {
		if allowed -= w.bias(); temperature < frozen {
			allowed = min(allowed, 0)
		}
		if float64(w.change()) <= allowed+polishHope {
			w.polish(allowed)
			w.decide(allowed)
			return
		}
	}
	w.rollBack()
}

// rebuild takes a few pieces out of the mesh, and reports whether it could mend it.
func (w *walker) rebuild(allowed float64) bool {
	if w.p.Capacitated() && w.chance(rerouteChance) {
		return w.reroute(allowed)
	}
	w.ruin()
	w.adoptOrphans()
	return w.reconnect()
}

// decide keeps the changes if they add no more relays than allowed.
func (w *walker) decide(allowed float64) {
	if relays := w.change(); float64(relays) <= allowed {
		w.commit(relays)
	} else {
		w.rollBack()
	}
}

// bias is the change since the last commit in what breaks ties between meshes of
// equal size: few ropes are better, and so are relays that are full or nearly empty.
func (w *walker) bias() (sum float64) {
	perUnit := 1 / float64(w.capacity)
	fill := func(work int64) float64 {
		u := float64(work) * perUnit
		return fillWeight * u * (1 - u)
	}
	ofRope := func(r *rope) float64 {
		if r.hops == 0 {
			return 0
		}
		return ropeWeight + float64(r.hops-1)*fill(r.flow)
	}
	for k, v := range w.nodes.changed {
		sum += fill(w.node(v).work) - fill(w.nodes.was[k].work)
	}
	for k, e := range w.ropes.changed {
		sum += ofRope(w.rope(e)) - ofRope(&w.ropes.was[k])
	}
	return sum
}

// polish reshapes the junctions whose ropes or sensors have changed.
func (w *walker) polish(allowed float64) {
	w.waiting = w.waiting[:0]
	w.chosen.reset(len(w.nodes.items))
	note := func(v id) {
		if w.node(v).kind == junction && w.chosen.add(v) {
			w.waiting = append(w.waiting, v)
		}
	}
	for k, e := range w.ropes.changed {
		if now, was := w.rope(e), &w.ropes.was[k]; now.hops != was.hops || now.from != was.from || now.to != was.to {
			note(now.from)
			note(now.to)
			note(was.from)
			note(was.to)
		}
	}
	for k, v := range w.nodes.changed {
		if w.node(v).load != w.nodes.was[k].load {
			note(v)
		}
	}
	w.gaps = w.gaps[:0]
	for _, v := range w.waiting {
		w.gaps = append(w.gaps, -w.node(v).at.Norm())
	}
	sortBy(w.waiting, w.gaps)
	for _, v := range w.waiting {
		w.rebalance(v)
	}
	w.chosen.reset(len(w.ropes.items))
	for _, v := range w.waiting {
		w.near = w.ends(w.near[:0], v)
		for _, e := range w.near {
			if r := w.rope(e); w.chosen.add(e) && r.hops > 1 && w.length(e)*w.perHop-float64(r.hops-1) < tightenBelow {
				w.shorten(e)
			}
		}
	}
	if float64(w.change()) > allowed {
		return
	}
	w.chosen.reset(len(w.nodes.items))
	for _, v := range w.waiting {
		for k := 0; k < int(slackCarry) && w.node(v).kind == junction && w.chosen.add(v); k++ {
			e := w.mainOut(v)
			w.draw(v, e, int(carryDepth))
			v = w.rope(e).to
		}
	}
}

// change is how the number of relays differs from the last commit.
func (w *walker) change() (relays int) {
	for k, v := range w.nodes.changed {
		if now, was := w.node(v).kind, w.nodes.was[k].kind; now == junction && was != junction {
			relays++
		} else if was == junction && now != junction {
			relays--
		}
	}
	for k, e := range w.ropes.changed {
		relays += int(max(1, w.rope(e).hops) - max(1, w.ropes.was[k].hops))
	}
	return relays
}

func (w *walker) commit(relays int) {
	w.relays += relays
	for _, e := range w.ropes.added {
		if w.rope(e).hops > 0 {
			w.index.file(w.mesh, e)
		}
	}
	w.settleAccounts()
	if w.index.credit < 0 {
		w.index.rebuild(w.mesh)
	}
}

func (w *walker) rollBack() {
	w.nodes.rollBack()
	w.ropes.rollBack()
	w.clients.rollBack()
}

// trade adds a hop to a rope, and tries to take hops out of the ropes around it.
func (w *walker) trade(allowed float64) {
	v := w.randomNode()
	w.stack = w.ends(w.stack[:0], v)
	eased := w.stack[w.rng.IntN(len(w.stack))]
	w.ropes.edit(eased).hops++
	w.near = w.near[:0]
	w.chosen.reset(len(w.nodes.items))
	reach := func(e id) {
		for _, v := range [2]id{w.rope(e).from, w.rope(e).to} {
			if w.node(v).kind == junction && w.chosen.add(v) {
				w.near = w.ends(w.near, v)
			}
		}
	}
	reach(eased)
	for k := 0; k < len(w.near) && k < int(tradeCount); k++ {
		reach(w.near[k])
	}
	w.rng.Shuffle(len(w.near), func(i, j int) { w.near[i], w.near[j] = w.near[j], w.near[i] })
	w.chosen.reset(len(w.ropes.items))
	w.chosen.add(eased)
	for _, e := range w.near {
		if w.chosen.add(e) && w.rope(e).hops > 1 {
			w.shorten(e)
		}
	}
	for _, v := range w.nodes.changed {
		w.place(v, w.node(v).at)
	}
	w.rope(eased).hops = w.hopsFor(w.length(eased))
	w.decide(allowed)
}
