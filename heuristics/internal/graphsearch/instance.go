package graphsearch

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
)

const (
	none = -1
	// far is the depth of a relay without a path within the hop limit.
	far = math.MaxInt32 / 4
	// mostComparisons limits the work of looking for dominated sensors.
	mostComparisons = 20_000_000
)

// instance is what all searches of one graph share.
type instance struct {
	g     *sitegraph.Graph
	p     *network.Problem
	kinds []network.Hardware
	// atPlace lists the nodes of each place, and onward the places to which each node can send.
	atPlace, onward sitegraph.Lists
	// leastDepth is each node's depth if all nodes had relays.
	leastDepth []int32
	// hopLimit is far-1 if there is none.
	hopLimit int32
	// cheapest is the least positive cost of a node.
	cheapest float64
	// loaded says that limits on traffic or sensors may bind.
	loaded, adaptive bool
	// homeDrain has, with adaptive radios, what a unit of traffic to a base takes from each node.
	homeDrain []float64

	// A group stands for sensors that are served together. The groups, and then the fixed
	// relays, are the sources. groupOf is none for a sensor that nothing can serve.
	groupOf       []int32
	hosts, served sitegraph.Lists
	weight        []float64
	// remoteness is each source's least possible depth.
	remoteness []int32
	// unreachable is the weight of the sensors without a group, and total that of the others.
	unreachable, total float64
}

func newInstance(g *sitegraph.Graph) *instance {
	p := g.Problem
	in := &instance{g: g, p: p, kinds: p.Kinds(), hopLimit: far - 1, cheapest: math.Inf(1)}
	if p.MaxHops > 0 {
		in.hopLimit = int32(min(p.MaxHops, far-1))
	}
	traffic := p.TotalTraffic()
	for _, h := range in.kinds {
		in.adaptive = in.adaptive || h.Adaptive()
		in.loaded = in.loaded || h.Capacity < traffic || h.Adaptive() || h.MaxSensors < len(p.Sensors)
	}
	for _, node := range g.Nodes {
		if node.Cost > 0 {
			in.cheapest = min(in.cheapest, node.Cost)
		}
	}
	if math.IsInf(in.cheapest, 1) {
		in.cheapest = 1
	}
	for v := int32(0); in.adaptive && int(v) < len(g.Nodes); v++ {
		in.homeDrain = append(in.homeDrain, in.kind(v).Drain(g.HomeLength(v)))
	}
	in.findPlaces()
	in.leastDepth = in.g.Depths(far)
	in.findGroups()
	return in
}

func (in *instance) kind(v int32) *network.Hardware { return &in.kinds[in.g.Nodes[v].Kind] }
func (in *instance) hopLimited() bool               { return in.hopLimit < far-1 }
func (in *instance) budgeted() bool                 { return in.p.Budget > 0 }
func (in *instance) groups() int32                  { return int32(len(in.weight)) }
func (in *instance) fixed() int32                   { return int32(len(in.p.Fixed)) }

func (in *instance) position(v int32) geom.Point { return in.g.Links.Relays[in.g.Nodes[v].Place].At }

func (in *instance) findPlaces() {
	g := in.g
	var placeOf sitegraph.Lists
	for _, node := range g.Nodes {
		placeOf.Append([]int32{node.Place})
	}
	in.atPlace = placeOf.Transpose(len(g.Links.Relays))
	if in.atPlace.Len() == len(g.Nodes) {
		in.onward = g.Out
		return
	}
	var row []int32
	for v := range g.Nodes {
		row = row[:0]
		for _, u := range g.Out.Of(int32(v)) {
			if place := g.Nodes[u].Place; len(row) == 0 || row[len(row)-1] != place {
				row = append(row, place)
			}
		}
		in.onward.Append(row)
	}
}

// findGroups joins sensors that reach the same nodes. Where all must be served and loads do
// not matter, a sensor also joins one that reaches only some of its nodes.
func (in *instance) findGroups() {
	g, n := in.g, len(in.p.Sensors)
	order := make([]int32, n)
	for s := range order {
		order[s] = int32(s)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return len(g.Hosts.Of(a)) - len(g.Hosts.Of(b)) })
	in.groupOf = slices.Repeat([]int32{none}, n)
	work := 0
	var usable []int32
	for _, s := range order {
		if in.groupOf[s] != none {
			continue
		}
		hosts := g.Hosts.Of(s)
		usable = slices.DeleteFunc(append(usable[:0], hosts...), func(v int32) bool { return in.leastDepth[v] >= in.hopLimit })
		if len(usable) == 0 {
			continue
		}
		if in.p.Survive { // a fallback may be at any depth
			usable = append(usable[:0], hosts...)
		}
		in.groupOf[s] = in.groups()
		in.hosts.Append(usable)
		in.weight = append(in.weight, 1)
		nearest := slices.MinFunc(usable, func(a, b int32) int { return cmp.Compare(in.leastDepth[a], in.leastDepth[b]) })
		in.remoteness = append(in.remoteness, in.leastDepth[nearest]+1)
		rarest := slices.MinFunc(usable, func(a, b int32) int { return len(g.Served.Of(a)) - len(g.Served.Of(b)) })
		for _, other := range g.Served.Of(rarest) {
			theirs := g.Hosts.Of(other)
			if work < mostComparisons && in.groupOf[other] == none && (len(theirs) == len(hosts) || !in.loaded && !in.budgeted()) && subset(hosts, theirs, &work) {
				in.groupOf[other] = in.groupOf[s]
			}
		}
	}
	in.served = in.hosts.Transpose(len(g.Nodes))
	in.remoteness = append(in.remoteness, in.leastDepth[:in.fixed()]...)
	if in.budgeted() {
		clear(in.weight)
	}
	for s, w := range in.p.Weights {
		if in.groupOf[s] == none {
			in.unreachable += w
		} else {
			in.weight[in.groupOf[s]] += w
			in.total += w
		}
	}
}

// subset compares two ascending lists, and adds its steps to work.
func subset(part, whole []int32, work *int) bool {
	for _, v := range part {
		k, found := slices.BinarySearch(whole, v)
		*work++
		if !found {
			return false
		}
		whole = whole[k+1:]
	}
	return true
}

// hopeless reports whether a source that must be served has no path, even with all nodes.
func (in *instance) hopeless() bool {
	return !in.budgeted() && slices.Contains(in.groupOf, none) ||
		slices.ContainsFunc(in.leastDepth[:in.fixed()], func(depth int32) bool { return depth > in.hopLimit })
}
