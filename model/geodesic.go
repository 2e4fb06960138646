package model

import "math"

// The WGS 84 ellipsoid, and a degree in radians.
const (
	equatorial = 6378137.0
	flattening = 1 / 298.257223563
	polar      = equatorial * (1 - flattening)
	radian     = math.Pi / 180
)

// Distance is the length of the shortest way from p to q: a straight line, or
// in a geographic scenario metres along the WGS 84 ellipsoid.
func (s *Scenario) Distance(p, q Point) float64 {
	if s.Geographic {
		return geodesic(p, q)
	}
	return math.Hypot(p.X-q.X, p.Y-q.Y)
}

// geodesic solves the inverse problem by Vincenty's iteration (Survey Review
// 23, 1975). It is good to well under a millimetre, except between nearly
// opposite points of the globe, where it is only approximate.
func geodesic(p, q Point) float64 {
	reduced := func(lat float64) (sin, cos float64) {
		sin, cos = math.Sincos(lat * radian)
		sin *= 1 - flattening
		norm := math.Sqrt(sin*sin + cos*cos)
		return sin / norm, cos / norm
	}
	sinP, cosP := reduced(p.Y)
	sinQ, cosQ := reduced(q.Y)
	onGround := math.Remainder(q.X-p.X, 360) * radian

	var sinArc, cosArc, arc, cosAzimuth2, cosMid float64
	onSphere := onGround
	for range 100 {
		sin, cos := math.Sincos(onSphere)
		sinArc = math.Hypot(cosQ*sin, cosP*sinQ-sinP*cosQ*cos)
		cosArc = sinP*sinQ + cosP*cosQ*cos
		arc = math.Atan2(sinArc, cosArc)
		if sinArc == 0 {
			return polar * arc
		}
		sinAzimuth := cosP * cosQ * sin / sinArc
		cosAzimuth2, cosMid = 1-sinAzimuth*sinAzimuth, 0
		if cosAzimuth2 > 0 {
			cosMid = cosArc - 2*sinP*sinQ/cosAzimuth2
		}
		c := flattening / 16 * cosAzimuth2 * (4 + flattening*(4-3*cosAzimuth2))
		next := onGround + (1-c)*flattening*sinAzimuth*(arc+c*sinArc*(cosMid+c*cosArc*(2*cosMid*cosMid-1)))
		if math.Abs(next-onSphere) <= 1e-12*math.Abs(next) {
			break
		}
		onSphere = next
	}

	// The series A and B, in Vincenty's shorter form of 1976.
	root := math.Sqrt(1 + cosAzimuth2*(equatorial*equatorial/(polar*polar)-1))
	k := (root - 1) / (root + 1)
	a, b := (1+k*k/4)/(1-k), k*(1-3*k*k/8)
	mid2 := cosMid * cosMid
	shortfall := b * sinArc * (cosMid + b/4*(cosArc*(2*mid2-1)-b/6*cosMid*(4*sinArc*sinArc-3)*(4*mid2-3)))
	return polar * a * (arc - shortfall)
}
