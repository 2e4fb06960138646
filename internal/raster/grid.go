// Package raster reads ground heights from GeoTIFF, SRTM and ESRI ASCII files.
//
// [Read] joins the files into one surface and decodes the part that a scenario needs.
package raster

import (
	"errors"
	"image"
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

// Why a position has no height.
var (
	ErrOff  = errors.New("off the raster")
	ErrVoid = errors.New("on a void of the raster")
)

// Grid is a window of a surface. It is safe for concurrent use.
//
// Cell coordinates are a column (X) and a row (Y). Whole numbers are the centres of
// cells, so the grid reaches from -0.5 to Cols-0.5 and Rows-0.5.
type Grid struct {
	Cols, Rows int
	// Heights has the cells in metres, row by row. A void, or a gap between tiles, is NaN.
	Heights []float32
	// Transform places the grid in the raster's own coordinates.
	Transform Transform
	// Unit is the length on the ground, in metres, of one unit of planar positions. It is 1
	// but for a raster in feet or in Web Mercator, and 1 for positions in degrees.
	Unit float64
	// Warnings name what is doubtful about the files.
	Warnings []string

	frame    frame
	cellSize float64
	tiles    []image.Rectangle // in the grid's cells
	extent   string
}

// ToCell maps a position of the scenario to cell coordinates.
func (g *Grid) ToCell(p geom.Point) geom.Point {
	return g.Transform.invert(g.frame.toRaster(p)).Sub(geom.Point{X: 0.5, Y: 0.5})
}

// FromCell undoes ToCell.
func (g *Grid) FromCell(c geom.Point) geom.Point {
	return g.frame.fromRaster(g.Transform.apply(c.X+0.5, c.Y+0.5))
}

// CellSize is the shorter side of a cell in metres, in the middle of the window's positions.
func (g *Grid) CellSize() float64 { return g.cellSize }

// Extent says what the files cover, in the scenario's coordinates, for a message.
func (g *Grid) Extent() string { return g.extent }

// At interpolates bilinearly between the centres of cells. The outer half of an edge
// cell is level. The result is NaN off the grid, and where a void has any weight.
func (g *Grid) At(col, row float64) float64 {
	lastCol := float64(g.Cols - 1)
	lastRow := float64(g.Rows - 1)
	if !(col >= -0.5 && col <= lastCol+0.5 && row >= -0.5 && row <= lastRow+0.5) {
		return math.NaN()
	}
	x, right := split(min(max(col, 0), lastCol))
	y, down := split(min(max(row, 0), lastRow))
	z := g.alongRow(y*g.Cols+x, right)
	if down > 0 {
		z += down * (g.alongRow((y+1)*g.Cols+x, right) - z)
	}
	return z
}

// split returns the whole and fractional parts of v. Rounding error does not count as
// a fraction, so that the centre of a cell beside a void has a height.
func split(v float64) (whole int, fraction float64) {
	const rounding = 1e-6
	whole = int(v + rounding)
	fraction = v - float64(whole)
	if fraction < rounding {
		return whole, 0
	}
	return whole, fraction
}

func (g *Grid) alongRow(i int, fraction float64) float64 {
	z := float64(g.Heights[i])
	if fraction > 0 {
		z += fraction * (float64(g.Heights[i+1]) - z)
	}
	return z
}

// Height is At for a position of the scenario. The error is ErrOff or ErrVoid.
func (g *Grid) Height(p geom.Point) (float64, error) {
	c := g.ToCell(p)
	z := g.At(c.X, c.Y)
	if !math.IsNaN(z) {
		return z, nil
	}
	for _, tile := range g.tiles {
		if holds(tile, c.Add(geom.Point{X: 0.5, Y: 0.5})) {
			return z, ErrVoid
		}
	}
	return z, ErrOff
}

// holds reports whether p, counted from the corner of the first cell, is in r or on its edge.
func holds(r image.Rectangle, p geom.Point) bool {
	return p.X >= float64(r.Min.X) && p.X <= float64(r.Max.X) && p.Y >= float64(r.Min.Y) && p.Y <= float64(r.Max.Y)
}

// Transform is a geotransform: it maps columns and rows, counted from the outer
// corner of the first cell, to a raster's coordinates.
type Transform struct {
	// Corner is the outer corner of the first cell. Col and Row are the steps to the next column and row.
	Corner, Col, Row geom.Point
}

func northUp(left, top, width, height float64) Transform {
	return Transform{Corner: geom.Point{X: left, Y: top}, Col: geom.Point{X: width}, Row: geom.Point{Y: -height}}
}

func (t Transform) apply(col, row float64) geom.Point {
	return t.Corner.Add(t.Col.Scale(col)).Add(t.Row.Scale(row))
}

func (t Transform) invert(p geom.Point) geom.Point {
	d := p.Sub(t.Corner)
	area := t.Col.Cross(t.Row)
	return geom.Point{X: d.Cross(t.Row) / area, Y: t.Col.Cross(d) / area}
}

// valid is false for cells with no area, and for numbers that are no coordinates.
func (t Transform) valid() bool {
	const largest = 1e12
	return t.Corner.Norm() < largest && t.Col.Norm() < largest && t.Row.Norm() < largest && math.Abs(t.Col.Cross(t.Row)) > 1e-24
}
