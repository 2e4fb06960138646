package ground

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
)

// segmentIndex is a list of segments with a spatial index.
type segmentIndex struct {
	all  []Segment
	tree *geom.BoxTree
}

func newSegmentIndex(segments []Segment) *segmentIndex {
	boxes := make([]geom.Box, len(segments))
	for k, s := range segments {
		boxes[k] = s.Box()
	}
	return &segmentIndex{segments, geom.NewBoxTree(boxes)}
}

// Boundaries lists the segments of allowed ground that run along the zones' edges.
// Where zones touch or overlap there is none. The slice is the zones' own.
func (z *Zones) Boundaries() []Segment { return z.boundaries().all }

// BoundariesNear calls visit on each boundary that meets d, and on some more.
func (z *Zones) BoundariesNear(d geom.Disc, visit func(Segment)) {
	boundaries := z.boundaries()
	boundaries.tree.Each(geom.BoxOf(d.Centre).Grown(d.Radius), func(k int) { visit(boundaries.all[k]) })
}

// RelaxedBoundaries is what Boundaries is to a bound. It lists the segments of the zones'
// edges that have a point within Depth which the checker may accept, and so the seams
// between zones that touch. The slice is the zones' own.
func (z *Zones) RelaxedBoundaries() []Segment { return z.relaxed() }

func (z *Zones) findBoundaries() *segmentIndex {
	var boundaries []Segment
	z.eachSegment(func(s Segment, heading float64) {
		for _, side := range []float64{-math.Pi / 2, math.Pi / 2} {
			out := geom.Polar(2*z.Clearance, heading+side)
			beside := Segment{s.A.Add(out), s.B.Add(out)}
			if middle := beside.At(0.5); z.Allows(middle) {
				boundaries = append(boundaries, Segment{z.firstAllowed(beside.A, middle), z.firstAllowed(beside.B, middle)})
			}
		}
	})
	return newSegmentIndex(boundaries)
}

// firstAllowed backs off from a point of a boundary toward its allowed middle.
func (z *Zones) firstAllowed(end, middle geom.Point) geom.Point {
	at := end
	for step := 2 * z.Clearance; at != middle && !z.Allows(at); step *= 2 {
		at = end.Toward(middle, step)
	}
	return at
}

// findRelaxedBoundaries drops what is surely too deep inside another zone, and halves a segment
// of which only some is.
func (z *Zones) findRelaxedBoundaries() (relaxed []Segment) {
	deep := func(p geom.Point) bool { return z.containsDeep(Segment{p, p}, 2*z.Depth) }
	var sift func(s Segment, halvings int)
	sift = func(s Segment, halvings int) {
		switch middle := s.At(0.5); {
		case z.containsDeep(s, 2*z.Depth):
		case halvings == 0 || s.A.Dist(s.B) <= z.Depth || !deep(s.A) && !deep(middle) && !deep(s.B):
			relaxed = append(relaxed, s)
		default:
			sift(Segment{s.A, middle}, halvings-1)
			sift(Segment{middle, s.B}, halvings-1)
		}
	}
	z.eachSegment(func(s Segment, _ float64) { sift(s, 30) })
	return relaxed
}

// eachSegment cuts the edges where they meet others, and visits the parts, each with
// the direction of its edge.
func (z *Zones) eachSegment(visit func(s Segment, heading float64)) {
	const margin = 1e-9
	var cuts []float64
	for _, e := range z.edges {
		cuts = append(cuts[:0], 0, 1)
		z.edgeTree.Each(e.Box().Grown(z.Clearance), func(k int) {
			if s, t := e.crossing(z.edges[k].Segment); min(s, 1-s) > margin && min(t, 1-t) > -margin {
				cuts = append(cuts, s)
			}
		})
		slices.Sort(cuts)
		for i := 1; i < len(cuts); i++ {
			visit(Segment{e.At(cuts[i-1]), e.At(cuts[i])}, e.B.Sub(e.A).Angle())
		}
	}
}
