package chains

import (
	"math"

	"github.com/relayplan/relayplan/internal/pqueue"
)

// A label is the cheapest known way for excess to reach one side of a vertex.
type label struct {
	// cost steers the search; spent is the part of it that stands for new relays.
	cost, spent float64
	amount      int64
	// from is the side before, and via the chain between them, through or newLink.
	from, via id
}

const (
	through id = -1
	newLink id = -2
)

// pathfinder is Dijkstra's algorithm on the residual graph of a mesh, in which any
// two spots of the window may also be linked at a penalty.
type pathfinder struct {
	window
	labels          []label
	reached, closed marks
	heap            pqueue.Queue[id]
	// ready holds sides that cost no more than the last one closed.
	ready      []id
	candidates []id
	// noise is a cheap random state for the penalties of links.
	noise uint64

	want, least int64
	// budget limits spent. The penalties are per empty relay used, and for leaving all
	// excess behind.
	budget, emptyPenalty, partPenalty float64
	// now is the cost reached, and bound that of the best path to the base so far.
	now, bound float64
}

// findPath labels a cheap path from v's excess to the base, and reports whether there is one.
func (w *annealer) findPath(v id) bool {
	f := &w.pathfinder
	w.hold(v)
	w.hold(base)
	sides := 2 * (int(f.inner) + len(f.spots))
	f.labels = grown(f.labels, sides)
	f.candidates, f.noise = grown(f.candidates, len(f.spots)+1), w.rng.Uint64()
	w.markGaps()
	f.reached.reset(sides)
	f.closed.reset(sides)
	f.heap.Clear()
	f.ready = f.ready[:0]
	f.want = w.node(v).excess
	f.now, f.bound = 0, math.Inf(1)
	f.least = min(f.want, max(w.overrun+1, int64(float64(f.want)*leastShare)))
	f.offer(departure(v), label{amount: f.want, from: none})
	for scans, visits := 0, 0; visits < mostSides; visits++ {
		var side id
		if last := len(f.ready) - 1; last >= 0 {
			side, f.ready = f.ready[last], f.ready[:last]
		} else if f.heap.Len() == 0 {
			return false
		} else {
			side, f.now = f.dequeue()
			if side < 0 {
				scans++
				if scans <= mostScans {
					w.offerLinks(^side)
				}
				continue
			}
		}
		if side == arrival(base) {
			return true
		}
		if f.closed.add(side) {
			w.offerArcs(side)
		}
	}
	return false
}

// enqueue rounds the cost to single precision, so that rounding errors do not order sides.
func (f *pathfinder) enqueue(side id, cost float64) { f.heap.Push(float64(float32(cost)), side) }

// dequeue returns the cheapest side, and a cost no less than it had before rounding.
func (f *pathfinder) dequeue() (side id, cost float64) {
	cost, side = f.heap.Pop()
	return side, cost + 1e-5
}

func (f *pathfinder) offer(side id, l label) {
	if l.cost >= f.bound || !f.reached.add(side) && (l.cost >= f.labels[side].cost || f.closed.has(side)) {
		return
	}
	f.labels[side] = l
	if side == arrival(base) {
		f.bound = l.cost
	}
	if side&1 == 0 {
		if i := f.spot(side / 2); i != none {
			f.spots[i].cost = l.cost
		}
	}
	if l.cost <= f.now {
		f.ready = append(f.ready, side)
	} else {
		f.enqueue(side, l.cost)
	}
}

// extend offers an arc that has the given room and penalty.
func (f *pathfinder) extend(from, to, via id, room int64, penalty float64) {
	if room < f.least || f.closed.has(to) {
		return
	}
	l := f.labels[from]
	if room < l.amount {
		penalty += f.partPenalty * float64(l.amount-room) / float64(f.want)
		l.amount = room
	}
	l.cost += penalty
	l.from = from
	l.via = via
	f.offer(to, l)
}

