package chains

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

	// front is the distance in hops within which fixed relays are still dormant.
	front float64
	// newest is the relay that a front woke last, or else the base.
	newest id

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

// allowance draws the most relays that a move may add.
func (w *walker) allowance(temperature float64) float64 {
	return -temperature * math.Log(1-w.rng.Float64())
}

// step makes one move, and keeps the result as simulated
// annealing does at the given temperature.
func (w *walker) step(temperature float64) {
	allowed := w.allowance(temperature)
	if w.chance(tradeChance) {
		w.trade()
		w.decide(allowed)
		return
	}
	if w.rebuild(allowed, rerouteChance) {
		allowed -= w.bias()
		if temperature < frozen {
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
func (w *walker) rebuild(allowed, rerouting float64) bool {
	if w.p.Capacitated() && w.chance(rerouting) {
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
		if r.to == base && w.front > 0 {
			ahead := min(float64(r.hops-1), w.front)
			return ropeWeight + (float64(r.hops-1)-ahead)*fill(r.flow) - spareCredit*ahead*(1-float64(r.flow)*perUnit)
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
	w.commitAll()
	if w.index.credit < 0 {
		w.index.rebuild(w.mesh)
	}
}

func (w *walker) rollBack() {
	w.nodes.rollBack()
	w.ropes.rollBack()
	w.clients.rollBack()
}
