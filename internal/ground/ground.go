// Package ground says where in the plane relays may be added.
package ground

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
)

// Site is a place for up to Limit relays, which is math.MaxInt for any number.
type Site struct {
	At    geom.Point
	Limit int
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
	boxes            [][2]geom.Point
}

// NewZones indexes at least one zone.
func NewZones(all []Zone, clearance, depth float64) *Zones {
	z := &Zones{All: all, Clearance: clearance, Depth: depth}
	for _, zone := range all {
		low, high := zone.Outer[0], zone.Outer[0]
		for _, p := range zone.Outer {
			low, high = geom.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, geom.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
		}
		z.boxes = append(z.boxes, [2]geom.Point{low, high})
	}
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

func encloses(ring []geom.Point, p geom.Point) bool {
	inside, a := false, ring[len(ring)-1]
	for _, b := range ring {
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
		a = b
	}
	return inside
}

// deeper reports whether p lies more than depth inside some zone. A negative depth
// reaches outside.
func (z *Zones) deeper(p geom.Point, depth float64) bool {
	if z == nil {
		return false
	}
	for k, zone := range z.All {
		if box := z.boxes[k]; min(p.X-box[0].X, box[1].X-p.X, p.Y-box[0].Y, box[1].Y-p.Y) < depth {
			continue
		}
		inside := encloses(zone.Outer, p) && !slices.ContainsFunc(zone.Holes, func(hole []geom.Point) bool { return encloses(hole, p) })
		onEdge := false
		for a, b := range zone.Edges {
			if onEdge = geom.NearestOnSegment(a, b, p).Dist2(p) <= depth*depth; onEdge {
				break
			}
		}
		if onEdge && depth < 0 || inside && !onEdge {
			return true
		}
	}
	return false
}

// Allows reports whether a planner may add a relay at p.
func (z *Zones) Allows(p geom.Point) bool { return z == nil || !z.deeper(p, -z.Clearance) }

// Forbids reports whether the checker is sure to refuse a relay at p.
func (z *Zones) Forbids(p geom.Point) bool { return z != nil && z.deeper(p, z.Depth) }

// Nearest returns p if it is allowed, and else an allowed point just past the
// nearest edge that has one. It reports false if it finds none.
func (z *Zones) Nearest(p geom.Point) (geom.Point, bool) {
	if z.Allows(p) {
		return p, true
	}
	var exits []geom.Point
	for _, zone := range z.All {
		for a, b := range zone.Edges {
			foot, along := geom.NearestOnSegment(a, b, p), b.Sub(a).Angle()
			exits = append(exits, foot.Add(geom.Polar(2*z.Clearance, along+math.Pi/2)), foot.Add(geom.Polar(2*z.Clearance, along-math.Pi/2)))
		}
	}
	slices.SortFunc(exits, func(a, b geom.Point) int { return cmp.Compare(a.Dist2(p), b.Dist2(p)) })
	if k := slices.IndexFunc(exits, z.Allows); k >= 0 {
		return exits[k], true
	}
	return p, false
}
