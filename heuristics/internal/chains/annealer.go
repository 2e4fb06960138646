package chains

import (
	"math"
	"math/rand/v2"
)

// annealer is one annealing walk over the meshes of a problem.
type annealer struct {
	*mesh
	router
	shaper
	pathfinder
	index chainIndex
	rng   *rand.Rand

	// pendingRadius is the distance in hops within which fixed relays are still pending.
	pendingRadius float64
	// newest is the relay that far-to-near construction inserted last, or else the base.
	newest id

	unassigned []id
	opened     []gap
	// Scratch space.
	splitPoints                      []id
	pieces                           []piece
	near, selected, severed, waiting []id
	gaps                             []float64
	chosen                           marks
}

func newAnnealer(m *mesh, rng *rand.Rand) *annealer {
	w := &annealer{mesh: m, router: router{mesh: m}, shaper: shaper{mesh: m}, rng: rng}
	w.index.rebuild(m)
	return w
}

func (w *annealer) chance(p float64) bool { return w.rng.Float64() < p }

// allowance draws the most relays that a move may add under the Metropolis rule.
func (w *annealer) allowance(temperature float64) float64 {
	return -temperature * math.Log(1-w.rng.Float64())
}

// step makes one move, and keeps the result as simulated
// annealing does at the given temperature.
func (w *annealer) step(temperature float64) {
	allowed := w.allowance(temperature)
	if w.chance(tradeChance) {
		w.trade()
		w.decide(allowed)
		return
	}
	if w.ruinAndRecreate(allowed, rerouteChance) {
		allowed -= w.bias()
		if temperature < frozen {
			allowed = min(allowed, 0)
		}
		if float64(w.change()) <= allowed+polishAllowance {
			w.polish(allowed)
			w.decide(allowed)
			return
		}
	}
	w.rollBack()
}

// ruinAndRecreate takes a few pieces out of the mesh, and reports whether it could repair
// it.
func (w *annealer) ruinAndRecreate(allowed, rerouting float64) bool {
	if w.p.Capacitated() && w.chance(rerouting) {
		return w.reroute(allowed)
	}
	w.ruin()
	w.assignSensors()
	return w.reconnect()
}

// decide keeps the changes if they add no more relays than allowed.
func (w *annealer) decide(allowed float64) {
	if relays := w.change(); float64(relays) <= allowed {
		w.commit(relays)
	} else {
		w.rollBack()
	}
}

// bias is the change since the last commit in what breaks ties between meshes of
// equal size: few chains are better, and so are relays that are full or nearly empty.
func (w *annealer) bias() (sum float64) {
	perUnit := 1 / float64(w.capacity)
	fill := func(work int64) float64 {
		u := float64(work) * perUnit
		return fillWeight * u * (1 - u)
	}
	ofChain := func(r *chain) float64 {
		if r.hops == 0 {
			return 0
		}
		if r.to == base && w.pendingRadius > 0 {
			ahead := min(float64(r.hops-1), w.pendingRadius)
			return chainWeight + (float64(r.hops-1)-ahead)*fill(r.flow) - spareCredit*ahead*(1-float64(r.flow)*perUnit)
		}
		return chainWeight + float64(r.hops-1)*fill(r.flow)
	}
	for k, v := range w.nodes.changed {
		sum += fill(w.node(v).work) - fill(w.nodes.was[k].work)
	}
	for k, e := range w.chains.changed {
		sum += ofChain(w.chain(e)) - ofChain(&w.chains.was[k])
	}
	return sum
}

// change is how the number of relays differs from the last commit.
func (w *annealer) change() (relays int) {
	for k, v := range w.nodes.changed {
		if now, was := w.node(v).kind, w.nodes.was[k].kind; now == junction && was != junction {
			relays++
		} else if was == junction && now != junction {
			relays--
		}
	}
	for k, e := range w.chains.changed {
		relays += int(max(1, w.chain(e).hops) - max(1, w.chains.was[k].hops))
	}
	return relays
}

func (w *annealer) commit(relays int) {
	w.relays += relays
	for _, e := range w.chains.added {
		if w.chain(e).hops > 0 {
			w.index.file(w.mesh, e)
		}
	}
	w.commitAll()
	if w.index.credit < 0 {
		w.index.rebuild(w.mesh)
	}
}

func (w *annealer) rollBack() {
	w.nodes.rollBack()
	w.chains.rollBack()
	w.clients.rollBack()
}
