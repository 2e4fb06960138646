package lns

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// moveEffort is the most stops that a move's search for one path expands.
const moveEffort = 150

// longestChain is the most relays that are drawn together from each side.
const longestChain = 16

// linkPrice is a share of the least price.
const linkPrice = 0.03

// walker is one annealing walk.
type walker struct {
	pathfinder
	cycleCanceller
	// splits is the most parts into which a flow without a path is cut.
	splits int64
	// anchored marks the sensors whose relay must stand on their anchor.
	anchored map[int]bool
}

func newWalker(t *instance, rng *rand.Rand) *walker {
	return &walker{pathfinder: pathfinder{state: newState(t), rng: rng, best: map[uint64]float64{}}, anchored: map[int]bool{}}
}

func (w *walker) chance(p float64) bool { return w.rng.Float64() < p }

// step takes a few relays out and repairs the network, and keeps the result as
// simulated annealing does at the given temperature.
func (w *walker) step(temperature float64) {
	centre := w.rng.IntN(len(w.relays))
	if !w.relays[centre].alive {
		return
	}
	at := w.relays[centre].at
	near := w.index.Within(nil, at, 3*w.cell)
	blur := geom.Polar(w.cell*w.rng.Float64(), 2*math.Pi*w.rng.Float64())
	slices.SortFunc(near, func(a, b int) int {
		return cmp.Or(cmp.Compare(w.relays[a].at.Dist2(at.Add(blur)), w.relays[b].at.Dist2(at.Add(blur))), a-b)
	})
	near = slices.Insert(slices.DeleteFunc(near[:min(len(near), 10)], func(v int) bool { return v == centre }), 0, centre)
	victims := min(len(near), 1+int(1.5*w.rng.ExpFloat64()))
	if w.p.Routed() && w.chance(0.25) {
		w.gather(centre)
		victims = 1
		if w.change() <= 0 {
			w.commit()
		} else {
			w.rollBack()
		}
	}
	for _, v := range near[:victims] {
		w.ruin(v)
	}
	for _, v := range near[victims:] {
		if assigned := w.relays[v].assigned; len(assigned) > 0 && w.chance(0.3) {
			w.evict(assigned[w.rng.IntN(len(assigned))])
		}
	}
	for _, v := range near[victims:] {
		if w.chance(0.5) {
			w.slide(v, w.nearestNeed(v, at))
		}
	}
	clear(w.anchored)
	w.style = style{greed: 0.2 + 0.8*w.rng.Float64(), reserve: 1 + max(0, w.rng.NormFloat64()), merge: w.chance(0.6), loyalty: w.rng.Float64(), effort: moveEffort + int(4*at.Norm()/w.cell)}
	w.splits = 2
	allowed := -temperature * math.Log(w.rng.Float64())
	if w.assignAll() && w.change() <= allowed && w.routeAll(allowed) == none && (w.change() < 0 || w.change()+w.linkPenalty() <= allowed) {
		w.commit()
	} else {
		w.rollBack()
	}
	for _, v := range near[:min(len(near), 3)] {
		w.slide(v, w.aim(w.relays[v].at))
		if w.change() <= 0 {
			w.commit()
		} else {
			w.rollBack()
		}
	}
}

// linkPenalty is a small price on the links that a move has added beyond one a relay, so
// that of two plans of one cost the simpler wins.
func (w *walker) linkPenalty() float64 {
	links := 0
	for _, b := range w.before {
		links += max(1, len(w.relays[b.id].out)) - max(1, len(b.out))
	}
	return linkPrice * w.kinds[w.byPrice[0]].Price * float64(links)
}

// ruin takes a relay out, with the chains that only feed it, or just its routes.
func (w *walker) ruin(v int) {
	if !w.relays[v].alive {
		return
	}
	if w.p.Routed() && w.chance(0.25) {
		w.withdraw(v, 0)
		return
	}
	senders := slices.Clone(w.relays[v].senders)
	w.strip(v)
	for _, u := range senders {
		if r := &w.relays[u]; r.alive && !w.fixed(u) && len(r.assigned) == 0 && r.sent == 0 && w.chance(0.6) {
			w.ruin(u)
		}
	}
}

