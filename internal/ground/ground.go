// Package ground says where in the plane relays may be added.
package ground

import (
	"math"
	"slices"
	"sync"

	"github.com/relayplan/relayplan/internal/geom"
)

// Site is a place for up to Limit relays, which is math.MaxInt for any number.
type Site struct {
	At    geom.Point
	Limit int
	// Price is paid for each relay there, on top of its kind's.
	Price float64
	// Height, if positive, overrules that of the relays' kind.
	Height float64
	// ID is its id in the scenario, if it has one.
	ID string
}

// Zone is an area without relays: what lies inside Outer, by the even-odd rule,
// and inside no hole. Rings do not repeat their first point.
type Zone struct {
	Outer []geom.Point
	Holes [][]geom.Point
}

// Zones are the areas that relays keep out of. A nil *Zones allows everything.
// It never changes, and may be used concurrently.
type Zones struct {
	All []Zone
	// Clearance is how far outside a planner keeps. Depth is how far inside the
	// checker may still accept a relay, which a bound must allow for.
	Clearance, Depth float64

	// edges are those of all rings, and outlines has each zone's part of them.
	edges              []edge
	outlines           []outline
	zoneTree, edgeTree *geom.BoxTree
	boundaries         func() *segmentIndex
	relaxed            func() []Segment
}

// edge is a side of a ring of some zone. The outer ring is 0, and the holes follow.
type edge struct {
	Segment
	ring int
}

// outline is the edges of one zone, indexed.
type outline struct {
	edges []edge
	tree  *geom.BoxTree
}

// NewZones indexes at least one zone.
func NewZones(all []Zone, clearance, depth float64) *Zones {
	z := &Zones{All: all, Clearance: clearance, Depth: depth}
	var zoneBoxes, edgeBoxes []geom.Box
	for _, zone := range all {
		var own []edge
		for r, ring := range append([][]geom.Point{zone.Outer}, zone.Holes...) {
			for a, b := range (Zone{Outer: ring}).Edges {
				own, edgeBoxes = append(own, edge{Segment{a, b}, r}), append(edgeBoxes, geom.BoxOf(a, b))
			}
		}
		z.outlines = append(z.outlines, outline{own, geom.NewBoxTree(edgeBoxes[len(z.edges):])})
		z.edges, zoneBoxes = append(z.edges, own...), append(zoneBoxes, geom.BoxOf(zone.Outer...))
	}
	z.zoneTree, z.edgeTree = geom.NewBoxTree(zoneBoxes), geom.NewBoxTree(edgeBoxes)
	z.boundaries, z.relaxed = sync.OnceValue(z.findBoundaries), sync.OnceValue(z.findRelaxedBoundaries)
	return z
}

// Edges yields the ends of each edge of the zone's rings.
func (zone Zone) Edges(yield func(a, b geom.Point) bool) {
	for k := -1; k < len(zone.Holes); k++ {
		ring := zone.Outer
		if k >= 0 {
			ring = zone.Holes[k]
		}
		for i, a := range ring {
			if !yield(a, ring[(i+1)%len(ring)]) {
				return
			}
		}
	}
}

// encloses casts a ray from p, and notes the rings that it crosses an odd number of times.
func (o *outline) encloses(p geom.Point) bool {
	odd := make([]int, 0, 8)
	o.tree.Each(geom.Box{Low: p, High: geom.Point{X: math.MaxFloat64, Y: p.Y}}, func(k int) {
		e := &o.edges[k]
		if a, b := e.A, e.B; (a.Y > p.Y) == (b.Y > p.Y) || p.X >= a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			return
		}
		if i := slices.Index(odd, e.ring); i >= 0 {
			odd = slices.Delete(odd, i, i+1)
		} else {
			odd = append(odd, e.ring)
		}
	})
	return len(odd) == 1 && odd[0] == 0
}

// borders reports whether an edge comes within margin of s.
func (o *outline) borders(s Segment, margin float64) bool {
	return o.tree.Any(s.Box().Grown(margin), func(k int) bool { return o.edges[k].within(s, margin) })
}

// containsDeep reports whether all of s lies more than depth inside one zone.
func (z *Zones) containsDeep(s Segment, depth float64) bool {
	return z.zoneTree.Any(geom.Box{Low: s.A, High: s.A}, func(k int) bool {
		return z.outlines[k].encloses(s.A) && !z.outlines[k].borders(s, depth)
	})
}

// Allows reports whether a planner may add a relay at p.
func (z *Zones) Allows(p geom.Point) bool {
	return z == nil || !z.zoneTree.Any(geom.Box{Low: p, High: p}.Grown(z.Clearance), func(k int) bool {
		return z.outlines[k].encloses(p) || z.outlines[k].borders(Segment{p, p}, z.Clearance)
	})
}

// Forbids reports whether the checker is sure to refuse a relay at p.
func (z *Zones) Forbids(p geom.Point) bool { return z.ForbidsAll(geom.Disc{Centre: p}) }

// ForbidsAll reports whether one zone forbids every point of d.
func (z *Zones) ForbidsAll(d geom.Disc) bool {
	return z != nil && z.containsDeep(Segment{d.Centre, d.Centre}, z.Depth+d.Radius)
}

// Nearest returns p if it is allowed, and else the nearest allowed point of a boundary.
// It reports false if it finds none.
func (z *Zones) Nearest(p geom.Point) (geom.Point, bool) {
	if z.Allows(p) {
		return p, true
	}
	boundaries := z.boundaries()
	k, _ := boundaries.tree.Nearest(geom.Box{Low: p, High: p}, func(k int) float64 { return boundaries.all[k].Nearest(p).Dist2(p) })
	if k < 0 {
		return p, false
	}
	s := boundaries.all[k]
	return z.firstAllowed(s.Nearest(p), s.At(0.5)), true
}
