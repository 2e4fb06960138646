package planmap

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/jpeg"
	"math"

	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/raster"
	"github.com/relayplan/relayplan/internal/terrain"
)

// Relief is a picture of the ground: tinted by altitude, lit from the north-west, with contours.
type Relief struct {
	Image *image.RGBA
	// Box is what it covers of the map.
	Box orb.Bound
	// Low and High are the altitudes in it, and Interval that between contours or zero, in metres.
	Low, High, Interval float64
}

// Legend gives the altitudes and the contour interval.
func (r *Relief) Legend() string {
	if r.Interval == 0 {
		return "Level ground at " + Amount(math.Round(r.Low)) + " m"
	}
	return "Ground from " + Amount(math.Round(r.Low)) + " to " + Amount(math.Round(r.High)) + " m, contours every " + Amount(r.Interval) + " m"
}

// DataURL holds the picture as a JPEG, which is a fifth the size of a PNG.
func (r *Relief) DataURL() string {
	var file bytes.Buffer
	_ = jpeg.Encode(&file, r.Image, &jpeg.Options{Quality: 85}) // It fails only on a side of 65,536 pixels.
	return "data:image/jpeg;base64," + base64.StdEncoding.EncodeToString(file.Bytes())
}

// HasRelief reports whether the plan stands on a raster.
func (m *Map) HasRelief() bool { return m.Rule.Terrain() != nil && m.Rule.Terrain().Grid != nil }

// Relief draws the part of a box of the map that the rasters cover, in about so many pixels at
// most. It is nil if there is no such part.
func (m *Map) Relief(box orb.Bound, pixels float64) *Relief {
	if !m.HasRelief() {
		return nil
	}
	grid := m.gridFor(box)
	box = m.covered(grid, box)
	across, up := box.Right()-box.Left(), box.Top()-box.Bottom()
	if !(across > 0 && up > 0) {
		return nil
	}
	// Beyond so many pixels to a cell there is nothing more to see.
	const mostPerCell, longestSide = 32, 4096
	cell := grid.CellSize() / grid.Unit
	pixel := max(math.Sqrt(across*up/pixels), cell/mostPerCell, max(across, up)/longestSide)
	field := m.sample(grid, box, int(across/pixel)+2, int(up/pixel)+2)
	field.metres = pixel * grid.Unit
	field.stride = max(1, int(math.Round(cell/pixel/2)))
	r := &Relief{Box: box}
	r.Low, r.High = field.extremes()
	if r.Low > r.High {
		return nil
	}
	if r.High-r.Low >= 1 {
		const fewestContours = 8
		r.Interval = RoundDown((r.High - r.Low) / fewestContours)
	}
	r.Image = field.shade(r)
	return r
}

// gridFor reads a wider window if the box reaches past the one that the links needed.
func (m *Map) gridFor(box orb.Bound) *raster.Grid {
	rule := m.Rule.Terrain()
	window := raster.Window{Degrees: m.Plan.Scenario.Geographic, Margin: 2 * rule.Grid.CellSize()}
	spanned := true
	for _, corner := range box.ToRing() {
		at := m.toScenario(geom.Point{X: corner.X(), Y: corner.Y()})
		spanned = spanned && rule.Spans(at)
		window.Points = append(window.Points, at)
	}
	cell := rule.Grid.CellSize() / rule.Grid.Unit
	const mostCells = 16e6
	if spanned || (box.Right()-box.Left())*(box.Top()-box.Bottom()) > mostCells*cell*cell {
		return rule.Grid
	}
	window.Points = append(window.Points, rule.Grid.FromCell(geom.Point{X: float64(rule.Grid.Cols / 2), Y: float64(rule.Grid.Rows / 2)}))
	var paths, sums []string
	for _, file := range m.resolved.Propagation.Terrain {
		paths = append(paths, file.Path)
		sums = append(sums, file.SHA256)
	}
	wider, err := terrain.Load(paths, sums, window)
	if err != nil {
		return rule.Grid
	}
	return wider
}

// covered cuts a box down to the grid.
func (m *Map) covered(grid *raster.Grid, box orb.Bound) orb.Bound {
	var corners orb.MultiPoint
	for _, col := range []int{0, grid.Cols} {
		for _, row := range []int{0, grid.Rows} {
			at := m.toMap(grid.FromCell(geom.Point{X: float64(col) - 0.5, Y: float64(row) - 0.5}))
			corners = append(corners, orb.Point{at.X, at.Y})
		}
	}
	held := corners.Bound()
	return orb.Bound{
		Min: orb.Point{max(box.Left(), held.Left()), max(box.Bottom(), held.Bottom())},
		Max: orb.Point{min(box.Right(), held.Right()), min(box.Top(), held.Top())},
	}
}
