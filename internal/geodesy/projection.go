// Package geodesy maps a patch of the WGS 84 ellipsoid to a plane and back.
//
// The map drops each point straight onto the plane that touches the ellipsoid
// at the patch's centre. That never lengthens a distance, so a lower bound from
// the plane holds on the ground; and it shortens none by more than a known
// factor, so a plan made with ranges cut by that factor holds on the ground too.
// Poles and the date line are nothing special to it.
package geodesy

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/relayplan/relayplan/internal/geom"
)

const (
	equatorial    = 6378137.0
	flattening    = 1 / 298.257223563
	polar         = equatorial * (1 - flattening)
	eccentricity2 = flattening * (2 - flattening)
	// sharpest is the least radius of curvature anywhere on the ellipsoid.
	sharpest = polar * polar / equatorial
	radian   = math.Pi / 180

	// MaxRadius is the largest patch, in metres from its centre. At that size
	// the map shortens distances by up to 1.3%.
	MaxRadius = 1e6
)

// Projection is the map for one patch. On the ground, a point's X is its
// longitude and its Y its latitude, in degrees. In the plane they are metres east
// and north of the centre.
type Projection struct {
	centre, east, north, up r3.Vec
	// Radius is the distance in the plane from the centre to the farthest point
	// for which the projection was made.
	Radius float64
}

// New returns the projection for at least one point, or an error if the points
// lie too far apart.
func New(points []geom.Point) (*Projection, error) {
	positions := make([]r3.Vec, len(points))
	for i, p := range points {
		positions[i] = cartesian(p)
	}
	low, high := positions[0], positions[0]
	for _, v := range positions {
		low = r3.Vec{X: min(low.X, v.X), Y: min(low.Y, v.Y), Z: min(low.Z, v.Z)}
		high = r3.Vec{X: max(high.X, v.X), Y: max(high.Y, v.Y), Z: max(high.Z, v.Z)}
	}
	middle := geographic(r3.Scale(0.5, r3.Add(low, high)))
	sinLon, cosLon := math.Sincos(middle.X * radian)
	sinLat, cosLat := math.Sincos(middle.Y * radian)
	p := &Projection{
		centre: cartesian(middle),
		east:   r3.Vec{X: -sinLon, Y: cosLon},
		north:  r3.Vec{X: -sinLat * cosLon, Y: -sinLat * sinLon, Z: cosLat},
		up:     r3.Vec{X: cosLat * cosLon, Y: cosLat * sinLon, Z: sinLat},
	}
	chord := 0.0
	for _, v := range positions {
		chord = max(chord, r3.Norm(r3.Sub(v, p.centre)))
		p.Radius = max(p.Radius, p.flatten(v).Norm())
	}
	if chord > MaxRadius {
		return nil, fmt.Errorf("the positions lie up to %.0f km from their middle, and one flat map is true enough only within %.0f km: "+
			"correct any stray position, or plan each area by itself", chord/1000, MaxRadius/1000)
	}
	return p, nil
}

// Shrink is the least ratio of a distance in the plane to the same distance on
// the ground, between points within Radius of the centre.
func (p *Projection) Shrink() float64 {
	tilt := p.Radius / sharpest // bounds the sine of the ground's slope to the plane
	return math.Sqrt(1 - tilt*tilt)
}

// ToPlane maps a longitude and latitude to the plane.
func (p *Projection) ToPlane(ground geom.Point) geom.Point { return p.flatten(cartesian(ground)) }

func (p *Projection) flatten(v r3.Vec) geom.Point {
	v = r3.Sub(v, p.centre)
	return geom.Point{X: r3.Dot(v, p.east), Y: r3.Dot(v, p.north)}
}

// ToGround is the inverse of ToPlane.
func (p *Projection) ToGround(plane geom.Point) geom.Point {
	offset := r3.Add(r3.Scale(plane.X, p.east), r3.Scale(plane.Y, p.north))
	// Solve for the height h at which centre + offset + h·up is on the ellipsoid.
	form := func(u, v r3.Vec) float64 {
		return (u.X*v.X+u.Y*v.Y)/(equatorial*equatorial) + u.Z*v.Z/(polar*polar)
	}
	above := r3.Add(p.centre, offset)
	a, b, c := form(p.up, p.up), form(above, p.up), form(offset, offset)
	h := -c / (b + math.Sqrt(b*b-a*c))
	return geographic(r3.Add(above, r3.Scale(h, p.up)))
}

func cartesian(ground geom.Point) r3.Vec {
	sinLon, cosLon := math.Sincos(ground.X * radian)
	sinLat, cosLat := math.Sincos(ground.Y * radian)
	n := equatorial / math.Sqrt(1-eccentricity2*sinLat*sinLat)
	return r3.Vec{X: n * cosLat * cosLon, Y: n * cosLat * sinLon, Z: n * (1 - eccentricity2) * sinLat}
}

// geographic gives the point of the ellipsoid on the ray from its centre through v.
func geographic(v r3.Vec) geom.Point {
	return geom.Point{
		X: math.Atan2(v.Y, v.X) / radian,
		Y: math.Atan2(v.Z, (1-eccentricity2)*math.Hypot(v.X, v.Y)) / radian,
	}
}
