// Package cells cuts the plane into ring sectors around the base station. Two
// cells are linked if any two of their points are in range, so every plan is
// also a plan on the cells, and the best plan on the cells is a lower bound.
package cells

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

// Sector is the closed set of points from Inner to Outer away from the origin,
// in the directions From to To, which lie in [−π, π].
type Sector struct {
	Inner, Outer float64
	From, To     float64
	// from and to are unit vectors at half those angles.
	from, to geom.Point
}

// NewSector returns the sector with the given edges.
func NewSector(inner, outer, from, to float64) Sector {
	return Sector{inner, outer, from, to, geom.Polar(1, from/2), geom.Polar(1, to/2)}
}

// At is the sector that holds one point alone.
func At(p geom.Point) Sector { return NewSector(p.Norm(), p.Norm(), p.Angle(), p.Angle()) }

// Centre is the point in the middle of the sector.
func (s *Sector) Centre() geom.Point { return geom.Polar((s.Inner+s.Outer)/2, (s.From+s.To)/2) }

// Width is the length of the sector's outer arc.
func (s *Sector) Width() float64 { return (s.To - s.From) * s.Outer }

// Size is the greater of the sector's width and thickness.
func (s *Sector) Size() float64 { return max(s.Width(), s.Outer-s.Inner) }

// Halves cuts the sector in two across its greater extent.
func (s *Sector) Halves() (a, b Sector) {
	a, b = *s, *s
	if s.Width() < s.Outer-s.Inner {
		a.Outer = (s.Inner + s.Outer) / 2
		b.Inner = a.Outer
		return a, b
	}
	a.To = (s.From + s.To) / 2
	a.to = geom.Polar(1, a.To/2)
	b.From, b.from = a.To, a.to
	return a, b
}

// Holds reports whether t is a part of s.
func (s *Sector) Holds(t *Sector) bool {
	return s.Inner <= t.Inner && t.Outer <= s.Outer && s.From <= t.From && t.To <= s.To
}

// haversine is sin²(δ/2) for the least angle δ between directions of s and t.
func (s *Sector) haversine(t *Sector) float64 {
	if s.From <= t.To && t.From <= s.To {
		return 0
	}
	a, b := s.to.Cross(t.from), t.to.Cross(s.from)
	return min(a*a, b*b)
}

// Within reports whether some point of s is at most reach from some point of t.
func (s *Sector) Within(t *Sector, reach float64) bool {
	if s.Inner-t.Outer > reach || t.Inner-s.Outer > reach {
		return false
	}
	// Moving both points toward the origin in proportion brings them closer, so
	// one of the nearest two lies on an inner arc.
	h := s.haversine(t)
	return t.nearest2(s.Inner, h) <= reach*reach || s.nearest2(t.Inner, h) <= reach*reach
}

// nearest2 is the squared distance to an edge of s from a point at the given
// radius, whose direction differs from the edge's by the haversine h.
func (s *Sector) nearest2(radius, h float64) float64 {
	r := radius * (1 - 2*h)
	if r < s.Inner {
		r = s.Inner
	} else if r > s.Outer {
		r = s.Outer
	}
	return (r-radius)*(r-radius) + 4*r*radius*h
}

// extent is how far the sector reaches in the direction of a unit point.
func (s *Sector) extent(direction *Sector) float64 {
	cosine := 1 - 2*s.haversine(direction)
	return math.Max(cosine*s.Inner, cosine*s.Outer)
}