// gather draws the chains before and after v toward it, so that their slack adds up there.
func (w *walker) gather(v int) {
	for _, upstream := range []bool{true, false} {
		chain := []int{v}
		for length := 2 + w.rng.IntN(longestChain); len(chain) < length; {
			r, next := &w.relays[chain[len(chain)-1]], network.Base
			if upstream && len(r.senders) > 0 {
				next = r.senders[w.rng.IntN(len(r.senders))]
			} else if !upstream && len(r.out) > 0 {
				next = r.out[w.rng.IntN(len(r.out))].to
			}
			if next == network.Base || w.fixed(next) {
				break
			}
			chain = append(chain, next)
		}
		for k := len(chain) - 1; k > 0; k-- {
			w.slide(chain[k], w.relays[chain[k-1]].at)
		}
	}
}

// nearestNeed is the unassigned sensor nearest to v, or else the given point.
func (w *walker) nearestNeed(v int, otherwise geom.Point) geom.Point {
	if len(w.unassigned) == 0 || w.chance(0.3) {
		return otherwise
	}
	from := w.relays[v].at
	return w.p.Sensors[slices.MinFunc(w.unassigned, func(a, b int) int {
		return cmp.Compare(w.p.Sensors[a].Centre.Dist2(from), w.p.Sensors[b].Centre.Dist2(from))
	})].Centre
}

// slide moves an added relay as near to aim as its sensors and links allow.
func (w *walker) slide(v int, aim geom.Point) {
	r := &w.relays[v]
	if r.work == 0 || w.fixed(v) || r.kind == none {
		return
	}
	var discs []geom.Disc
	for _, s := range r.assigned {
		discs = append(discs, w.p.Sensors[s].Disc)
	}
	for _, h := range r.out {
		discs = append(discs, geom.Disc{Centre: w.place(h.to), Radius: w.stretch(r, h, len(r.out))})
	}
	for _, u := range r.senders {
		from := &w.relays[u]
		if from.kind == none {
			return
		}
		discs = append(discs, geom.Disc{Centre: from.at, Radius: w.stretch(from, from.out[slices.IndexFunc(from.out, func(h hop) bool { return h.to == v })], 1)})
	}
	at, site := r.at, r.site
	if w.p.OnSites {
		w.near = w.usable(w.links.Around(w.near[:0], discs[0].Centre, discs[0].Radius))
		for _, k := range w.near {
			if w.spots[k].Dist2(aim) < at.Dist2(aim) && w.standing[k] < w.p.Sites[k].Limit &&
				!slices.ContainsFunc(discs, func(d geom.Disc) bool { return d.Centre.Dist2(w.spots[k]) > d.Radius*d.Radius }) {
				at, site = w.spots[k], k
			}
		}
	} else if moved, ok := w.shared(discs, aim); ok {
		at = moved
	}
	if at == r.at {
		return
	}
	w.file(v, -1)
	r = w.edit(v)
	r.at, r.site = at, site
	w.file(v, 1)
	for _, u := range append(slices.Clip(r.senders), v) {
		from := w.edit(u)
		for k, h := range from.out {
			if u == v || h.to == v && h.to != network.Base {
				from.out[k].length = from.at.Dist(w.place(h.to))
			}
		}
		w.settle(u)
	}
}

// stretch is the longest that one of r's hops can be, if so many share its spare battery.
func (w *walker) stretch(r *relay, link hop, sharing int) float64 {
	h := &w.kinds[r.kind]
	if !h.Adaptive() {
		return h.Range
	}
	left := w.spare(r, r.kind, 0, 0) - loadTolerance - w.traffic(r.excess())*h.Drain(w.cell/2)
	each := h.Drain(link.length) - h.Flat + max(0, left)/float64(sharing)/w.traffic(link.flow)
	return max(0, min(h.Range, h.Unit*math.Pow(each, 1/h.Exponent))-2*w.p.Slack(0))
}
