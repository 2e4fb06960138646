package candidates

import (
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// Part is the share of a problem that one base takes, as a problem of the open plane: its base
// is at the origin, and it has no requirements, keep-out areas or link source.
type Part struct {
	Problem *network.Problem
	base    geom.Point
	// sensors and fixed give the index of each in the whole problem.
	sensors, fixed []int
}

// Split shares the sources out among the bases: as l routes them, or if l is nil, each to the nearest.
// It leaves out the sensors that l leaves unserved, and those that no relay can carry.
func Split(p *network.Problem, l *network.Layout) (parts []*Part) {
	partOf := func(at geom.Point) *Part {
		base := p.NearestBase(at)
		k := slices.IndexFunc(parts, func(part *Part) bool { return part.base == base })
		if k < 0 {
			k = len(parts)
			parts = append(parts, newPart(p, base))
		}
		return parts[k]
	}
	var last []geom.Point
	if l != nil {
		last = lastRelays(l)
	}
	for s, sensor := range p.Sensors {
		switch {
		case sensor.Traffic > p.Capacity:
		case l == nil:
			partOf(sensor.Centre).addSensor(p, s)
		case l.Assign[s] != network.Unserved:
			partOf(last[l.Assign[s]]).addSensor(p, s)
		}
	}
	for i, f := range p.Fixed {
		if l == nil {
			partOf(f.At).addFixed(p, i)
		} else {
			partOf(last[i]).addFixed(p, i)
		}
	}
	return parts
}

// NoSensors is a layout with no added relay, link or served sensor. For it, Split shares out
// only the fixed relays, each to its nearest base.
func NoSensors(p *network.Problem) *network.Layout {
	l := p.NewLayout()
	l.Assign = slices.Repeat([]int{network.Unserved}, len(p.Sensors))
	return l
}

// Tree is one part that joins all sources and all bases, which stand in it as fixed relays. Less its
// longest chains between bases, a plan of it is a forest. It cannot be joined to a plan of p.
func Tree(p *network.Problem) *Part {
	sinks := p.Sinks()
	part := newPart(p, sinks[0].At)
	for s, sensor := range p.Sensors {
		if sensor.Traffic <= p.Capacity {
			part.addSensor(p, s)
		}
	}
	for i := range p.Fixed {
		part.addFixed(p, i)
	}
	for _, base := range sinks[1:] {
		part.Problem.Fixed = append(part.Problem.Fixed, network.Fixed{At: base.At.Sub(part.base)})
	}
	return part
}

func newPart(p *network.Problem, base geom.Point) *Part {
	q := &network.Problem{Range: p.Range, Capacity: p.Capacity, Types: p.Types, Priced: p.Priced, Noise: p.Noise, Stretch: p.Stretch, Margin: p.Margin}
	return &Part{Problem: q, base: base}
}

func (part *Part) addSensor(p *network.Problem, s int) {
	sensor := p.Sensors[s]
	sensor.Centre = sensor.Centre.Sub(part.base)
	part.Problem.Sensors = append(part.Problem.Sensors, sensor)
	part.sensors = append(part.sensors, s)
}

func (part *Part) addFixed(p *network.Problem, i int) {
	f := p.Fixed[i]
	f.At = f.At.Sub(part.base)
	part.Problem.Fixed = append(part.Problem.Fixed, f)
	part.fixed = append(part.fixed, i)
}

// Sources counts the part's sensors and fixed relays.
func (part *Part) Sources() int { return len(part.sensors) + len(part.fixed) }

// Places lists the added relays of a plan of the part, in the whole problem's plane.
func (part *Part) Places(l *network.Layout) (places []geom.Point) {
	for _, at := range l.Relays[len(part.Problem.Fixed):] {
		places = append(places, at.Add(part.base))
	}
	return places
}

// lastRelays gives, for each relay, the place of the last relay on one of its routes.
func lastRelays(l *network.Layout) []geom.Point {
	next := slices.Repeat([]int{network.Base}, len(l.Relays))
	for _, link := range l.Links {
		next[link.From] = link.To
	}
	last, known := slices.Clone(l.Relays), make([]bool, len(l.Relays))
	var follow func(v int) geom.Point
	follow = func(v int) geom.Point {
		if !known[v] && next[v] != network.Base {
			last[v] = follow(next[v])
		}
		known[v] = true
		return last[v]
	}
	for v := range last {
		follow(v)
	}
	return last
}

// Join puts plans of the parts together. It returns nil unless the result is a plan of p.
func Join(p *network.Problem, parts []*Part, plans []*network.Layout) *network.Layout {
	if p.Survive || p.Source != nil || slices.Contains(plans, nil) {
		return nil
	}
	whole := NoSensors(p)
	for _, f := range p.Fixed {
		whole.Types = append(whole.Types, f.Type)
	}
	for k, part := range parts {
		part.addTo(whole, plans[k])
	}
	if p.Uniform() {
		whole.Types = nil
	}
	switch {
	case slices.ContainsFunc(whole.Relays[len(p.Fixed):], func(at geom.Point) bool { return !p.Zones.Allows(at) }):
	case p.Budget > 0 && p.Cost(whole) > p.Budget:
	case p.Budget == 0 && slices.Contains(whole.Assign, network.Unserved):
	case p.MaxHops > 0 && depth(p, whole) > p.MaxHops:
	default:
		return whole
	}
	return nil
}

func (part *Part) addTo(whole, l *network.Layout) {
	index := slices.Clone(part.fixed)
	for _, at := range part.Places(l) {
		whole.Types = append(whole.Types, part.Problem.TypeOf(l, len(index)))
		index = append(index, len(whole.Relays))
		whole.Relays = append(whole.Relays, at)
	}
	for s, relay := range l.Assign {
		whole.Assign[part.sensors[s]] = index[relay]
	}
	for _, link := range l.Links {
		link.From = index[link.From]
		if link.To != network.Base {
			link.To = index[link.To]
		}
		whole.Links = append(whole.Links, link)
	}
}

// depth is the most hops on any route from a sensor or a fixed relay.
func depth(p *network.Problem, l *network.Layout) (most int) {
	next := make([][]int, len(l.Relays))
	for _, link := range l.Links {
		if link.To != network.Base {
			next[link.From] = append(next[link.From], link.To)
		}
	}
	known := make([]int, len(l.Relays))
	var hops func(v int) int
	hops = func(v int) int {
		if known[v] == 0 {
			known[v] = 1
			for _, to := range next[v] {
				known[v] = max(known[v], 1+hops(to))
			}
		}
		return known[v]
	}
	for i := range p.Fixed {
		most = max(most, hops(i))
	}
	for _, relay := range l.Assign {
		if relay != network.Unserved {
			most = max(most, 1+hops(relay))
		}
	}
	return most
}
