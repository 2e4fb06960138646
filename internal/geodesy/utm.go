package geodesy

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
)

// TransverseMercator is a transverse Mercator grid, such as a UTM zone. It uses
// Krüger's series to the fourth order in the third flattening, which is good to
// a millimetre within 30° of the central meridian.
type TransverseMercator struct {
	// SemiMajor, in metres, and Flattening give the ellipsoid.
	SemiMajor, Flattening float64
	// Origin is the central meridian (X) and the latitude of origin (Y), in degrees.
	Origin geom.Point
	// Scale holds on the central meridian.
	Scale float64
	// FalseOrigin is the easting and northing of Origin, in metres.
	FalseOrigin geom.Point
}

// UTM returns the grid of a zone, from 1 to 60, on WGS 84.
func UTM(zone int, south bool) TransverseMercator {
	t := TransverseMercator{
		SemiMajor: equatorial, Flattening: flattening, Scale: 0.9996,
		Origin: geom.Point{X: float64(6*zone - 183)}, FalseOrigin: geom.Point{X: 500e3},
	}
	if south {
		t.FalseOrigin.Y = 10000e3
	}
	return t
}

// Forward maps a longitude (X) and latitude (Y) in degrees to an easting and northing in metres.
func (t TransverseMercator) Forward(p geom.Point) geom.Point {
	z := t.project(p.Y, p.X-t.Origin.X) - t.project(t.Origin.Y, 0)
	return geom.Point{X: t.FalseOrigin.X + t.radius()*imag(z), Y: t.FalseOrigin.Y + t.radius()*real(z)}
}

// Inverse undoes Forward. The longitude is between -180 and 180.
func (t TransverseMercator) Inverse(p geom.Point) geom.Point {
	n := t.thirdFlattening()
	z := complex((p.Y-t.FalseOrigin.Y)/t.radius(), (p.X-t.FalseOrigin.X)/t.radius()) + t.project(t.Origin.Y, 0)
	z -= sineSeries(z, [4]float64{
		n * (1.0/2 + n*(-2.0/3+n*(37.0/96-n/360))),
		n * n * (1.0/48 + n*(1.0/15-n*437/1440)),
		n * n * n * (17.0/480 - n*37/840),
		n * n * n * n * 4397 / 161280,
	})
	north, east := real(z), imag(z)
	conformal := math.Atan2(math.Sin(north), math.Hypot(math.Sinh(east), math.Cos(north)))
	lat := conformal + real(sineSeries(complex(conformal, 0), [4]float64{
		n * (2 + n*(-2.0/3+n*(-2+n*116/45))),
		n * n * (7.0/3 + n*(-8.0/5-n*227/45)),
		n * n * n * (56.0/15 - n*136/35),
		n * n * n * n * 4279 / 630,
	}))
	lon := t.Origin.X + math.Atan2(math.Sinh(east), math.Cos(north))/radian
	return geom.Point{X: math.Remainder(lon, 360), Y: lat / radian}
}

// project returns northing + i·easting from the equator and the central meridian, in units of radius.
func (t TransverseMercator) project(lat, lon float64) complex128 {
	n, e := t.thirdFlattening(), math.Sqrt(t.Flattening*(2-t.Flattening))
	tanConformal := math.Sinh(math.Asinh(math.Tan(lat*radian)) - e*math.Atanh(e*math.Sin(lat*radian)))
	sinLon, cosLon := math.Sincos(lon * radian)
	z := complex(math.Atan2(tanConformal, cosLon), math.Asinh(sinLon/math.Hypot(tanConformal, cosLon)))
	return z + sineSeries(z, [4]float64{
		n * (1.0/2 + n*(-2.0/3+n*(5.0/16+n*41/180))),
		n * n * (13.0/48 + n*(-3.0/5+n*557/1440)),
		n * n * n * (61.0/240 - n*103/140),
		n * n * n * n * 49561 / 161280,
	})
}

func (t TransverseMercator) thirdFlattening() float64 { return t.Flattening / (2 - t.Flattening) }

// radius is the rectifying radius times the scale.
func (t TransverseMercator) radius() float64 {
	n := t.thirdFlattening()
	return t.Scale * t.SemiMajor / (1 + n) * (1 + n*n/4 + n*n*n*n/64)
}

// sineSeries sums c[k]·sin(2(k+1)z) by Clenshaw's recurrence.
func sineSeries(z complex128, c [4]float64) complex128 {
	twiceCos := 2 * cmplx.Cos(2*z)
	var sum, previous complex128
	for _, coefficient := range slices.Backward(c[:]) {
		sum, previous = complex(coefficient, 0)+twiceCos*sum-previous, sum
	}
	return sum * cmplx.Sin(2*z)
}
