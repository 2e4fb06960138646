package chains

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

// A spot is a relay near the place under repair: a node, or one inside a chain.
type spot struct {
	at geom.Point // in hops
	// give is about how far the relay can be pulled, in hops.
	mobility float64
	// vertex is the node, or for a relay in a chain a number beyond all nodes.
	vertex id
	// The relay ends hop number hop of chain. Once it is made a junction, hop is zero.
	chain, hop id
	// No link may lead from a spot with a gap ahead to one with the same gap behind.
	gapsAhead, gapsBehind uint16
	// cost is that of the cheapest known arrival.
	cost float64
}

// window lists the relays between which a repair may add links.
type window struct {
	spots []spot
	// inner is the first vertex that is no node; spots[i] is then vertex inner+i.
	inner id
	// runs gives the consecutive spots of each chain in cut, and spotOf that of each node in held.
	runs      []run
	spotOf    []id
	cut, held marks
}

type run struct{ first, last id }

// frame fills the window with the relays around a point.
func (w *annealer) frame(centre geom.Point, chains int, radius float64) {
	x := &w.window
	x.spots, x.inner = x.spots[:0], id(len(w.nodes.items))
	x.runs, x.spotOf = grown(x.runs, len(w.chains.items)), grown(x.spotOf, len(w.nodes.items))
	x.cut.reset(len(w.chains.items))
	x.held.reset(len(w.nodes.items))
	w.near = w.index.near(w.mesh, w.near[:0], centre, chains, w.rng.Uint32())
	centre = centre.Scale(w.perHop)
	for _, e := range w.near {
		r := w.chain(e)
		a, b := w.node(r.from).at.Scale(w.perHop), w.node(r.to).at.Scale(w.perHop)
		if a.Dist2(centre) < radius*radius {
			w.hold(r.from)
		}
		if b.Dist2(centre) < radius*radius {
			w.hold(r.to)
		}
		if r.hops == 1 {
			continue
		}
		hops := float64(r.hops)
		step := b.Sub(a).Scale(1 / hops)
		square := step.Dot(step) + 1e-12
		middle := centre.Sub(a).Dot(step) / square
		spread := middle*middle + (radius*radius-a.Dist2(centre))/square
		if spread <= 0 {
			continue
		}
		spread = min(math.Sqrt(spread), 2*radius)
		first, last := max(1, math.Ceil(middle-spread)), min(hops-1, middle+spread)
		if first > last {
			continue
		}
		x.cut.add(e)
		x.runs[e].first = id(len(x.spots))
		slack := max(0, 1-math.Sqrt(square))
		for k := first; k <= last; k++ {
			mobility := chainMobility + slackMobility*math.Sqrt(slack*k*(hops-k))
			x.spots = append(x.spots, spot{at: a.Add(step.Scale(k)), mobility: mobility, vertex: x.inner + id(len(x.spots)), chain: e, hop: id(k), cost: math.Inf(1)})
		}
		x.runs[e].last = id(len(x.spots) - 1)
	}
}

// hold puts node v in the window.
func (w *annealer) hold(v id) {
	if x := &w.window; x.held.add(v) {
		n, mobility := w.node(v), 1e-9
		if n.kind == junction {
			mobility = nodeMobility
		}
		x.spotOf[v] = id(len(x.spots))
		x.spots = append(x.spots, spot{at: n.at.Scale(w.perHop), mobility: mobility, vertex: v, chain: none, cost: math.Inf(1)})
	}
}

// spot is the index of a vertex's spot, or none.
func (x *window) spot(vertex id) id {
	switch {
	case vertex >= x.inner:
		return vertex - x.inner
	case x.held.has(vertex):
		return x.spotOf[vertex]
	}
	return none
}

// grown returns a slice of at least n items, whose contents do not matter.
func grown[T any](items []T, n int) []T {
	if n > len(items) {
		return make([]T, n+n/4)
	}
	return items
}
