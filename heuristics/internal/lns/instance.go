package lns

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/reach"
)

// instance is what all walkers on a problem share. It never changes.
type instance struct {
	p      *network.Problem
	survey *reach.Map
	kinds  []network.Hardware
	// each lists every kind, and byPrice those for sale.
	each, byPrice []int
	// usual is each kind's usual hop.
	usual []float64
	// spots are the sites, or the waypoints among zones.
	spots []geom.Point
	// links has the spots as its relays. Its senders are the sensors, then the fixed relays.
	links *links.Graph
	// unit is the traffic in one unit, and cell a usual hop.
	unit, cell float64
}

func newInstance(p *network.Problem, survey *reach.Map) *instance {
	t := &instance{p: p, survey: survey, kinds: p.Kinds(), spots: survey.Waypoints}
	for k, h := range t.kinds {
		t.each = append(t.each, k)
		if !math.IsInf(h.Price, 1) {
			t.byPrice = append(t.byPrice, k)
		}
	}
	slices.SortStableFunc(t.byPrice, func(a, b int) int { return cmp.Compare(t.kinds[a].Price, t.kinds[b].Price) })
	total, radii := 0.0, 0.0
	for _, s := range p.Sensors {
		total, radii = total+s.Traffic, radii+s.Radius
	}
	for _, f := range p.Fixed {
		total += f.Load
	}
	t.unit = cmp.Or(total, 1e-30) / (1 << 58)
	for _, h := range t.kinds {
		hop := h.UsualHop()
		if h.Adaptive() && (h.Exponent <= 1 || h.Flat == 0) { // no length is best: one chain takes all it can
			hop = h.Span(min(total, h.Capacity/2))
		}
		t.usual = append(t.usual, hop)
	}
	t.cell = cmp.Or(2*radii/float64(max(1, len(p.Sensors))), 1)
	if p.Routed() {
		t.cell = t.usual[t.byPrice[0]]
	}
	for _, site := range p.Sites {
		t.spots = append(t.spots, site.At)
	}
	nodes := p.Nodes(make([]links.Antenna, len(t.spots)))
	for k, at := range t.spots {
		nodes.Relays[k].At = at
	}
	for i := range p.Fixed {
		nodes.Senders = append(nodes.Senders, links.Antenna{At: p.Fixed[i].At})
	}
	t.links = links.Discs(nodes, t.cell)
	return t
}

func (t *instance) units(traffic float64) int64 { return max(1, int64(math.Round(traffic/t.unit))) }

func (t *instance) traffic(units int64) float64 { return float64(units) * t.unit }

// rate is the least price of moving a flow over a unit of length.
func (t *instance) rate(flow int64) float64 {
	least := math.Inf(1)
	for _, k := range t.byPrice {
		if span := t.kinds[k].Span(t.traffic(flow)); span > 0 {
			least = min(least, t.kinds[k].Price/span)
		}
	}
	return least
}

// usable drops the sites that cannot be linked to the base.
func (t *instance) usable(spots []int) []int {
	if !t.p.OnSites {
		return spots
	}
	return slices.DeleteFunc(spots, func(k int) bool { return !t.survey.Linked[k] })
}
