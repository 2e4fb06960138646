package cover

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// relay is a group with a spot that all its sensors reach.
type relay struct {
	group
	at geom.Point
}

func countAdded(relays []relay) int {
	n := 0
	for _, r := range relays {
		if r.relay == newRelay {
			n++
		}
	}
	return n
}

// realise turns disjoint groups into relays that serve all of p's sensors within
// the true ranges and capacity. If that takes more relays than the groups had,
// because one cannot be built or a sensor is in none, intact is false.
func realise(p *network.Problem, groups []group) (relays []relay, intact bool) {
	served, on := make([]bool, len(p.Sensors)), newPlacer(p)
	for _, g := range groups {
		if r := build(on, g); len(r.members) > 0 {
			claim(r.members, served)
			relays = append(relays, r)
		}
	}
	rest := unmarked(upTo(len(served)), served)
	return append(relays, quickCover(on, rest)...), len(rest) == 0
}

// build finds a spot for g, and leaves out the sensors that it cannot serve.
func build(p placer, g group) relay {
	if len(g.members) == 0 {
		return relay{}
	}
	r, room := relay{group: group{relay: g.relay}}, p.Capacity+p.LoadSlack()*0.75
	if g.relay == newRelay {
		r.at = p.anySpot(g.members)
	} else {
		r.at, room = p.Fixed[g.relay].At, max(0, room-p.Fixed[g.relay].Load)
	}
	r.members = make([]int32, 0, len(g.members))
	sensorLimit := sensorLimitOf(p.Problem)
	for _, v := range g.members {
		if s := p.Sensors[v]; s.Traffic <= room && len(r.members) < sensorLimit && s.Holds(r.at, p.Slack(s.Radius)) {
			r.members = append(r.members, v)
			room -= s.Traffic
		}
	}
	return r
}

// lens is the common part of some sensors' discs.
type lens struct {
	p        *network.Problem
	discs    []geom.Disc // shuffled, which keeps the search linear on average
	moved    []geom.Disc
	smallest float64
}

func newLens(p *network.Problem, members []int32) *lens {
	l := &lens{p: p, discs: make([]geom.Disc, len(members)), moved: make([]geom.Disc, len(members)), smallest: math.Inf(1)}
	var random rand.PCG
	for k, v := range members {
		j := random.Uint64() % uint64(k+1)
		l.discs[k] = l.discs[j]
		l.discs[j] = p.Sensors[v].Disc
		l.smallest = min(l.smallest, p.Sensors[v].Radius)
	}
	return l
}

// nearest is the point of the lens nearest to target. It uses the slack only
// when the discs barely meet.
func (l *lens) nearest(target geom.Point) (geom.Point, bool) {
	if at, ok := l.search(target, 0, 0); ok {
		return at, true
	}
	return l.search(target, 0, 0.6)
}

// search works on the discs narrowed by margin and widened by a share of their
// slack, about an origin among them so that large coordinates cost no precision.
func (l *lens) search(target geom.Point, margin, share float64) (geom.Point, bool) {
	origin := l.discs[0].Centre
	for k, d := range l.discs {
		l.moved[k] = geom.Disc{Centre: d.Centre.Sub(origin), Radius: d.Radius - margin + share*l.p.Slack(d.Radius)}
	}
	at, ok := geom.NearestShared(l.moved, target.Sub(origin), l.p.Slack(l.smallest)/16)
	at = at.Add(origin)
	return at, ok && !slices.ContainsFunc(l.discs, func(d geom.Disc) bool { return !d.Holds(at, l.p.Slack(d.Radius)) })
}

// innermost moves a point of the lens to where the least range to spare is
// greatest, to a thousandth of the smallest range.
func (l *lens) innermost(at geom.Point) geom.Point {
	if centre, ok := l.search(at, l.smallest, 0); ok {
		return centre
	}
	margin := 0.0
	for step := l.smallest / 2; step > l.smallest/2000; step /= 2 {
		if inner, ok := l.search(at, margin+step, 0); ok {
			at = inner
			margin += step
		}
	}
	return at
}

// layoutOf gives each added relay its best spot: nearest the base if there is a
// second phase, or else innermost. The latter is dropped on large covers once
// ctx has ended.
func layoutOf(ctx context.Context, p *network.Problem, relays []relay) *network.Layout {
	l := p.NewLayout()
	l.Assign = make([]int, len(p.Sensors))
	on := newPlacer(p)
	if p.OnSites {
		relays = on.onSites(relays)
	}
	for _, r := range relays {
		if r.relay == newRelay {
			if !p.OnSites && (p.Routed() || len(p.Sensors) <= manySensors || ctx.Err() == nil) {
				r.at = on.bestSpot(r)
			}
			r.relay = len(l.Relays)
			l.Relays = append(l.Relays, r.at)
		}
		for _, v := range r.members {
			l.Assign[v] = r.relay
		}
	}
	return l
}
