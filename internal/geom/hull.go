package geom

import (
	"cmp"
	"math"
	"slices"
)

// Hull is a convex polygon, anticlockwise. It may be one point or a segment.
type Hull []Point

// NewHull returns the convex hull of at least one point, by Andrew's monotone chain.
func NewHull(points []Point) Hull {
	points = slices.Clone(points)
	slices.SortFunc(points, func(p, q Point) int { return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y)) })
	points = slices.Compact(points)
	if len(points) < 3 {
		return points
	}
	var h Hull
	for range 2 { // the lower chain, then the upper
		start := len(h)
		for _, p := range points {
			for n := len(h); n >= start+2 && h[n-1].Sub(h[n-2]).Cross(p.Sub(h[n-2])) <= 0; n-- {
				h = h[:n-1]
			}
			h = append(h, p)
		}
		h = h[:len(h)-1]
		slices.Reverse(points)
	}
	return h
}

// Clamp returns the point of the hull nearest to p. Clamping two points never
// moves them apart.
func (h Hull) Clamp(p Point) Point {
	inside := len(h) >= 3
	best, nearest := h[0], math.Inf(1)
	for k, a := range h {
		b := h[(k+1)%len(h)]
		if b.Sub(a).Cross(p.Sub(a)) < 0 {
			inside = false
		}
		if q := NearestOnSegment(a, b, p); q.Dist2(p) < nearest {
			best, nearest = q, q.Dist2(p)
		}
	}
	if inside {
		return p
	}
	return best
}

// NearestOnSegment returns the point between a and b that is nearest to p.
func NearestOnSegment(a, b, p Point) Point {
	v := b.Sub(a)
	along, length2 := p.Sub(a).Dot(v), v.Dot(v)
	switch {
	case along <= 0:
		return a
	case along >= length2:
		return b
	}
	return a.Add(v.Scale(along / length2))
}
