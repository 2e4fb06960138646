package cover

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// Relay is a group with a spot that all its sensors reach.
type Relay struct {
	Group
	at geom.Point
}

func CountAdded(relays []Relay) int {
	n := 0
	for _, r := range relays {
		if r.Relay == NewRelay {
			n++
		}
	}
	return n
}

// Realise turns disjoint groups into relays that serve all of p's sensors within
// the true ranges and capacity. If that takes more relays than the groups had,
// because one cannot be built or a sensor is in none, intact is false.
func Realise(p *network.Problem, groups []Group) (relays []Relay, intact bool) {
	served, on := make([]bool, len(p.Sensors)), NewPlacer(p)
	for _, g := range groups {
		if r := build(on, g); len(r.Members) > 0 {
			Claim(r.Members, served)
			relays = append(relays, r)
		}
	}
	rest := Unmarked(UpTo(len(served)), served)
	return append(relays, quickCover(on, rest)...), len(rest) == 0
}

// build finds a spot for g, and leaves out the sensors that it cannot serve.
func build(p Placer, g Group) Relay {
	if len(g.Members) == 0 {
		return Relay{}
	}
	r, room := Relay{Group: Group{Relay: g.Relay}}, p.Capacity+p.LoadSlack()*0.75
	if g.Relay == NewRelay {
		r.at = p.AnySpot(g.Members)
	} else {
		r.at, room = p.Fixed[g.Relay].At, max(0, room-p.Fixed[g.Relay].Load)
	}
	r.Members = make([]int32, 0, len(g.Members))
	sensorLimit := sensorLimitOf(p.Problem)
	for _, v := range g.Members {
		if s := p.Sensors[v]; s.Traffic <= room && len(r.Members) < sensorLimit && s.Holds(r.at, p.Slack(s.Radius)) {
			r.Members = append(r.Members, v)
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

// LayoutOf gives each added relay its best spot: nearest the base if there is a
// second phase, or else innermost. The latter is dropped on large covers once
// ctx has ended.
func LayoutOf(ctx context.Context, p *network.Problem, relays []Relay) *network.Layout {
	l := p.NewLayout()
	l.Assign = make([]int, len(p.Sensors))
	on := NewPlacer(p)
	if p.OnSites {
		relays = on.onSites(relays)
	}
	for _, r := range relays {
		if r.Relay == NewRelay {
			if !p.OnSites && (p.Routed() || len(p.Sensors) <= ManySensors || ctx.Err() == nil) {
				r.at = on.bestSpot(r)
			}
			r.Relay = len(l.Relays)
			l.Relays = append(l.Relays, r.at)
		}
		for _, v := range r.Members {
			l.Assign[v] = r.Relay
		}
	}
	return l
}

// ManySensors is the size above which a pass over the sensors takes time that matters.
const ManySensors = 20_000
