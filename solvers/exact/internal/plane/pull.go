package plane

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

const (
	// trickle is the flow that stands for a source with next to no traffic.
	trickle = 1e-7
	// overshoot is how far past its range a pull shortens a link. Near two, pulling
	// ends in finitely many sweeps if the links leave any room.
	overshoot = 1.8
	sweeps    = 150
	// The traffic is routed again up to reroutes times, around avoidedLinks more each time.
	reroutes, avoidedLinks = 6, 3
)

// puller moves a whole solution on cells onto real points.
type puller struct {
	support
	p     *network.Problem
	g     *graph
	at    []geom.Point
	links []strand
}

// strand is a link between two nodes of the support, or to network.Base.
type strand struct {
	from, to      int
	reach, excess float64
}

// pull reports whether n's solution fits on real points. It routes the traffic,
// draws the links tight, and routes around those that stay too long.
func (u *puller) pull(p *network.Problem, n *node) bool {
	u.take(p, n)
	if !u.route() {
		return false
	}
	for tries := reroutes; !u.tauten(overshoot, sweeps); tries-- {
		// Without overshoot, only the links that are to blame stay too long.
		u.tauten(1, sweeps/5)
		if tries == 0 || !u.avoidLongest() {
			return false
		}
	}
	return true
}

// take loads n's solution, with each relay in the middle of its cell.
func (u *puller) take(p *network.Problem, n *node) {
	u.p, u.g, u.links = p, n.graph, u.links[:0]
	u.load(n.graph, n.lp.basic)
	u.at = u.at[:0]
	for v, place := range u.places {
		u.capacity[v] += 1e-5 + trickle*float64(len(n.sources))
		switch place := &n.places[place]; place.kind {
		case fixedRelay:
			u.at = append(u.at, p.Fixed[place.index].At)
		case sensor:
			u.at = append(u.at, p.Sensors[place.index].Centre)
		default:
			u.at = append(u.at, n.field.Site(&place.Sector).At)
		}
	}
}

// strain gives each cell of the solution the most by which a link of its own was
// too long at the end of a pull.
func (u *puller) strain() []float64 {
	strain := make([]float64, len(u.places))
	for _, link := range u.links {
		strain[link.from] = max(strain[link.from], link.excess)
		if link.to != network.Base {
			strain[link.to] = max(strain[link.to], link.excess)
		}
	}
	return strain[len(u.g.sources):]
}

// route finds a flow on the links that are still allowed, and lists those it uses.
func (u *puller) route() bool {
	u.undo(0)
	for v, place := range slices.Backward(u.g.sources) {
		want := max(trickle, u.g.places[place].load/u.p.Capacity)
		if u.push([]int32{int32(2 * v)}, want) < want-2*dust {
			return false
		}
	}
	u.links = u.links[:0]
	for to := range u.places {
		if u.toBase[to] && u.through[to] > dust {
			u.links = append(u.links, strand{from: to, to: network.Base, reach: u.p.Range})
		}
		for from := range u.line(u.senders, to).All() {
			reach := u.p.Range
			if place := &u.g.places[u.places[from]]; place.kind == sensor {
				reach = u.p.Sensors[place.index].Radius
			}
			u.links = append(u.links, strand{from: from, to: to, reach: reach})
		}
	}
	return true
}

// tauten moves relays out of zones and shortens each link that is too long, again and
// again, and reports whether all fit.
func (u *puller) tauten(overshoot float64, sweeps int) bool {
	free := func(v int) float64 {
		if v >= len(u.g.sources) {
			return 1
		}
		return 0
	}
	for range sweeps {
		fits := true
		for v := len(u.g.sources); v < len(u.at) && u.p.Zones != nil; v++ {
			if at, ok := u.p.Zones.Nearest(u.at[v]); ok {
				u.at[v] = at
			}
		}
		for k := range u.links {
			link := &u.links[k]
			along := u.at[link.from].Scale(-1)
			if link.to != network.Base {
				along = along.Add(u.at[link.to])
			}
			length := math.Sqrt(along.Dot(along))
			link.excess = length - link.reach
			if link.excess <= u.p.Slack(link.reach)/2 {
				continue
			}
			fits = false
			step := along.Scale(min(overshoot*link.excess/length, 1) / max(1, free(link.from)+free(link.to)))
			u.at[link.from] = u.at[link.from].Add(step.Scale(free(link.from)))
			if link.to != network.Base {
				u.at[link.to] = u.at[link.to].Sub(step.Scale(free(link.to)))
			}
		}
		if fits {
			return true
		}
	}
	return false
}

// avoidLongest forbids the few most overstretched links that the traffic can do
// without, and reports whether there were any.
func (u *puller) avoidLongest() bool {
	links, avoided := slices.Clone(u.links), 0
	slices.SortFunc(links, func(a, b strand) int { return cmp.Compare(b.excess, a.excess) })
	for _, link := range links {
		if link.excess <= max(0, links[0].excess/8) || avoided == avoidedLinks {
			break
		}
		if link.to == network.Base {
			continue
		}
		next := u.line(u.next, link.from)
		next.Remove(link.to)
		if u.route() {
			avoided++
		} else {
			next.Add(link.to)
		}
	}
	return avoided > 0 && u.route()
}

// standing puts the relays where they were pulled, and lists those of each node.
func (u *puller) standing() (l *network.Layout, relays [][]int) {
	l, relays = u.p.NewLayout(), make([][]int, len(u.places))
	l.Assign = make([]int, len(u.p.Sensors))
	for v, place := range u.places {
		switch place := &u.g.places[place]; place.kind {
		case fixedRelay:
			relays[v] = []int{place.index}
		case cell:
			for range int(math.Round(u.capacity[v])) {
				relays[v], l.Relays = append(relays[v], len(l.Relays)), append(l.Relays, u.at[v])
			}
		}
	}
	return l, relays
}

// layout is the plan that was pulled, or nil if sensors that shared their traffic
// among relays do not fit once each has picked one.
func (u *puller) layout() *network.Layout {
	l, relays := u.standing()
	loads := u.p.Loads(&network.Layout{Relays: l.Relays})
	for v, place := range u.g.sources {
		if place := &u.g.places[place]; place.kind == sensor {
			host := 0
			for to := range u.places {
				if to != v && (host == v || *u.amount(v, to) > *u.amount(v, host)) {
					host = to
				}
			}
			if len(relays[host]) == 0 { // a cell that holds only a rounding error
				return nil
			}
			relay := slices.MinFunc(relays[host], func(a, b int) int { return cmp.Compare(loads[a], loads[b]) })
			l.Assign[place.index] = relay
			loads[relay] += place.load
		}
	}
	if !flow.Route(u.p, l) {
		return nil
	}
	return l
}
