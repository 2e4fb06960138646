package ground

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

// Segment is a line segment, or a point if its ends are the same.
type Segment struct{ A, B geom.Point }

// Closest returns the points of two segments that are nearest each other, if they do not cross.
func (s Segment) Closest(t Segment) (p, q geom.Point) {
	p, q = s.A, geom.NearestOnSegment(t.A, t.B, s.A)
	for _, pair := range [][2]geom.Point{
		{s.B, geom.NearestOnSegment(t.A, t.B, s.B)},
		{geom.NearestOnSegment(s.A, s.B, t.A), t.A},
		{geom.NearestOnSegment(s.A, s.B, t.B), t.B},
	} {
		if pair[0].Dist2(pair[1]) < p.Dist2(q) {
			p, q = pair[0], pair[1]
		}
	}
	return p, q
}

// At is the point at a share of the way from A to B.
func (s Segment) At(share float64) geom.Point { return s.A.Add(s.B.Sub(s.A).Scale(share)) }

// Nearest is the point of s nearest to p.
func (s Segment) Nearest(p geom.Point) geom.Point { return geom.NearestOnSegment(s.A, s.B, p) }

// Box is the least box that holds s.
func (s Segment) Box() geom.Box { return geom.BoxOf(s.A, s.B) }

// Inside gives the shares of the way from A to B between which d holds s, if it holds any of it.
func (s Segment) Inside(d geom.Disc) (from, to float64, ok bool) {
	v, w := s.B.Sub(s.A), d.Centre.Sub(s.A)
	length := v.Norm()
	if length == 0 {
		return 0, 1, d.Holds(s.A, 0)
	}
	along, across := w.Dot(v)/length, math.Abs(w.Cross(v))/length
	if across > d.Radius {
		return 0, 0, false
	}
	half := math.Sqrt((d.Radius - across) * (d.Radius + across))
	from, to = max(0, (along-half)/length), min(1, (along+half)/length)
	return from, to, from <= to
}

// crossing gives the shares of s and t at which their lines meet. They are not finite
// for parallel lines.
func (s Segment) crossing(t Segment) (onS, onT float64) {
	u, v, w := s.B.Sub(s.A), t.B.Sub(t.A), t.A.Sub(s.A)
	return w.Cross(v) / u.Cross(v), w.Cross(u) / u.Cross(v)
}

// within reports whether s and t come within margin of each other.
func (s Segment) within(t Segment, margin float64) bool {
	if t.A == t.B {
		return s.Nearest(t.A).Dist2(t.A) <= margin*margin
	}
	a, b := s.crossing(t)
	p, q := s.Closest(t)
	return min(a, b) >= 0 && max(a, b) <= 1 || p.Dist2(q) <= margin*margin
}
