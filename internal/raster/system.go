package raster

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
)

const (
	epsgWGS84 = 4326
	// Lengths in metres.
	foot, surveyFoot = 0.3048, 1200.0 / 3937
	// The WGS 84 ellipsoid.
	equatorialRadius, eccentricitySquared = 6378137, 6.69437999014e-3
)

type systemKind int

const (
	unnamed systemKind = iota
	geographic
	projected
)

// system is what matters here of a coordinate reference system.
type system struct {
	kind systemKind
	name string
	code int // in the EPSG registry, or 0
	// wkt is the well-known text of the horizontal system, if the file came with one.
	wkt string
	// unit is the length in metres of a unit that is not an angle.
	unit float64
	// takesDegrees is set for degrees and UTM on a datum within about 2 m of WGS 84.
	takesDegrees bool
	zone         int // of UTM, or 0
	south        bool
	// mercator is set for a Mercator projection that is true to scale on the equator.
	mercator bool
}

var noSystem = system{name: "no named system", unit: 1}

// nearWGS84 has geographic systems on datums that were fixed to the ITRF: WGS 84 with and without
// heights, NAD83, ETRS89, GDA, SIRGAS, JGD and their national realisations.
var nearWGS84 = []int{
	epsgWGS84, 4979, 4269, 4152, 4617, 4759, 6318, 6319, 4258, 4937, 4283, 7844, 4167, 4674, 4170,
	4612, 6668, 4490, 4171, 4619, 6706, 4148, 4737, 4755, 6365,
}

// utmCodes has runs of EPSG codes for consecutive UTM zones on such datums.
var utmCodes = []struct {
	code, first, last int
	south             bool
}{
	{32601, 1, 60, false}, {32701, 1, 60, true}, // WGS 84
	{26901, 1, 23, false}, {3708, 1, 19, false}, {3740, 10, 19, false}, {6330, 1, 19, false}, // NAD83, NSRS2007, HARN, 2011
	{3154, 7, 10, false}, {2955, 11, 13, false}, {3158, 14, 16, false}, {2958, 17, 21, false}, {3761, 22, 22, false}, // NAD83(CSRS)
	{25828, 28, 37, false}, {3040, 28, 37, false}, {3067, 35, 35, false}, {3006, 33, 33, false}, {7791, 32, 34, false}, // ETRS89
	{28348, 48, 58, true}, {7846, 46, 59, true}, {2133, 58, 60, true}, // GDA94, GDA2020, NZGD2000
	{31965, 11, 22, false}, {31977, 17, 25, true}, {6366, 11, 16, false}, // SIRGAS 2000, Mexico ITRF2008
	{3097, 51, 55, false}, {6688, 51, 55, false}, // JGD2000, JGD2011
}

// fromEPSG returns the system of a code. A projected one is taken to be in metres.
func fromEPSG(code int, kind systemKind) system {
	s := system{kind: kind, name: epsg(code), code: code, unit: 1}
	if kind == geographic {
		s.takesDegrees = slices.Contains(nearWGS84, code)
		return s
	}
	s.mercator = slices.Contains([]int{3857, 3785, 3395}, code)
	for _, run := range utmCodes {
		zone := run.first + code - run.code
		if zone >= run.first && zone <= run.last {
			s.takesDegrees = true
			s.zone = zone
			s.south = run.south
		}
	}
	return s
}

// matches reports whether coordinates mean the same in both systems.
func (s system) matches(t system) bool {
	if s.takesDegrees || t.takesDegrees {
		return s.takesDegrees == t.takesDegrees && s.zone == t.zone && s.south == t.south
	}
	return s.kind == t.kind && s.name == t.name && s.unit == t.unit
}

// metresAt returns the lengths on the ground of one unit of X and one of Y.
func (s system) metresAt(p geom.Point) geom.Point {
	const radian = math.Pi / 180
	switch {
	case s.kind == geographic:
		sin, cos := math.Sincos(p.Y * radian)
		if math.Abs(p.Y) > 90 {
			return geom.Point{}
		}
		w := 1 - eccentricitySquared*sin*sin
		return geom.Point{X: cos, Y: (1 - eccentricitySquared) / w}.Scale(equatorialRadius * radian / math.Sqrt(w))
	case s.mercator:
		scale := s.unit / math.Cosh(p.Y*s.unit/equatorialRadius)
		return geom.Point{X: scale, Y: scale}
	default:
		return geom.Point{X: s.unit, Y: s.unit}
	}
}
