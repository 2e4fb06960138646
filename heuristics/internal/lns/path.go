package lns

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/pqueue"
)

// patience is the number of stops after which a search grows greedier.
const patience = 600

// stop is a relay on a path: one that stands, or a new one on a spot or anywhere.
type stop struct {
	at          geom.Point
	relay, spot int
	parent      int
	// cost guides the search, and price is the part of it that the plan would pay.
	cost, price float64
	// last says that the path ends here: at the base, or at a relay that has traffic
	// of its own still to send.
	last bool
}

// offer is a hop that a relay can make for a price.
type offer struct{ span, price, cost float64 }

// style is how a path is sought.
type style struct {
	// greed is the share of the price of new relays that is expected for the rest of the way.
	greed float64
	// reserve, at least one, is the multiple of the flow for which new relays are spaced.
	reserve float64
	// loyalty is the share of an idle relay's price that is overlooked.
	loyalty float64
	// merge lets a path end at a relay nearer the base that has yet to be routed.
	merge bool
	// effort is the most stops to expand.
	effort int
}

// pathfinder finds cheap paths by best-first search, making up new places as it goes.
type pathfinder struct {
	*state
	rng *rand.Rand
	style
	stops  []stop
	queue  pqueue.Queue[int]
	offers []offer
	near   []int
	// best is the least cost of each relay, spot and patch of ground that was reached.
	best map[uint64]float64

	// hurry says that time is up.
	hurry func() bool

	flow int64
	// ceiling is the most that a path may add to the price of the plan.
	ceiling float64
	// free allows no new relays or upgrades.
	free bool
	// slope is the cost expected for each unit of length, and stride a new relay's hop.
	slope, stride float64
}

// find returns a path for flow from relay source, which comes first, or nil.
func (f *pathfinder) find(source int, flow int64, free bool) []stop {
	f.flow, f.free, f.stops = flow, free, f.stops[:0]
	f.queue.Clear()
	clear(f.best)
	rate := min(f.rate(flow), 1e3*f.rate(1))
	f.slope, f.stride = f.greed*rate, f.kinds[f.byPrice[0]].Price/rate
	if f.hurry() {
		f.slope = 3 * rate
	}
	f.push(stop{at: f.relays[source].at, relay: source, spot: none, parent: none})
	for effort := f.effort; f.queue.Len() > 0 && effort > 0; {
		_, k := f.queue.Pop()
		if f.stops[k].last {
			var path []stop
			for ; k != none; k = f.stops[k].parent {
				path = append(path, f.stops[k])
			}
			slices.Reverse(path)
			return path
		}
		if key := f.key(&f.stops[k]); f.best[key] >= 0 {
			f.best[key] = -1
			f.expand(k)
			effort--
			if (f.effort-effort)%patience == 0 {
				f.steepen()
			}
		}
	}
	return nil
}

// steepen makes a search that has gone on for long head more directly for the base.
func (f *pathfinder) steepen() {
	f.slope *= 1.5
	f.queue.Rekey(f.priority)
}

// priority is the cost expected of a path through stop k.
func (f *pathfinder) priority(k int) float64 {
	s := &f.stops[k]
	return s.cost + f.slope*math.Sqrt(s.at.Dot(s.at))
}

// patch marks the keys of patches of ground.
const patch = 1 << 63

func (f *pathfinder) key(s *stop) uint64 {
	pair := func(a, b int) uint64 { return uint64(uint32(a)<<1)<<31 | uint64(uint32(b)) }
	if s.relay != none || s.spot != none {
		return pair(s.relay, s.spot)
	}
	return patch | pair(int(math.Floor(3*s.at.X/f.stride)), int(math.Floor(3*s.at.Y/f.stride)))
}

func (f *pathfinder) push(s stop) {
	if !s.last {
		key := f.key(&s)
		if best, ok := f.best[key]; ok && (best < s.cost || best == s.cost && key&patch == 0) {
			return
		}
		f.best[key] = s.cost
	}
	f.stops = append(f.stops, s)
	f.queue.Push(f.priority(len(f.stops)-1), len(f.stops)-1)
}

// listOffers lists the hops that a stop can make, each longer and dearer than the last.
func (f *pathfinder) listOffers(from *stop) {
	f.offers = f.offers[:0]
	r, more, paid := &relay{}, int64(float64(f.flow)*f.reserve), 0.0
	if from.relay != none {
		r, more = &f.relays[from.relay], f.flow
		if r.kind == none {
			return
		}
		if from.parent == none {
			more = 0
		}
		paid = f.kinds[r.kind].Price
		if r.work == 0 {
			paid *= f.loyalty
		}
	}
	for _, k := range f.kindsFor(from.relay) {
		span, price := f.span(r, k, more, 0), 0.0
		if from.relay == none && span < 0 {
			span = f.span(r, k, f.flow, 0)
		}
		if r.work == 0 || k != r.kind {
			price = max(0, f.kinds[k].Price-paid)
		}
		if span >= 0 && from.price+price <= f.ceiling && (len(f.offers) == 0 || span > f.offers[len(f.offers)-1].span) && (price == 0 && r.work > 0 || !f.free) {
			// Room in a relay is worth something, even when it is paid for.
			wear := f.greed * f.kinds[f.byPrice[0]].Price * (0.05 + 0.1*f.rng.Float64() + 0.3*f.traffic(f.flow)/f.kinds[k].Capacity)
			f.offers = append(f.offers, offer{span + f.p.Slack(span)/2*notAdaptive(&f.kinds[k]), price, price + wear})
		}
	}
}

