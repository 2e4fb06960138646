package search

import (
	"math"
	"math/rand/v2"

	"github.com/relayplan/relayplan/internal/network"
)

// walker is one annealing walk over the meshes of a problem.
type walker struct {
	*mesh
	router
	shaper
	index ropeIndex
	rng   *rand.Rand

	orphans []id
	// Scratch space.
	near, victims, severed, waiting []id
	gaps                            []float64
	chosen                          marks
}

func newWalker(p *network.Problem, start *network.Layout, rng *rand.Rand) *walker {
	m := newMesh(p, start)
	w := &walker{mesh: m, router: router{mesh: m}, shaper: shaper{mesh: m}, rng: rng}
	for _, r := range m.ropes.items {
		if r.hops > 0 {
			m.relays += int(r.hops) - 1
		}
	}
	for _, n := range m.nodes.items {
		if n.kind == junction {
			m.relays++
		}
	}
	m.clients.commit()
	w.index.rebuild(m)
	return w
}

func (w *walker) chance(p float64) bool { return w.rng.Float64() < p }

// step ruins and rebuilds a part of the mesh, and keeps the result as simulated
// annealing does at the given temperature.
func (w *walker) step(temperature float64) {
	allowed := -temperature * math.Log(w.rng.Float64())
	w.ruin()
	w.adoptOrphans()
	if !w.reconnect() {
		w.rollBack()
		return
	}
	if float64(w.change()) > allowed+polishHope {
		w.rollBack()
		return
	}
	w.polish()
	relays := w.change()
	if float64(relays) > allowed {
		w.rollBack()
		return
	}
	w.commit(relays)
}

// polish reshapes the junctions whose ropes or sensors have changed.
func (w *walker) polish() {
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
				w.tighten(e, tightenDepth)
			}
		}
	}
	w.chosen.reset(len(w.nodes.items))
	for _, v := range w.waiting {
		for k := 0; k < slackCarry && w.node(v).kind == junction && w.chosen.add(v); k++ {
			e := w.mainOut(v)
			w.draw(v, e, carryDepth)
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
	w.nodes.commit()
	w.ropes.commit()
	w.clients.commit()
	if w.index.credit < 0 {
		w.index.rebuild(w.mesh)
	}
}

func (w *walker) rollBack() {
	w.nodes.rollBack()
	w.ropes.rollBack()
	w.clients.rollBack()
}
