// Package geom is plane geometry: points, discs and a spatial index.
package geom

import "math"

// Point is a position or a displacement in the plane.
type Point struct {
	X, Y float64
}

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p − q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Scale returns k·p.
func (p Point) Scale(k float64) Point { return Point{k * p.X, k * p.Y} }

// Dot returns the inner product of p and q.
func (p Point) Dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

// Cross is positive when q lies anticlockwise of p.
func (p Point) Cross(q Point) float64 { return p.X*q.Y - p.Y*q.X }

// Norm is the distance from the origin.
func (p Point) Norm() float64 { return math.Sqrt(p.Dot(p)) }

// Angle is the direction from the origin, in (−π, π].
func (p Point) Angle() float64 { return math.Atan2(p.Y, p.X) }

// Dist2 is the squared distance from p to q.
func (p Point) Dist2(q Point) float64 {
	dx, dy := p.X-q.X, p.Y-q.Y
	return dx*dx + dy*dy
}

// Dist is the distance from p to q.
func (p Point) Dist(q Point) float64 { return math.Sqrt(p.Dist2(q)) }

// Toward is the point step along the way from p to q, or q if that is nearer.
func (p Point) Toward(q Point, step float64) Point {
	d := p.Dist(q)
	if d <= step {
		return q
	}
	return p.Add(q.Sub(p).Scale(step / d))
}

// Polar is the point at the given distance and direction from the origin.
func Polar(radius, angle float64) Point {
	sin, cos := math.Sincos(angle)
	return Point{radius * cos, radius * sin}
}
