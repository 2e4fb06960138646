package margin

import (
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/heuristics/internal/graphsearch"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/sitegraph"
)

const (
	// mostAttempts and mostScanned limit the searches, and the arcs of the graphs that are filtered for them.
	mostAttempts, mostScanned = 16, 12_000_000
	// A search has movesPerRelay moves for each relay, and at most mostMoves.
	movesPerRelay, mostMoves = 8, 80
	// boldest is the share by which the first attempt lowers the greatest strain, and meekest the last.
	boldest, meekest = 0.2, 0.01
)

// pin is a hop that no search could do without: from a node or a sensor, to a node or network.Base.
type pin struct {
	from, to int32
	sensor   bool
}

// thresholds holds the strains of a graph's arcs, in the order of its lists.
type thresholds struct {
	strainMeter
	out, hosts, home []float32
	pinned           map[pin]bool
}

// raiseThreshold is the threshold method for bottleneck problems. It takes all hops as weak as the
// plan's weakest out of the graph, and searches what is left for a plan that is as good. A hop for
// which that fails is pinned, and the next weakest has its turn.
func (t *task) raiseThreshold(ctx context.Context, l *network.Layout, seed uint64) *network.Layout {
	attempts := min(mostAttempts, 2*len(l.Relays)+2, 2+mostScanned/(1+t.g.Out.Size()+t.g.Hosts.Size()))
	if t.p.Added(l) == 0 {
		return l
	}
	h := t.newThresholds(ctx)
	cut := boldest
	for attempt := 0; attempt < attempts && ctx.Err() == nil; attempt++ {
		weakest, strain := h.weakest(l)
		if strain <= ample {
			break
		}
		search := graphsearch.New(h.below(float32(strain * (1 - cut))))
		found := search.Match(ctx, l, min(mostMoves, movesPerRelay*t.p.Added(l)), seed+uint64(attempt))
		switch {
		case found != nil:
			l = found
		case cut > meekest:
			cut /= 5
		default:
			h.pinned[weakest] = true
			cut = boldest / 5
		}
	}
	return l
}

func (t *task) newThresholds(ctx context.Context) *thresholds {
	g, kinds := t.g, t.p.Kinds()
	h := &thresholds{strainMeter: strainMeter{t, g.Links}, pinned: map[pin]bool{}, out: make([]float32, 0, g.Out.Size())}
	for v := 0; v < len(g.Nodes) && ctx.Err() == nil; v++ {
		place, reach := int(g.Nodes[v].Place), kinds[g.Nodes[v].Kind].Range
		for _, u := range g.Out.Of(int32(v)) {
			h.out = append(h.out, float32(h.hop(place, int(g.Nodes[u].Place), reach)))
		}
		h.home = append(h.home, 0)
		if t.p.Routed() {
			h.home[v] = float32(h.hop(place, network.Base, reach))
		}
	}
	for s := 0; s < len(t.p.Sensors) && ctx.Err() == nil; s++ {
		for _, u := range g.Hosts.Of(int32(s)) {
			h.hosts = append(h.hosts, float32(h.sensor(s, int(g.Nodes[u].Place))))
		}
	}
	return h
}

// weakest returns the weakest hop of a plan that is not pinned.
func (h *thresholds) weakest(l *network.Layout) (weakest pin, most float64) {
	g := h.g
	weigh := func(hop pin, lists *sitegraph.Lists, strains []float32) {
		var strain float32
		if hop.to == network.Base {
			strain = h.home[hop.from]
		} else if k, found := slices.BinarySearch(lists.Of(hop.from), hop.to); found {
			strain = strains[int(lists.Start(hop.from))+k]
		}
		if float64(strain) > most && !math.IsInf(float64(strain), 1) && !h.pinned[hop] {
			weakest, most = hop, float64(strain)
		}
	}
	for s, relay := range l.Assign {
		if relay != network.Unserved {
			weigh(pin{int32(s), g.NodeOf(l, relay), true}, &g.Hosts, h.hosts)
		}
	}
	for _, link := range l.Links {
		hop := pin{from: g.NodeOf(l, link.From), to: network.Base}
		if link.To != network.Base {
			hop.to = g.NodeOf(l, link.To)
		}
		weigh(hop, &g.Out, h.out)
	}
	return weakest, most
}

// below returns the graph of the pinned hops and those below a strain.
func (h *thresholds) below(limit float32) *sitegraph.Graph {
	g := *h.g
	g.Out, g.Hosts = h.filter(&g.Out, h.out, limit, false), h.filter(&g.Hosts, h.hosts, limit, true)
	g.In, g.Served = g.Out.Transpose(len(g.Nodes)), g.Hosts.Transpose(len(g.Nodes))
	g.ToBase = slices.Clone(g.ToBase)
	for v, direct := range g.ToBase {
		g.ToBase[v] = direct && (h.home[v] < limit || h.pinned[pin{from: int32(v), to: network.Base}])
	}
	return &g
}

func (h *thresholds) filter(lists *sitegraph.Lists, strains []float32, limit float32, sensor bool) (kept sitegraph.Lists) {
	senders := map[int32]bool{}
	for hop := range h.pinned {
		senders[hop.from] = true
	}
	var row []int32
	for from := range int32(lists.Len()) {
		row = row[:0]
		start, pins := int(lists.Start(from)), senders[from]
		for k, to := range lists.Of(from) {
			if strains[start+k] < limit || pins && h.pinned[pin{from, to, sensor}] {
				row = append(row, to)
			}
		}
		kept.Append(row)
	}
	return kept
}
