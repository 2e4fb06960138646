package lifetime

import (
	"cmp"
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/network"
)

const (
	// mostHops limits the hops of a graph, once each relay has had fewestHops.
	mostHops, fewestHops = 1_000_000, 16
)

// graph holds the hops that a layout's relays can make.
type graph struct {
	p      *network.Problem
	relays []geom.Point
	links  *links.Graph
	kinds  []*network.Hardware // of each relay
	// hops[first[i]:first[i+1]] leave relay i, in ascending order of their ends.
	hops  []hop
	first []int
	// spare is each relay's next hop if it has no traffic. These hops form a tree.
	spare []int
	// levels, unless nil, fall along every hop.
	levels []int
}

type hop struct {
	from, to int
	// drain is the share of an adaptive radio's battery that a unit of traffic takes.
	drain float64
}

// newGraph lists the links of l and all other hops in range, or where those are too
// many, a choice for each relay. It returns nil if ctx ends.
func newGraph(ctx context.Context, p *network.Problem, l *network.Layout, levels []int) *graph {
	n := len(l.Relays)
	g := &graph{p: p, levels: levels, relays: l.Relays, kinds: make([]*network.Hardware, n), first: make([]int, n+1), spare: make([]int, n)}
	var err error
	g.links, err = p.LinksOf(ctx, l, usualHop(p, l))
	if err != nil {
		return nil
	}
	kinds, out := p.Kinds(), l.OutLinks()
	var ends []int
	for i := range n {
		if i%64 == 0 && ctx.Err() != nil {
			return nil
		}
		g.kinds[i], g.spare[i], ends = &kinds[p.TypeOf(l, i)], network.Base, ends[:0]
		longest, busiest := 0.0, -1.0
		for _, k := range out[i] {
			link := l.Links[k]
			if link.Flow > busiest {
				g.spare[i], busiest = link.To, link.Flow
			}
			longest, ends = max(longest, g.length(i, link.To)), append(ends, link.To)
		}
		ends = append(ends, g.inRange(i, longest)...)
		slices.Sort(ends)
		for _, j := range slices.Compact(ends) {
			g.hops = append(g.hops, hop{i, j, g.kinds[i].Drain(g.length(i, j))})
		}
		g.first[i+1] = len(g.hops)
	}
	return g
}

// usualHop is a positive length that suits the cells of an index of the relays.
func usualHop(p *network.Problem, l *network.Layout) float64 {
	sum := 0.0
	for _, link := range l.Links {
		if link.To != network.Base {
			sum += l.Relays[link.From].Dist(l.Relays[link.To]) / float64(len(l.Links))
		}
	}
	widest := 0.0
	for _, s := range p.Sensors {
		widest += s.Radius / float64(len(p.Sensors))
	}
	return cmp.Or(max(sum, widest), min(p.Range, 1))
}

// inRange lists the useful next hops of relay i, whose longest link so far is given.
func (g *graph) inRange(i int, longest float64) (ends []int) {
	h := g.kinds[i]
	reach, most := h.Range+g.p.Slack(h.Range), max(fewestHops, mostHops/len(g.relays))
	if base, home := g.links.Home(i, reach); base >= 0 {
		ends = []int{network.Base}
		if !h.Adaptive() {
			return ends
		}
		reach = home // no hop that is longer could help
	}
	if h.Adaptive() && most < len(g.relays) {
		reach = min(reach, 3*longest)
	}
	near := slices.DeleteFunc(g.links.Next(nil, i, reach), func(j int) bool { return j == i || g.levels != nil && g.levels[j] >= g.levels[i] })
	for k := range min(most, len(near)) {
		ends = append(ends, near[(i+k*len(near)/min(most, len(near)))%len(near)])
	}
	return ends
}

func (g *graph) length(from, to int) float64 {
	if to == network.Base {
		_, home := g.links.Home(from, g.kinds[from].Range*(1+g.p.Stretch)+g.p.Margin+g.p.Slack(g.kinds[from].Range))
		return home
	}
	return g.links.Length(from, to)
}

// hopOf is the index of a link's hop.
func (g *graph) hopOf(link network.Link) int {
	k, _ := slices.BinarySearchFunc(g.hops[g.first[link.From]:g.first[link.From+1]], link.To, func(h hop, to int) int { return h.to - to })
	return g.first[link.From] + k
}

// peak is the greatest strain on a relay of l.
func (g *graph) peak(l *network.Layout) float64 {
	drawn, peak := make([]float64, len(g.relays)), 0.0
	for _, link := range l.Links {
		drawn[link.From] += link.Flow * g.hops[g.hopOf(link)].drain
	}
	for i, work := range g.p.Workloads(l) {
		peak = max(peak, drawn[i], work/g.kinds[i].Capacity)
	}
	return peak
}

// routed returns a copy of l that shares out its traffic as the given links do. They
// may form cycles, carry rounding errors, or leave relays without a next hop.
func (g *graph) routed(l *network.Layout, links []network.Link) *network.Layout {
	out := &network.Layout{Relays: l.Relays, Types: l.Types, Assign: l.Assign}
	if !g.p.Routed() {
		return out
	}
	out.Links = slices.DeleteFunc(slices.Clone(links), func(link network.Link) bool { return !(link.Flow > 0) })
	flow.CancelCycles(out)
	order, leaving := out.Downstream()
	arrives, kept := make([]bool, len(order)), make([]network.Link, 0, len(out.Links))
	for _, i := range slices.Backward(order) {
		for _, k := range leaving[i] {
			if link := out.Links[k]; link.To == network.Base || arrives[link.To] {
				arrives[i], kept = true, append(kept, link)
			}
		}
		if !arrives[i] {
			kept = append(kept, network.Link{From: i, To: g.spare[i], Flow: 1})
		}
	}
	out.Links = kept
	out.MergeLinks()
	g.p.Reflow(out)
	return out
}