// notAdaptive is one for hardware whose range has the usual slack, and else zero.
func notAdaptive(h *network.Hardware) float64 {
	if h.Adaptive() {
		return 0
	}
	return 1
}

// hopTo goes on from stop k to another, if it is in range.
func (f *pathfinder) hopTo(k int, to stop) {
	d := f.stops[k].at.Dist2(to.at)
	for _, o := range f.offers {
		if d <= o.span*o.span {
			to.parent = k
			to.cost = f.stops[k].cost + o.cost
			to.price = f.stops[k].price + o.price
			f.push(to)
			return
		}
	}
}

func (f *pathfinder) expand(k int) {
	from := f.stops[k]
	f.listOffers(&from)
	if len(f.offers) == 0 {
		return
	}
	longest, depth := f.offers[len(f.offers)-1].span, f.stops[0].at.Dot(f.stops[0].at)
	f.hopTo(k, stop{relay: network.Base, spot: none, last: true})
	f.near = f.index.Within(f.near[:0], from.at, longest)
	for _, v := range f.near {
		r := &f.relays[v]
		f.hopTo(k, stop{at: r.at, relay: v, spot: none})
		if f.merge && r.kind != none && r.excess() > 0 && r.at.Dot(r.at) < depth && f.span(r, r.kind, f.flow, 0) > f.stride/3 {
			f.hopTo(k, stop{at: r.at, relay: v, spot: none, last: true})
		}
	}
	if f.free || !f.affordsRelay(&from, f.offers[0]) {
		return
	}
	f.near = f.usable(f.spotsFrom(&from, longest))
	for _, spot := range f.near {
		if !f.p.OnSites || f.standing[spot] < f.p.Sites[spot].Limit {
			f.hopTo(k, stop{at: f.spots[spot], relay: none, spot: spot})
		}
	}
	if !f.p.OnSites {
		f.explore(k)
	}
}

// affordsRelay reports whether a path can go on by an offer to a new relay.
func (f *pathfinder) affordsRelay(from *stop, o offer) bool {
	return from.price+o.price+f.kinds[f.byPrice[0]].Price <= f.ceiling
}

// spotsFrom lists the spots to which a stop can send.
func (f *pathfinder) spotsFrom(from *stop, reach float64) []int {
	switch {
	case from.spot != none:
		return f.links.Next(f.near[:0], from.spot, reach)
	case from.relay != none && from.relay < len(f.p.Fixed):
		return f.links.Hosts(f.near[:0], len(f.p.Sensors)+from.relay, reach)
	case from.relay != none && f.p.OnSites:
		return f.links.Next(f.near[:0], f.relays[from.relay].site, reach)
	}
	return f.links.Around(f.near[:0], from.at, reach) // it stands on open ground
}

// explore makes up places a full hop from stop k: toward the base, toward a few relays
// out of range, and one at random.
func (f *pathfinder) explore(k int) {
	from := f.stops[k].at
	f.near = f.index.Within(f.near[:0], from, f.offers[0].span+min(2*f.stride, 2*f.cell))
	for _, o := range f.offers {
		if !f.affordsRelay(&f.stops[k], o) {
			continue
		}
		aims := append(make([]geom.Point, 1, 8), from.Add(geom.Polar(o.span, from.Angle()+math.Pi+f.rng.NormFloat64())))
		for range min(6, len(f.near)) {
			if r := &f.relays[f.near[f.rng.IntN(len(f.near))]]; r.at.Dist2(from) > o.span*o.span {
				aims = append(aims, r.at)
			}
		}
		for _, aim := range aims {
			step := aim.Sub(from)
			step = step.Scale(min(1, (o.span-f.p.Slack(o.span)/2)/step.Norm()))
			at := from.Add(step)
			for turn := 1.0; turn < 8 && !f.p.Zones.Allows(at); turn++ { // by turns to the left and right
				at = from.Add(geom.Polar(step.Norm(), step.Angle()+0.2*turn*math.Cos(turn*math.Pi)))
			}
			if f.p.Zones.Allows(at) {
				f.hopTo(k, stop{at: at, relay: none, spot: none})
			}
		}
	}
}