// offerArcs follows the arcs of the residual graph that leave a side. New links
// are put off until the search has reached their least penalty.
func (w *annealer) offerArcs(side id) {
	f := &w.pathfinder
	v, amount := side/2, f.labels[side].amount
	leaving := side == departure(v)
	if leaving && f.spot(v) != none {
		f.enqueue(^side, f.labels[side].cost+linkPenalty)
	}
	if v >= f.inner {
		i := v - f.inner
		e := f.spots[i].chain
		r := w.chain(e)
		if leaving {
			w.offerAhead(side, e, f.spots[i].hop, i+1)
			f.extend(side, arrival(v), through, r.flow, 0)
		} else {
			w.offerBack(side, e, i-1)
			f.extend(side, departure(v), through, w.spare(r.flow, amount), f.idlePenalty(r.flow))
		}
		return
	}
	n := w.node(v)
	if leaving {
		f.extend(side, arrival(v), through, n.work, 0)
		for e := n.out; e != none; e = w.chain(e).nextOut {
			w.offerAhead(side, e, 0, f.runs[e].first)
		}
		return
	}
	for e := n.in; e != none; e = w.chain(e).nextIn {
		w.offerBack(side, e, f.runs[e].last)
	}
	f.extend(side, departure(v), through, w.spare(n.work, amount), f.idlePenalty(n.work))
}

func (f *pathfinder) idlePenalty(work int64) float64 {
	if work == 0 {
		return f.emptyPenalty
	}
	return 0
}

// offerAhead goes down chain e from the given hop to spot next, or else to its head.
func (w *annealer) offerAhead(side, e, hop, next id) {
	f, r := &w.pathfinder, w.chain(e)
	to, end := r.to, r.hops
	if f.cut.has(e) && next <= f.runs[e].last {
		to, end = f.inner+next, f.spots[next].hop
	}
	f.extend(side, arrival(to), e, w.spare(r.flow, f.labels[side].amount), f.idlePenalty(r.flow)*float64(end-hop-1))
}

// offerBack goes up chain e to spot previous, or else to its tail.
func (w *annealer) offerBack(side, e, previous id) {
	f, r := &w.pathfinder, w.chain(e)
	to := r.from
	if f.cut.has(e) && previous >= f.runs[e].first {
		to = f.inner + previous
	}
	f.extend(side, departure(to), e, r.flow, 0)
}

// offerLinks offers a new link from a side to each spot, at the cost of the relays that it
// will need if its ends move as much as expected.
func (w *annealer) offerLinks(side id) {
	f := &w.pathfinder
	l, from := f.labels[side], &f.spots[f.spot(side/2)]
	left, least := f.budget-l.spent, l.cost+linkPenalty
	limit := min(least+left, f.bound)
	// Most spots are too far to gain, and are sifted out without a branch. Costs
	// are not negative, so their bits compare as they do.
	n, candidates := 0, f.candidates[:len(f.spots)+1]
	for i := range f.spots {
		to := &f.spots[i]
		ceiling := math.Float64frombits(min(math.Float64bits(to.cost), math.Float64bits(limit)))
		reach := ceiling - least + 1
		candidates[n] = id(i)
		n += bit(reach > 1) & bit(from.at.Dist2(to.at) < reach*reach)
	}
	for _, i := range candidates[:n] {
		to := &f.spots[i]
		relays := 0.0
		if over := from.at.Dist(to.at) - 1 - 1e-10; over > 0 {
			whole := math.Floor(over)
			relays = whole + min(1, (over-whole)/min(1, from.mobility+to.mobility))
		}
		f.noise = f.noise*6364136223846793005 + 1442695040888963407
		cost := least + relays + linkNoise*float64(f.noise>>40)/(1<<24)
		if cost < to.cost && relays <= left && to != from && from.gapsAhead&to.gapsBehind == 0 {
			f.offer(arrival(to.vertex), label{cost, l.spent + relays, l.amount, side, newLink})
		}
	}
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
