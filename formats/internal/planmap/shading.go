package planmap

import (
	"image"
	"image/color"
	"math"

	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/raster"
)

// A heightField has an altitude or NaN for each pixel, from the top left.
type heightField struct {
	cols, rows int
	z          []float32
	// metres is a pixel's side, and stride the pixels to either side over which slopes are taken.
	metres float64
	stride int
}

// sample projects only the ends of short runs of pixels, since projecting is slow.
func (m *Map) sample(grid *raster.Grid, box orb.Bound, cols, rows int) *heightField {
	const run = 64
	f := &heightField{cols: cols, rows: rows, z: make([]float32, cols*rows)}
	cellAt := func(col, row int) geom.Point {
		return grid.ToCell(m.toScenario(geom.Point{
			X: box.Left() + (box.Right()-box.Left())*(float64(col)+0.5)/float64(cols),
			Y: box.Top() - (box.Top()-box.Bottom())*(float64(row)+0.5)/float64(rows),
		}))
	}
	for row := range rows {
		from := cellAt(0, row)
		for start := 0; start < cols; start += run {
			to := cellAt(start+run, row)
			step := to.Sub(from).Scale(1.0 / run)
			for k := range min(run, cols-start) {
				f.z[row*cols+start+k] = float32(grid.At(from.X+float64(k)*step.X, from.Y+float64(k)*step.Y))
			}
			from = to
		}
	}
	return f
}

func (f *heightField) extremes() (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, z := range f.z {
		if !math.IsNaN(float64(z)) {
			low, high = min(low, float64(z)), max(high, float64(z))
		}
	}
	return low, high
}

// slope is the rise in metres over a pixel to the east and one to the north. It is zero beside a void.
func (f *heightField) slope(col, row int) (east, north float64) {
	left, right := max(col-f.stride, 0), min(col+f.stride, f.cols-1)
	top, bottom := max(row-f.stride, 0), min(row+f.stride, f.rows-1)
	east = float64(f.z[row*f.cols+right]-f.z[row*f.cols+left]) / float64(right-left)
	north = float64(f.z[top*f.cols+col]-f.z[bottom*f.cols+col]) / float64(bottom-top)
	if math.IsNaN(east + north) {
		return 0, 0
	}
	return east, north
}

// The tints of the lowest and the highest ground are pale, so that every mark shows on them.
const (
	LowGround  Colour = 0xe4ecdc
	HighGround Colour = 0xf3e6d0
)

func (f *heightField) shade(r *Relief) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, f.cols, f.rows))
	// Gentle ground is exaggerated, so that its shape shows too.
	steepen := min(max(0.15*f.metres*float64(max(f.cols, f.rows))/max(r.High-r.Low, 1), 1), 6) / f.metres
	for i, height := range f.z {
		col, row, z := i%f.cols, i/f.cols, float64(height)
		if math.IsNaN(z) {
			img.Set(col, row, Ground)
			continue
		}
		east, north := f.slope(col, row)
		rise := math.Sqrt(east*east + north*north)
		lit := (1 + steepen*(east-north)/math.Sqrt2) / math.Sqrt(1+steepen*steepen*rise*rise)
		light := 0.78 + 0.2*max(lit, -0.3)
		if r.Interval > 0 && rise > 0 {
			// Contours lie a hair below their round altitudes, or a plateau at one would be a blot.
			level := z/r.Interval + 0.013
			pixelsOff := r.Interval * math.Abs(level-math.Round(level)) / rise
			light *= 1 - 0.16*max(0, 1-pixelsOff)
		}
		share := (z - r.Low) / max(r.High-r.Low, 1)
		channel := func(shift int) uint8 {
			low, high := float64(LowGround>>shift&0xff), float64(HighGround>>shift&0xff)
			return uint8(min(255, light*(low+share*(high-low))))
		}
		img.SetRGBA(col, row, color.RGBA{channel(16), channel(8), channel(0), 0xff})
	}
	return img
}
