package flow

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/links"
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
	// Distance is the least from place a to place b.
	Distance func(a, b int) float64
	// Next lists in ascending order the places to which a can send with a range, a included.
	Next func(a int, reach float64) []int
	// Home is the length of a's hop to a base with a range, or +Inf if it has none.
	Home func(a int, reach float64) float64
}

// Points returns the places of p's fixed relays and of the sites, which are p's own
// if it has them. Links are discs.
func Points(p *network.Problem, sites []geom.Point) Places {
	places := PlacesOf(p, p.Discs(append(p.NewLayout().Relays, sites...), p.Cell()))
	for k := range min(len(sites), len(p.Sites)) {
		places.Limits[len(p.Fixed)+k] = p.Sites[k].Limit
	}
	return places
}

// PlacesOf reads the places from a link graph whose first senders are p's sensors.
func PlacesOf(p *network.Problem, g *links.Graph) Places {
	places := Places{
		Limits:   slices.Repeat([]int{math.MaxInt}, len(g.Relays)),
		Hosts:    hostsOf(p, g),
		Distance: g.Length,
		Next:     func(a int, reach float64) []int { return sorted(g.Next(nil, a, reach)) },
		Home: func(a int, reach float64) float64 {
			_, length := g.Home(a, reach)
			return length
		},
	}
	return places
}

func hostsOf(p *network.Problem, g *links.Graph) (hosts [][]int) {
	for i, s := range p.Sensors {
		hosts = append(hosts, sorted(g.Hosts(nil, i, s.Radius+p.Slack(s.Radius))))
	}
	return hosts
}

func sorted(list []int) []int {
	slices.Sort(list)
	return list
}

// length is that of a hop from a place to another, or to network.Base with a range.
func (places *Places) length(from, to int, reach float64) float64 {
	if to == network.Base {
		return places.Home(from, reach)
	}
	return places.Distance(from, to)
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
	assignable := make([][]int, len(places.Limits))
	for s, hosts := range places.Hosts {
		b.total += p.Sensors[s].Traffic
		for _, place := range hosts {
			assignable[place] = append(assignable[place], s)
		}
	}
	for _, f := range p.Fixed {
		b.total += f.Load
	}
	for place := range places.Limits {
		for k, h := range b.kinds {
			if place < len(p.Fixed) && k == p.Fixed[place].Type || place >= len(p.Fixed) && !math.IsInf(h.Price, 1) {
				b.addKind(place, k, assignable[place])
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
	home := places.Home(place, reach)
	toBase = !math.IsInf(home, 1)
	if toBase && !h.Adaptive() {
		return nil, true, home
	}
	next = places.Next(place, min(reach, home))
	if toBase {
		next = slices.DeleteFunc(next, func(to int) bool { return places.Distance(place, to) >= home })
		return next, true, home
	}
	return next, false, reach
}

// addKind adds the nodes of one kind at one place, with room for as many relays as
// could be of use there.
func (b *builder) addKind(place, kind int, assignable []int) {
	g, h := b.g, &b.kinds[kind]
	next, toBase, longest := b.hops(place, h)
	assignable = slices.DeleteFunc(slices.Clone(assignable), func(s int) bool { return b.p.Sensors[s].Traffic > h.Capacity*g.room()*(1+1e-9) })
	add := func(most, number int, assignable []int) {
		for _, s := range assignable {
			g.Hosts[s] = append(g.Hosts[s], len(g.Nodes))
		}
		g.Nodes, g.Next, g.ToBase = append(g.Nodes, Node{place, kind, most, number}), append(g.Next, next), append(g.ToBase, toBase)
		b.links += len(next) + len(assignable)
	}
	if place < len(b.p.Fixed) {
		add(1, 0, assignable)
		return
	}
	serving, pools := b.packing(h, assignable)
	carrying := 1.0
	if b.p.Routed() {
		carrying = max(1, math.Ceil(b.total/h.Carries(longest)))
	}
	most := max(float64(serving), carrying)
	if h.Adaptive() && carrying > 1 {
		serving, pools, most = len(assignable), len(assignable) == 0, float64(len(assignable))+carrying
	}
	limit := min(g.places.Limits[place], int(min(most, mostAtNode)))
	if pools || limit == 1 || !g.form.Whole {
		add(limit, 0, assignable)
		return
	}
	for c := range min(serving, limit) { // in the order of their first sensors
		add(1, c+1, assignable[c:])
	}
	if limit > serving {
		add(limit, 0, nil)
	}
}

// packing gives the most relays that it could take to serve any of the sensors, and
// reports whether counting the sensors and summing their traffic tells if they fit.
func (b *builder) packing(h *network.Hardware, assignable []int) (relays int, pools bool) {
	sum, least, most := 0.0, math.Inf(1), 0.0
	for _, s := range assignable {
		traffic := b.p.Sensors[s].Traffic
		sum, least, most = sum+traffic, min(least, traffic), max(most, traffic)
	}
	if sum <= h.Capacity || most*float64(h.MaxSensors) <= h.Capacity {
		return int(math.Ceil(float64(len(assignable)) / float64(h.MaxSensors))), true
	}
	// No two relays need be half empty on both counts.
	return min(len(assignable), 1+int(2*sum/h.Capacity+2*float64(len(assignable))/float64(h.MaxSensors))), least == most
}
