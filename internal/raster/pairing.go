package raster

import (
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geodesy"
	"github.com/relayplan/relayplan/internal/geom"
)

// frame maps between the scenario's coordinates and a raster's.
type frame struct {
	degrees bool
	system  system
	// meridian is a longitude in a geographic raster, which may count past 180°.
	meridian float64
}

func (f frame) toRaster(p geom.Point) geom.Point {
	switch {
	case !f.degrees:
		return p
	case f.system.kind == geographic:
		return geom.Point{X: p.X - 360*math.Round((p.X-f.meridian)/360), Y: p.Y}
	default:
		return geodesy.UTM(f.system.zone, f.system.south).Forward(p)
	}
}

func (f frame) fromRaster(p geom.Point) geom.Point {
	switch {
	case !f.degrees:
		return p
	case f.system.kind == geographic:
		return geom.Point{X: math.Remainder(p.X, 360), Y: p.Y}
	default:
		return geodesy.UTM(f.system.zone, f.system.south).Inverse(p)
	}
}

// pair fails unless the positions can be placed on the raster.
func (m *mosaic) pair(w Window) error {
	s, first := m.system, m.tiles[0]
	switch {
	case w.Degrees && s.kind == unnamed:
		return fmt.Errorf("it names no coordinate system, and the positions are in degrees; put its .prj file beside it, "+
			"or name its system after -s_srs (here, the positions' UTM zone):\n  %s", m.warpFor(w))
	case w.Degrees && !s.takesDegrees:
		return fmt.Errorf("it is in %s, and positions in degrees need a raster in degrees or UTM, on WGS 84 or a datum close to it; convert it:\n  %s",
			s.name, m.warpFor(w))
	case !w.Degrees && s.kind == geographic:
		cells := image.Rect(0, 0, first.cols, first.rows)
		if slices.ContainsFunc(w.Points, func(p geom.Point) bool { return holds(cells, first.transform.invert(p)) }) {
			return fmt.Errorf("it is in degrees, and the positions are planar, though they look like degrees; give them as latitude and longitude, "+
				"or convert the raster to their system (here, its UTM zone):\n  %s", m.warpFor(w))
		}
		return fmt.Errorf("it is in degrees, and the positions are planar; convert it to their system (here, its UTM zone):\n  %s", m.warpFor(w))
	}
	return nil
}

// fitsDegrees reports whether a file that names no system can be taken to be in degrees.
func (s *source) fitsDegrees() bool {
	const coarsest = 0.1
	c := s.centre()
	return s.transform.Col.Norm() < coarsest && math.Abs(c.X) <= 360 && math.Abs(c.Y) <= 90
}

func (s *source) centre() geom.Point { return s.transform.apply(float64(s.cols)/2, float64(s.rows)/2) }

// utmCode is the EPSG code of the UTM zone on WGS 84 that holds p.
func utmCode(p geom.Point) int {
	zone := min(int((math.Remainder(p.X, 360)+180)/6)+1, 60)
	if p.Y < 0 {
		return 32700 + zone
	}
	return 32600 + zone
}
