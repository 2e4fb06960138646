package graphsearch

import (
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// mostDonors is how many results of earlier rounds are kept.
const mostDonors = 10

// nodesOf lists the nodes of a plan's added relays.
func (in *instance) nodesOf(l *network.Layout) []int32 {
	nodes := make([]int32, 0, in.p.Added(l))
	for i := len(in.p.Fixed); i < len(l.Relays); i++ {
		nodes = append(nodes, in.g.NodeOf(l, i))
	}
	return nodes
}

// recombine looks for discs in which another plan does better than the mesh, and takes them over.
func (w *walker) recombine(donors [][]int32, tries int) {
	w.commit()
	for ; tries > 0 && len(w.added.items) > 0 && !w.stopped(); tries-- {
		donor := donors[len(donors)-1]
		if w.rng.IntN(2) == 0 {
			donor = donors[w.rng.IntN(len(donors))]
		}
		if disc, saving := w.bestDisc(donor); saving > 0 {
			w.attempt(0, func(limit float64) bool {
				w.transplant(donor, disc)
				return w.repair(limit+saving/2) && w.settle(limit)
			})
		}
	}
}

// bestDisc returns the disc, of a few round one centre, in which a donor saves most. A saving counts
// for less the larger the disc, whose rim will need repair.
func (w *walker) bestDisc(donor []int32) (best geom.Disc, saving float64) {
	const rings = 12
	centre := w.position(w.neighbour(w.node[w.any(w.added.items)]))
	span := centre.Dist(w.position(w.node[w.any(w.added.items)]))
	span *= 1 / (1 + w.rng.Float64()*float64(len(w.added.items))/100)
	if span == 0 {
		return best, 0
	}
	var savings [rings]float64
	tally := func(v int32, sign float64) {
		if ring := int(min(rings, rings*centre.Dist(w.position(v))/span)); ring < rings {
			savings[ring] += sign * w.g.Nodes[v].Cost
		}
	}
	for _, r := range w.added.items {
		tally(w.node[r], 1)
	}
	for _, v := range donor {
		tally(v, -1)
	}
	sum, most := 0.0, 0.0
	for ring, part := range savings {
		sum += part
		if score := sum * w.rng.Float64(); sum > 1e-9*w.cheapest && score > most {
			best, saving, most = geom.Disc{Centre: centre, Radius: span * float64(ring+1) / rings}, sum, score
		}
	}
	return best, saving
}

// transplant replaces the relays in a disc with a donor's.
func (w *walker) transplant(donor []int32, disc geom.Disc) {
	old := slices.DeleteFunc(slices.Clone(w.added.items), func(r int32) bool { return !disc.Holds(w.position(w.node[r]), 0) })
	for _, v := range donor {
		if !disc.Holds(w.position(v), 0) {
			continue
		}
		if k := slices.IndexFunc(old, func(r int32) bool { return w.node[r] == v }); k >= 0 {
			old = slices.Delete(old, k, k+1)
		} else {
			w.open(v)
		}
	}
	for _, r := range old {
		w.close(r)
	}
}
