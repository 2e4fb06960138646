package margin

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/routing"
)

// spareEffort limits the hops that are scanned to find which spare links are needed.
const spareEffort = 10_000_000

// requiredHop is a hop that must go on holding while relays move.
type requiredHop struct {
	// from is a sensor or a relay, and to a relay or network.Base.
	from, to int
	sensor   bool
	// longest is the length that the sender's battery allows.
	longest float64
	// weakest is the strain that it may reach: the greatest now among the hops in use, or among all for a spare one.
	weakest float64
}

// requiredHops lists the hops of l, and under survival enough spare ones. m is the strainMeter of l's relays.
func (m strainMeter) requiredHops(ctx context.Context, l *network.Layout) []requiredHop {
	kinds, drawn := hardware(m.p, l), make([]float64, len(l.Relays))
	required := make([]requiredHop, 0, len(l.Assign)+len(l.Links))
	for s, relay := range l.Assign {
		if relay == network.Unserved {
			continue
		}
		required = append(required, requiredHop{from: s, to: relay, sensor: true, longest: math.Inf(1)})
		if m.farthest != nil {
			required[len(required)-1].longest = m.farthest[s]
		}
	}
	for _, link := range l.Links {
		drawn[link.From] += link.Flow * m.drain(link.From, link.To, kinds[link.From])
	}
	for _, link := range l.Links {
		h, longest := kinds[link.From], math.Inf(1)
		if h.Adaptive() && link.Flow > 0 { // all of a relay's links may drain more by one factor
			length := l.Relays[link.From].Dist(m.end(link.From, link.To, h.Range))
			longest = max(length, h.Unit*math.Pow(max(0, h.Drain(length)/drawn[link.From]-h.Flat), 1/h.Exponent)/(1+m.p.Stretch))
		}
		required = append(required, requiredHop{from: link.From, to: link.To, longest: longest})
	}
	used := len(required)
	if m.p.Survive {
		required = m.withSpares(ctx, l, required)
	}
	unlimited, weakest := m.withoutBatteries(), 0.0
	for _, group := range [][]requiredHop{required[:used], required[used:]} {
		for _, b := range group {
			if b.sensor {
				weakest = max(weakest, unlimited.sensor(b.from, b.to))
			} else {
				weakest = max(weakest, m.hop(b.from, b.to, kinds[b.from].Range))
			}
		}
		for k := range group {
			group[k].weakest = min(1, weakest)
		}
	}
	return required
}

// spares is a choice of hops, beside those in use, with which the plan survives.
type spares struct {
	strainMeter
	used, links []requiredHop
	dropped     []bool
	hosts       [][]int32
	gates       routing.Gates
	effort      int
}

// withSpares adds each sensor's strongest fallback, and the links that are left once the weakest
// have been dropped wherever the plan survives without them.
func (m strainMeter) withSpares(ctx context.Context, l *network.Layout, required []requiredHop) []requiredHop {
	s, kinds := &spares{strainMeter: m, used: required, effort: spareEffort}, hardware(m.p, l)
	for i := 0; i < len(l.Relays) && m.p.Routed(); i++ {
		reach := kinds[i].Range
		for _, j := range append(m.links.Next(nil, i, m.widened(reach)), network.Base) {
			if j != i && m.holds(m.hop(i, j, reach), requiredHop{from: i, to: j}, reach) {
				s.links = append(s.links, requiredHop{from: i, to: j, longest: math.Inf(1)})
			}
		}
	}
	strain := func(b requiredHop) float64 { return m.hop(b.from, b.to, kinds[b.from].Range) }
	slices.SortStableFunc(s.links, func(a, b requiredHop) int { return cmp.Compare(strain(b), strain(a)) })
	s.dropped = make([]bool, len(s.links))
	gate := s.findGates()
	for sensor, relay := range l.Assign {
		if relay == network.Unserved {
			continue
		}
		if spare := s.fallback(sensor, relay, gate); spare >= 0 {
			s.hosts = append(s.hosts, []int32{int32(relay), int32(spare)})
			required = append(required, requiredHop{from: sensor, to: spare, sensor: true, longest: math.Inf(1)})
		}
	}
	s.drop(ctx, 0, len(s.links))
	for k, link := range s.links {
		if !s.dropped[k] {
			required = append(required, link)
		}
	}
	return required
}

// holds reports whether the checker accepts a hop of a strain.
func (m strainMeter) holds(strain float64, b requiredHop, reach float64) bool {
	if strain <= 1 || math.IsInf(strain, 1) || m.p.InRange == nil {
		return !math.IsInf(strain, 1)
	}
	if b.sensor {
		return m.p.InRange(m.p.Sensors[b.from].Centre, m.links.Relays[b.to].At, reach)
	}
	return m.p.InRange(m.links.Relays[b.from].At, m.end(b.from, b.to, reach), reach)
}

// fallback is a sensor's strongest relay behind another gate than its own.
func (s *spares) fallback(sensor, own int, gate []int32) int {
	unlimited, radius := s.withoutBatteries(), s.p.Sensors[sensor].Radius
	best, least := -1, math.Inf(1)
	for _, i := range s.strainMeter.links.Hosts(nil, sensor, s.widened(radius)) {
		strain := unlimited.sensor(sensor, i)
		if radius == 0 { // in range or not, as the checker says
			strain = min(strain, 2)
		}
		if gate[i] != gate[own] && gate[i] >= 0 && strain < least && s.holds(strain, requiredHop{from: sensor, to: i, sensor: true}, radius) {
			best, least = i, strain
		}
	}
	return best
}

// withoutBatteries returns the strainMeter for spare hops, which drain nothing.
func (m strainMeter) withoutBatteries() strainMeter {
	t := *m.task
	t.farthest = nil
	return strainMeter{&t, m.links}
}

func (s *spares) findGates() []int32 {
	n := len(s.strainMeter.links.Relays)
	next, previous, toBase := make([][]int32, n), make([][]int32, n), slices.Repeat([]bool{!s.p.Routed()}, n)
	add := func(b requiredHop) {
		if b.to == network.Base {
			toBase[b.from] = true
			return
		}
		next[b.from] = append(next[b.from], int32(b.to))
		previous[b.to] = append(previous[b.to], int32(b.from))
	}
	for _, b := range s.used {
		if !b.sensor {
			add(b)
		}
	}
	for k, b := range s.links {
		if !s.dropped[k] {
			add(b)
		}
	}
	s.effort -= 4 * (len(s.used) + len(s.links))
	return s.gates.Find(next, previous, toBase)
}

func (s *spares) survives() bool {
	gate := s.findGates()
	for i := range s.p.Fixed {
		if gate[i] != int32(i) {
			return false
		}
	}
	return !slices.ContainsFunc(s.hosts, func(hosts []int32) bool { return routing.SoleGate(gate, hosts) >= 0 })
}

// drop does without a run of links if it can, and otherwise tries its halves.
func (s *spares) drop(ctx context.Context, from, to int) {
	if from == to || s.effort < 0 || ctx.Err() != nil {
		return
	}
	for k := from; k < to; k++ {
		s.dropped[k] = true
	}
	if s.survives() {
		return
	}
	clear(s.dropped[from:to])
	if to-from > 1 {
		s.drop(ctx, from, (from+to)/2)
		s.drop(ctx, (from+to)/2, to)
	}
}
