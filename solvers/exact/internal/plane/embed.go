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
	// leastFlow is the flow that stands for a source with next to no traffic.
	leastFlow = 1e-7
	// overshoot is how far past its range a projection shortens a link. Near two, projection
	// ends in finitely many sweeps if the links leave any room.
	overshoot = 1.8
	sweeps    = 150
	// The traffic is routed again up to reroutes times, around avoidedLinks more each time.
	reroutes, avoidedLinks = 6, 3
)

// embedder moves a whole solution on cells onto real points.
type embedder struct {
	support
	p     *network.Problem
	g     *graph
	at    []geom.Point
	links []embeddedLink
}

// embeddedLink is a link between two nodes of the support, or to network.Base.
type embeddedLink struct {
	from, to      int
	reach, excess float64
}

// embed reports whether n's solution fits on real points. It routes the traffic,
// moves the relays until the links are in range, and routes around those that stay too long.
func (u *embedder) embed(p *network.Problem, n *node) bool {
	u.take(p, n)
	if !u.route() {
		return false
	}
	for tries := reroutes; !u.project(overshoot, sweeps); tries-- {
		// Without overshoot, only the links that cause the infeasibility stay too long.
		u.project(1, sweeps/5)
		if tries == 0 || !u.avoidLongest() {
			return false
		}
	}
	return true
}

// take loads n's solution, with each relay in the middle of its cell.
func (u *embedder) take(p *network.Problem, n *node) {
	u.p, u.g, u.links = p, n.graph, u.links[:0]
	u.load(n.graph, n.lp.basic)
	u.at = u.at[:0]
	for v, place := range u.places {
		u.capacity[v] += 1e-5 + leastFlow*float64(len(n.sources))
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

// excessLengths gives each cell of the solution the most by which a link of its own was
// too long at the end of an embedding.
func (u *embedder) excessLengths() []float64 {
	excessLengths := make([]float64, len(u.places))
	for _, link := range u.links {
		excessLengths[link.from] = max(excessLengths[link.from], link.excess)
		if link.to != network.Base {
			excessLengths[link.to] = max(excessLengths[link.to], link.excess)
		}
	}
	return excessLengths[len(u.g.sources):]
}

// route finds a flow on the links that are still allowed, and lists those it uses.
func (u *embedder) route() bool {
	u.undo(0)
	for v, place := range slices.Backward(u.g.sources) {
		want := max(leastFlow, u.g.places[place].load/u.p.Capacity)
		if u.push([]int32{int32(2 * v)}, want) < want-2*flowTolerance {
			return false
		}
	}
	u.links = u.links[:0]
	for to := range u.places {
		if u.toBase[to] && u.through[to] > flowTolerance {
			u.links = append(u.links, embeddedLink{from: to, to: network.Base, reach: u.p.Range})
		}
		for from := range u.line(u.senders, to).All() {
			reach := u.p.Range
			if place := &u.g.places[u.places[from]]; place.kind == sensor {
				reach = u.p.Sensors[place.index].Radius
			}
			u.links = append(u.links, embeddedLink{from: from, to: to, reach: reach})
		}
	}
	return true
}

// project is the relaxation method of Agmon, Motzkin and Schoenberg. Each sweep moves
// relays out of zones and shortens every link that is too long. It reports whether all
// links fit.
func (u *embedder) project(overshoot float64, sweeps int) bool {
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
			var along geom.Point
			if link.to == network.Base {
				along = u.p.NearestBase(u.at[link.from]).Sub(u.at[link.from])
			} else {
				along = u.at[link.to].Sub(u.at[link.from])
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
func (u *embedder) avoidLongest() bool {
	links, avoided := slices.Clone(u.links), 0
	slices.SortFunc(links, func(a, b embeddedLink) int { return cmp.Compare(b.excess, a.excess) })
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

// placeRelays puts the relays where they were embedded, and lists those of each node.
func (u *embedder) placeRelays() (l *network.Layout, relays [][]int) {
	l, relays = u.p.NewLayout(), make([][]int, len(u.places))
	l.Assign = make([]int, len(u.p.Sensors))
	for v, place := range u.places {
		switch place := &u.g.places[place]; place.kind {
		case fixedRelay:
			relays[v] = []int{place.index}
		case cell:
			for range int(math.Round(u.capacity[v])) {
				relays[v] = append(relays[v], len(l.Relays))
				l.Relays = append(l.Relays, u.at[v])
			}
		}
	}
	return l, relays
}

// layout is the plan that was embedded, or nil if sensors that shared their traffic
// among relays do not fit once each has picked one.
func (u *embedder) layout() *network.Layout {
	l, relays := u.placeRelays()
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
