package ground

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
)

// Segment is a straight stretch, or a point if its ends are the same.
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

// Shores lists the stretches of allowed ground that run along the zones' edges.
// Where zones touch or overlap there is none.
func (z *Zones) Shores() []Segment {
	var edges, shores []Segment
	for _, zone := range z.All {
		for a, b := range zone.Edges {
			edges = append(edges, Segment{a, b})
		}
	}
	for k, cuts := range crossings(edges) {
		e := edges[k]
		along := e.B.Sub(e.A)
		slices.Sort(cuts)
		for _, side := range []float64{-math.Pi / 2, math.Pi / 2} {
			from := e.A.Add(geom.Polar(2*z.Clearance, along.Angle()+side))
			for i := 1; i < len(cuts); i++ {
				a, b := from.Add(along.Scale(cuts[i-1])), from.Add(along.Scale(cuts[i]))
				if middle := a.Add(b).Scale(0.5); z.Allows(middle) {
					shores = append(shores, Segment{z.firstAllowed(a, middle), z.firstAllowed(b, middle)})
				}
			}
		}
	}
	return shores
}

// firstAllowed backs off from the end of a shore toward its allowed middle.
func (z *Zones) firstAllowed(end, middle geom.Point) geom.Point {
	at := end
	for step := 2 * z.Clearance; !z.Allows(at); step *= 2 {
		at = end.Toward(middle, step)
	}
	return at
}

// crossings lists, for each edge, the shares of its length at which it ends or meets another.
func crossings(edges []Segment) [][]float64 {
	cuts, order := make([][]float64, len(edges)), make([]int, len(edges))
	for k := range edges {
		cuts[k], order[k] = []float64{0, 1}, k
	}
	left := func(k int) float64 { return min(edges[k].A.X, edges[k].B.X) }
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(left(i), left(j)) })
	for n, i := range order {
		e := edges[i]
		for _, j := range order[n+1:] {
			if left(j) > max(e.A.X, e.B.X) {
				break
			}
			u, v, w := e.B.Sub(e.A), edges[j].B.Sub(edges[j].A), edges[j].A.Sub(e.A)
			const margin = 1e-9
			if s, t := w.Cross(v)/u.Cross(v), w.Cross(u)/u.Cross(v); min(s, t) > -margin && max(s, t) < 1+margin {
				if min(s, 1-s) > margin {
					cuts[i] = append(cuts[i], s)
				}
				if min(t, 1-t) > margin {
					cuts[j] = append(cuts[j], t)
				}
			}
		}
	}
	return cuts
}
