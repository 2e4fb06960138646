package model

import (
	"iter"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/relayplan/relayplan/internal/geom"
)

// endIndex finds the ends near a point. It is not safe for concurrent use.
type endIndex struct {
	// flatten maps a position to a plane, and lengthens no distance.
	flatten func(Point) geom.Point
	points  []geom.Point
	// slack covers the fixed length by which a hop on the ellipsoid may be too long.
	slack float64
	// grids has an index for each order of magnitude of the radii asked for.
	grids map[int]*geom.Grid
}

func newEndIndex(s *Scenario, ends []End) *endIndex {
	x := &endIndex{flatten: func(p Point) geom.Point { return geom.Point(p) }, points: make([]geom.Point, len(ends)), grids: map[int]*geom.Grid{}}
	if s.Geographic && len(ends) > 0 {
		x.flatten = orthographic(ends[0].At)
		x.slack = 2e-6
	}
	for i, end := range ends {
		x.points[i] = x.flatten(end.At)
	}
	return x
}

// near yields every end that Check takes to be within a radius, which may be +Inf, and perhaps a few more.
func (x *endIndex) near(at Point, radius float64) iter.Seq[int] {
	p := x.flatten(at)
	radius = min(radius, 4*largest)*(1+2e-6) + x.slack + 1e-15*max(math.Abs(p.X), math.Abs(p.Y))
	scale := math.Ilogb(max(radius, smallest)) >> 1
	if x.grids[scale] == nil {
		x.grids[scale] = geom.NewGrid(max(radius, smallest), x.points)
	}
	return x.grids[scale].Near(p, radius)
}

// orthographic projects the WGS 84 ellipsoid onto its tangent plane at a point, in metres.
func orthographic(centre Point) func(Point) geom.Point {
	sinLon, cosLon := math.Sincos(centre.X * radian)
	sinLat, cosLat := math.Sincos(centre.Y * radian)
	east := r3.Vec{X: -sinLon, Y: cosLon}
	north := r3.Vec{X: -sinLat * cosLon, Y: -sinLat * sinLon, Z: cosLat}
	return func(p Point) geom.Point {
		const squash = (1 - flattening) * (1 - flattening)
		sinLon, cosLon := math.Sincos(p.X * radian)
		sinLat, cosLat := math.Sincos(p.Y * radian)
		normal := equatorial / math.Sqrt(1-(1-squash)*sinLat*sinLat)
		v := r3.Scale(normal, r3.Vec{X: cosLat * cosLon, Y: cosLat * sinLon, Z: squash * sinLat})
		return geom.Point{X: r3.Dot(v, east), Y: r3.Dot(v, north)}
	}
}
