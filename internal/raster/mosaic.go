package raster

import (
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
)

// mosaic is a set of files on the lattice of the first.
type mosaic struct {
	tiles   []*tile
	lattice Transform
	bounds  image.Rectangle
	system  system
	frame   frame
}

type tile struct {
	*source
	cells image.Rectangle // on the lattice
}

// join pairs the files with the positions, and places them on one lattice.
func join(sources []*source, w Window) (*mosaic, error) {
	m := &mosaic{system: sources[0].system}
	for _, s := range sources {
		m.tiles = append(m.tiles, &tile{source: s})
		if m.system.kind == unnamed {
			m.system = s.system
		}
	}
	first := sources[0]
	if w.Degrees && m.system.kind == unnamed && first.fitsDegrees() {
		m.system = fromEPSG(epsgWGS84, geographic)
	}
	m.frame = frame{degrees: w.Degrees, system: m.system, meridian: first.centre().X}
	if err := m.pair(w); err != nil {
		return nil, fmt.Errorf("%s: %w", m.names(), err)
	}
	m.lattice = first.transform
	for _, t := range m.tiles {
		cause := m.place(t)
		if cause != "" {
			return nil, fmt.Errorf("%s and %s are not tiles of one surface: %s; join them:\n  %s", first.path, t.path, cause, m.warpFor(w))
		}
		m.bounds = m.bounds.Union(t.cells)
	}
	return m, nil
}

// place sets the tile's cells, or says why it does not fit.
func (m *mosaic) place(t *tile) string {
	const (
		slack    = 0.02 // of a cell, for corners that were written with few digits
		farthest = 1 << 29
	)
	if t.system.kind != unnamed && !t.system.matches(m.system) {
		return fmt.Sprintf("one is in %s and the other in %s", m.system.name, t.system.name)
	}
	own := t.transform
	if m.system.kind == geographic {
		own.Corner.X -= 360 * math.Round((t.centre().X-m.frame.meridian)/360)
	}
	corner := m.lattice.invert(own.Corner)
	cols, rows := float64(t.cols), float64(t.rows)
	across := m.lattice.invert(own.apply(cols, 0)).Sub(corner)
	down := m.lattice.invert(own.apply(0, rows)).Sub(corner)
	if !(across.Dist(geom.Point{X: cols}) <= slack && down.Dist(geom.Point{Y: rows}) <= slack) {
		return fmt.Sprintf("their cells differ in size or direction (%.6g by %.6g, and %.6g by %.6g)",
			m.lattice.Col.Norm(), m.lattice.Row.Norm(), own.Col.Norm(), own.Row.Norm())
	}
	whole := geom.Point{X: math.Round(corner.X), Y: math.Round(corner.Y)}
	if !(whole.Norm() < farthest) {
		return "they lie too far apart"
	}
	if corner.Dist(whole) > slack {
		return fmt.Sprintf("their cells are out of line by %.2f of a cell", corner.Dist(whole))
	}
	t.cells = image.Rect(0, 0, t.cols, t.rows).Add(image.Pt(int(whole.X), int(whole.Y)))
	return ""
}

func (m *mosaic) toLattice(p geom.Point) geom.Point { return m.lattice.invert(m.frame.toRaster(p)) }

func (m *mosaic) holdsAny(points []geom.Point) bool {
	return slices.ContainsFunc(points, func(p geom.Point) bool {
		c := m.toLattice(p)
		return slices.ContainsFunc(m.tiles, func(t *tile) bool { return holds(t.cells, c) })
	})
}

// corners returns those of r in the raster's coordinates.
func (t Transform) corners(r image.Rectangle) []geom.Point {
	left, right := float64(r.Min.X), float64(r.Max.X)
	top, bottom := float64(r.Min.Y), float64(r.Max.Y)
	return []geom.Point{t.apply(left, top), t.apply(right, top), t.apply(left, bottom), t.apply(right, bottom)}
}

func (m *mosaic) extent() string {
	corners := m.lattice.corners(m.bounds)
	if m.system.kind != geographic {
		for i, c := range corners {
			corners[i] = m.frame.fromRaster(c)
		}
	}
	return describe(geom.BoxOf(corners...), m.frame.degrees)
}

func describe(b geom.Box, degrees bool) string {
	if degrees {
		return fmt.Sprintf("latitude %.4f to %.4f, longitude %.4f to %.4f", b.Low.Y, b.High.Y, b.Low.X, b.High.X)
	}
	return fmt.Sprintf("x %s to %s, y %s to %s", number(b.Low.X), number(b.High.X), number(b.Low.Y), number(b.High.Y))
}

// wrongPlace is the error for positions that all miss the tiles.
func (m *mosaic) wrongPlace(w Window) error {
	wouldFit := func(change func(geom.Point) geom.Point) bool {
		changed := make([]geom.Point, len(w.Points))
		for i, p := range w.Points {
			changed[i] = change(p)
		}
		return m.holdsAny(changed)
	}
	swap := func(p geom.Point) geom.Point { return geom.Point{X: p.Y, Y: p.X} }
	hint := ""
	switch {
	case w.Degrees && wouldFit(swap):
		hint = "; latitude and longitude seem to be swapped"
	case wouldFit(swap):
		hint = "; x and y seem to be swapped"
	case w.Degrees && wouldFit(func(p geom.Point) geom.Point { return geom.Point{X: -p.X, Y: p.Y} }):
		hint = "; the longitudes seem to have the wrong sign (west is negative)"
	case w.Degrees && wouldFit(func(p geom.Point) geom.Point { return geom.Point{X: p.X, Y: -p.Y} }):
		hint = "; the latitudes seem to have the wrong sign (south is negative)"
	case !w.Degrees && m.system.unit != 1 && wouldFit(func(p geom.Point) geom.Point { return p.Scale(1 / m.system.unit) }):
		hint = fmt.Sprintf("; the positions seem to be in metres, and the raster's unit is %.4g m", m.system.unit)
	case !w.Degrees:
		hint = "; planar positions must be in the raster's own coordinates"
	}
	return fmt.Errorf("no position is on the terrain: it covers %s, and the positions %s%s", m.extent(), describe(geom.BoxOf(w.Points...), w.Degrees), hint)
}
