package candidates

import (
	"cmp"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// sweeps is how often each relay is moved. One is enough for a straight chain.
const sweeps = 4

// keptHop is a hop of a relay that a move must keep in range.
type keptHop struct {
	// relay is at its other end, or is -1 if that end is at.
	relay  int
	at     geom.Point
	length float64
}

// Pull returns places for l's relays that keep all its hops in range. Each added relay is moved
// as far as it can go toward the nearest of a few random points. That gathers the slack of whole
// chains in one place, where a search on sites can use it to drop a relay.
func (m *Sampler) Pull(l *network.Layout) []geom.Point {
	p, places := m.p, slices.Clone(l.Relays)
	if p.Added(l) == 0 || p.Source != nil {
		return places
	}
	kept, targets := keptHopsOf(p, l), m.targets(l)
	order := make([]int, p.Added(l))
	for k := range order {
		order[k] = len(p.Fixed) + k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(places[b].Dist2(targets[b]), places[a].Dist2(targets[a])) })
	var discs []geom.Disc
	for range sweeps {
		for _, v := range order {
			discs = discs[:0]
			for _, t := range kept[v] {
				if t.relay >= 0 {
					t.at = places[t.relay]
				}
				discs = append(discs, geom.Disc{Centre: t.at, Radius: t.length * inside})
			}
			at, ok := geom.NearestShared(discs, targets[v], 1e-11*p.Cell())
			if ok && p.Zones.Allows(at) && !slices.ContainsFunc(discs, func(d geom.Disc) bool { return !d.Holds(at, 1e-10*d.Radius) }) {
				places[v] = at
			}
		}
	}
	return places
}

// targets gives each relay the nearest of some points, which lie near random relays.
func (m *Sampler) targets(l *network.Layout) []geom.Point {
	foci := make([]geom.Box, 1+len(l.Relays)/(4+m.rng.IntN(30)))
	for k := range foci {
		foci[k] = geom.BoxOf(m.inDisc(geom.Disc{Centre: l.Relays[m.rng.IntN(len(l.Relays))], Radius: hop(m.p)}))
	}
	tree, targets := geom.NewBoxTree(foci), make([]geom.Point, len(l.Relays))
	for v, at := range l.Relays {
		k, _ := tree.Nearest(geom.BoxOf(at), func(k int) float64 { return foci[k].Low.Dist2(at) })
		targets[v] = foci[k].Low
	}
	return targets
}

// keptHopsOf lists the hops of each relay. If the plan must survive a failure, that is every hop in range.
func keptHopsOf(p *network.Problem, l *network.Layout) [][]keptHop {
	kinds, kept := p.Kinds(), make([][]keptHop, len(l.Relays))
	link := func(from, to int, at geom.Point) {
		h := &kinds[p.TypeOf(l, from)]
		length := h.Range
		if h.Adaptive() { // a longer hop would drain the battery sooner
			length = l.Relays[from].Dist(at)
		}
		kept[from] = append(kept[from], keptHop{to, at, length})
		if to >= 0 {
			kept[to] = append(kept[to], keptHop{relay: from, length: length})
		}
	}
	serve := func(sensor, relay int) {
		kept[relay] = append(kept[relay], keptHop{-1, p.Sensors[sensor].Centre, p.Sensors[sensor].Radius})
	}
	if !p.Survive {
		for _, hop := range l.Links {
			if hop.To == network.Base {
				link(hop.From, -1, p.NearestBase(l.Relays[hop.From]))
			} else {
				link(hop.From, hop.To, l.Relays[hop.To])
			}
		}
		for s, relay := range l.Assign {
			if relay != network.Unserved {
				serve(s, relay)
			}
		}
		return kept
	}
	grid := geom.NewGrid(p.Cell(), l.Relays)
	var near []int
	for s, sensor := range p.Sensors {
		near = grid.Within(near[:0], sensor.Centre, sensor.Radius+p.Slack(sensor.Radius))
		for _, relay := range near {
			serve(s, relay)
		}
	}
	if !p.Routed() {
		return kept
	}
	for v, at := range l.Relays {
		reach := kinds[p.TypeOf(l, v)].Range
		reach += p.Slack(reach)
		if base := p.NearestBase(at); base.Dist(at) <= reach {
			link(v, -1, base)
		}
		near = grid.Within(near[:0], at, reach)
		for _, to := range near {
			if to != v {
				link(v, to, l.Relays[to])
			}
		}
	}
	return kept
}
