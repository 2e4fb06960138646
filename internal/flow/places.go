package flow

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// mostAtNode is more relays than any plan that is attempted.
const mostAtNode = 1e7

// Places are where relays stand or may stand, those of the fixed relays first.
type Places struct {
	// Limits has the most relays at each, or math.MaxInt.
	Limits []int
	// Hosts lists, for each sensor, the places in its range.
	Hosts [][]int
	// Distance is the least from place a to place b, which may be network.Base.
	Distance func(a, b int) float64
	// Near lists in ascending order at least the places within reach of a.
	Near func(a int, reach float64) []int
}

// Points returns the places of p's fixed relays and of the sites, which are p's own
// if it has them.
func Points(p *network.Problem, sites []geom.Point) Places {
	points, cell := append(p.NewLayout().Relays, sites...), p.Range
	for _, s := range p.Sensors {
		if s.Radius > 0 {
			cell = min(cell, 2*s.Radius)
		}
	}
	if math.IsInf(cell, 1) {
		cell = 1
	}
	index := geom.NewGrid(cell, points)
	within := func(at geom.Point, reach float64) []int {
		near := index.Within(nil, at, reach)
		slices.Sort(near)
		return near
	}
	places := Places{
		Limits: slices.Repeat([]int{math.MaxInt}, len(points)),
		Near:   func(a int, reach float64) []int { return within(points[a], reach) },
		Distance: func(a, b int) float64 {
			if b == network.Base {
				return points[a].Norm()
			}
			return points[a].Dist(points[b])
		},
	}
	for k := range min(len(sites), len(p.Sites)) {
		places.Limits[len(p.Fixed)+k] = p.Sites[k].Limit
	}
	for _, s := range p.Sensors {
		places.Hosts = append(places.Hosts, within(s.Centre, s.Radius+p.Slack(s.Radius)))
	}
	return places
}

// Node is up to Most relays of one kind at one place, which pool their means.
type Node struct {
	Place, Kind, Most int
	// Copy numbers from 1 the single relays that stand in for a pool, and is else 0.
	Copy int
}

// Form says how a graph treats its relays.
type Form struct {
	// Whole gives relays a node each where a pool could not be shared out among them
	// with every sensor in one piece. Without it, a program's optimum is only a bound.
	Whole bool
	// Tolerant grants what the checker does on capacities and batteries.
	Tolerant bool
	// MostLinks, if positive, is the size at which to give up.
	MostLinks int
}

// NewTypedGraph puts each of p's kinds on each place. It returns nil if that takes
// too many links, which include those of sensors.
func NewTypedGraph(p *network.Problem, places Places, form Form) *Graph {
	b := &builder{p: p, kinds: p.Kinds(), g: &Graph{Nodes: []Node{}, Hosts: make([][]int, len(p.Sensors)), places: places, form: form}}
	guests := make([][]int, len(places.Limits))
	for s, hosts := range places.Hosts {
		b.total += p.Sensors[s].Traffic
		for _, place := range hosts {
			guests[place] = append(guests[place], s)
		}
	}
	for _, f := range p.Fixed {
		b.total += f.Load
	}
	for place := range places.Limits {
		for k, h := range b.kinds {
			if place < len(p.Fixed) && k == p.Fixed[place].Type || place >= len(p.Fixed) && !math.IsInf(h.Price, 1) {
				b.addKind(place, k, guests[place])
			}
		}
		if b.links > cmp.Or(form.MostLinks, math.MaxInt) {
			return nil
		}
	}
	for v, node := range b.g.Nodes {
		if b.g.alone(v) {
			b.g.Next[v] = slices.DeleteFunc(b.g.Next[v], func(place int) bool { return place == node.Place })
		}
	}
	return b.g
}

type builder struct {
	p     *network.Problem
	kinds []network.Hardware
	g     *Graph
	total float64 // all traffic
	links int
}

// hops lists the places to which a relay may send to any purpose, and its longest hop.
func (b *builder) hops(place int, h *network.Hardware) (next []int, toBase bool, longest float64) {
	if !b.p.Routed() {
		return nil, true, 0
	}
	places, reach := b.g.places, h.Range+b.p.Slack(h.Range)
	home := places.Distance(place, network.Base)
	toBase = home <= reach
	if toBase && !h.Adaptive() {
		return nil, true, home
	}
	next = slices.DeleteFunc(places.Near(place, min(reach, home)), func(to int) bool {
		d := places.Distance(place, to)
		return d > reach || d >= home
	})
	return next, toBase, min(reach, home)
}

// addKind adds the nodes of one kind at one place, with room for as many relays as
// could be of use there.
func (b *builder) addKind(place, kind int, guests []int) {
	g, h := b.g, &b.kinds[kind]
	next, toBase, longest := b.hops(place, h)
	guests = slices.DeleteFunc(slices.Clone(guests), func(s int) bool { return b.p.Sensors[s].Traffic > h.Capacity*g.room()*(1+1e-9) })
	add := func(most, number int, guests []int) {
		for _, s := range guests {
			g.Hosts[s] = append(g.Hosts[s], len(g.Nodes))
		}
		g.Nodes, g.Next, g.ToBase = append(g.Nodes, Node{place, kind, most, number}), append(g.Next, next), append(g.ToBase, toBase)
		b.links += len(next) + len(guests)
	}
	if place < len(b.p.Fixed) {
		add(1, 0, guests)
		return
	}
	serving, pools := b.packing(h, guests)
	carrying := 1.0
	if b.p.Routed() {
		carrying = max(1, math.Ceil(b.total/h.Carries(longest)))
	}
	most := max(float64(serving), carrying)
	if h.Adaptive() && carrying > 1 {
		serving, pools, most = len(guests), len(guests) == 0, float64(len(guests))+carrying
	}
	limit := min(g.places.Limits[place], int(min(most, mostAtNode)))
	if pools || limit == 1 || !g.form.Whole {
		add(limit, 0, guests)
		return
	}
	for c := range min(serving, limit) { // in the order of their first guests
		add(1, c+1, guests[c:])
	}
	if limit > serving {
		add(limit, 0, nil)
	}
}

// packing gives the most relays that it could take to serve any of the guests, and
// reports whether counting the guests and summing their traffic tells if they fit.
func (b *builder) packing(h *network.Hardware, guests []int) (relays int, pools bool) {
	sum, least, most := 0.0, math.Inf(1), 0.0
	for _, s := range guests {
		traffic := b.p.Sensors[s].Traffic
		sum, least, most = sum+traffic, min(least, traffic), max(most, traffic)
	}
	if sum <= h.Capacity || most*float64(h.MaxSensors) <= h.Capacity {
		return int(math.Ceil(float64(len(guests)) / float64(h.MaxSensors))), true
	}
	// No two relays need be half empty on both counts.
	return min(len(guests), 1+int(2*sum/h.Capacity+2*float64(len(guests))/float64(h.MaxSensors))), least == most
}
