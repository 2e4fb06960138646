package terrain

import (
	"image"
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

// looks is the most columns, and rows, that are read of a box before climbing.
const looks = 24

// bestOf returns the allowed places of a box in the plane: its highest cell, and the one that stands
// out most from its surroundings, which is a knoll or a ridge. Without a raster it is the box's middle.
// summit is the highest cell.
func (s *Scout) bestOf(box geom.Box, place func(geom.Point) (geom.Point, bool)) (places []geom.Point, summit geom.Point) {
	g := s.Grid
	if g == nil {
		if at, allowed := place(box.Low.Add(box.High).Scale(0.5)); allowed {
			places = append(places, at)
		}
		return places, summit
	}
	edge := func(v float64, most int) int { return int(math.Ceil(max(0, min(float64(most), v)))) }
	cells := image.Rect(edge(box.Low.X, g.Cols), edge(box.Low.Y, g.Rows), edge(box.High.X, g.Cols), edge(box.High.Y, g.Rows))
	// Paths from the outer cells miss the quick evaluation.
	if min(g.Cols, g.Rows) > looks {
		cells = cells.Intersect(image.Rect(1, 1, g.Cols-1, g.Rows-1))
	}
	height := func(x, y int) float32 {
		return g.Heights[max(0, min(g.Rows-1, y))*g.Cols+max(0, min(g.Cols-1, x))]
	}
	// This is the topographic position index, from four cells.
	radius := max(2, max(cells.Dx(), cells.Dy())/4)
	prominence := func(x, y int) float32 {
		return 4*height(x, y) - height(x-radius, y) - height(x+radius, y) - height(x, y-radius) - height(x, y+radius)
	}
	allowed := func(cell geom.Point) bool {
		_, ok := place(cell)
		return ok
	}
	for _, score := range []func(x, y int) float32{prominence, height} {
		cell, found := peak(cells, score, func(geom.Point) bool { return true })
		if found && !allowed(cell) {
			cell, found = peak(cells, score, allowed)
		}
		if found {
			at, _ := place(cell)
			places = append(places, at)
			summit = cell
		}
	}
	return places, summit
}

// peak finds an allowed cell with a high score: the best of a coarse scan, improved by climbing.
// Among equals it takes the one nearest the middle, so that level ground gets an even grid.
func peak(cells image.Rectangle, score func(x, y int) float32, allowed func(geom.Point) bool) (cell geom.Point, found bool) {
	top := float32(math.Inf(-1))
	middle := geom.Point{X: float64(cells.Min.X+cells.Max.X-1) / 2, Y: float64(cells.Min.Y+cells.Max.Y-1) / 2}
	scan := func(area image.Rectangle, stride int) {
		for y := area.Min.Y; y < area.Max.Y; y += stride {
			for x := area.Min.X; x < area.Max.X; x += stride {
				at := geom.Point{X: float64(x), Y: float64(y)}
				value := score(x, y)
				if (value > top || value == top && at.Dist2(middle) < cell.Dist2(middle)) && allowed(at) {
					top = value
					cell = at
					found = true
				}
			}
		}
	}
	stride := max(cells.Dx(), cells.Dy())/looks + 1
	scan(cells, stride)
	for found && stride > 1 {
		x, y := int(cell.X), int(cell.Y)
		around := image.Rect(x-stride, y-stride, x+stride+1, y+stride+1)
		stride = (stride + 3) / 4
		scan(around.Intersect(cells), stride)
	}
	return cell, found
}
