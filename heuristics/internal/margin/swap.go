package margin

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// sweeps limits the passes over all relays.
const sweeps = 4

// swapper moves one relay at a time to the site of the same price where its required hops are strongest.
type swapper struct {
	strainMeter
	nodes []int32
	// touching lists each relay's required hops.
	touching [][]requiredHop
}

func (t *task) swapSites(ctx context.Context, l *network.Layout, required []requiredHop) {
	g := t.g
	w := &swapper{strainMeter: strainMeter{t, g.Links}.withoutBatteries(), touching: make([][]requiredHop, len(l.Relays))}
	standing := map[int32]int{}
	for i := range l.Relays {
		v := g.NodeOf(l, i)
		if v < 0 {
			return
		}
		w.nodes = append(w.nodes, v)
		standing[g.Nodes[v].Site]++
	}
	for _, b := range required {
		if !b.sensor {
			w.touching[b.from] = append(w.touching[b.from], b)
		}
		if b.to != network.Base {
			w.touching[b.to] = append(w.touching[b.to], b)
		}
	}
	for sweep, moved := 0, true; sweep < sweeps && moved; sweep++ {
		moved = false
		for i := len(t.p.Fixed); i < len(l.Relays) && ctx.Err() == nil; i++ {
			old := g.Nodes[w.nodes[i]].Site
			w.nodes[i] = w.bestNode(i, func(site int32) bool { return standing[site] < t.p.Sites[site].Limit })
			if site := g.Nodes[w.nodes[i]].Site; site != old {
				standing[old]--
				standing[site]++
				l.Relays[i] = t.p.Sites[site].At
				moved = true
			}
		}
	}
}

func (w *swapper) bestNode(i int, hasRoom func(site int32) bool) int32 {
	best := w.nodes[i]
	own := w.g.Nodes[best]
	least := w.strains(nil, i, math.Inf(1))
	if len(least) == 0 {
		return best
	}
	var strains []float64
	for _, v := range w.candidates(i) {
		if node := w.g.Nodes[v]; node.Site < 0 || node.Kind != own.Kind || node.Cost != own.Cost || !hasRoom(node.Site) {
			continue
		}
		w.nodes[i] = v
		strains = w.strains(strains[:0], i, least[0])
		if len(strains) > 0 && slices.Compare(strains, least) < 0 {
			best = v
			least, strains = strains, least
		}
	}
	return best
}

// candidates is the shortest list of nodes that one of a relay's required hops allows.
func (w *swapper) candidates(i int) []int32 {
	shortest := w.g.Out.Of(w.nodes[i])
	for k, b := range w.touching[i] {
		var list []int32
		switch {
		case b.sensor:
			list = w.g.Hosts.Of(int32(b.from))
		case b.to == network.Base:
			continue
		case b.from == i:
			list = w.g.In.Of(w.nodes[b.to])
		default:
			list = w.g.Out.Of(w.nodes[b.from])
		}
		if k == 0 || len(list) < len(shortest) {
			shortest = list
		}
	}
	return shortest
}

// strains appends those of a relay's required hops, greatest first. Given a finite limit, it appends
// none if one is beyond that or its own.
func (w *swapper) strains(list []float64, i int, limit float64) []float64 {
	kinds := w.p.Kinds()
	for _, b := range w.touching[i] {
		to := network.Base
		if b.to != network.Base {
			to = int(w.g.Nodes[w.nodes[b.to]].Place)
		}
		var strain, length float64
		if b.sensor {
			strain = w.sensor(b.from, to)
			length = w.p.Sensors[b.from].Centre.Dist(w.links.Relays[to].At)
		} else {
			from := w.g.Nodes[w.nodes[b.from]]
			reach := kinds[from.Kind].Range
			strain = w.hop(int(from.Place), to, reach)
			length = w.links.Relays[from.Place].At.Dist(w.end(int(from.Place), to, reach))
		}
		if !math.IsInf(limit, 1) && (strain > min(limit, b.weakest) || length > b.longest) {
			return list[:0]
		}
		list = append(list, strain)
	}
	slices.Sort(list)
	slices.Reverse(list)
	return list
}
