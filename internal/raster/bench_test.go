package raster_test

import (
	"encoding/binary"
	"math"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/raster"
)

// BenchmarkRead reads a tile of 1", and a window of it that is 10 km a side.
func BenchmarkRead(b *testing.B) {
	const side = 3601
	tile := make([]byte, 0, 2*side*side)
	for i := range side * side {
		z := 1000 + 400*math.Sin(float64(i%side)/70)*math.Cos(float64(i/side)/90) + float64(i*i%7)
		tile = binary.BigEndian.AppendUint16(tile, uint16(z))
	}
	hgt := write(b, b.TempDir(), "N44W072.hgt", tile)
	for _, file := range [][2]string{
		{"hgt", hgt},
		{"geotiff", translate(b, hgt, "a.tif", "-ot Float32 -co TILED=YES -co COMPRESS=DEFLATE -co PREDICTOR=3")},
	} {
		for _, part := range []struct {
			name   string
			points []geom.Point
		}{{"whole", nil}, {"window", []geom.Point{pt(-71.5, 44.5)}}} {
			b.Run(file[0]+"/"+part.name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					read(b, raster.Window{Points: part.points, Degrees: true, Margin: 5000}, file[1])
				}
			})
		}
	}
}
