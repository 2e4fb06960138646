package raster_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/raster"
)

// readsOrRefuses checks that a file gives an error with its name, or a sound grid that a window agrees with.
func readsOrRefuses(t *testing.T, path string) {
	t.Helper()
	if raster.Work(path) > 2e6 {
		return // Files within the limits can still be too slow to fuzz.
	}
	for _, degrees := range []bool{false, true} {
		g, err := raster.Read(t.Context(), []string{path}, raster.Window{Degrees: degrees})
		if err != nil {
			if !strings.Contains(err.Error(), path) {
				t.Fatalf("the error names no file: %v", err)
			}
			continue
		}
		if len(g.Heights) != g.Cols*g.Rows || !(g.CellSize() > 0) || math.IsInf(g.CellSize(), 0) {
			t.Fatalf("%d heights for %d by %d cells of %v m", len(g.Heights), g.Cols, g.Rows, g.CellSize())
		}
		p := g.FromCell(pt(float64(g.Cols/2), float64(g.Rows/2)))
		window, err := raster.Read(t.Context(), []string{path}, raster.Window{Points: []geom.Point{p}, Degrees: degrees})
		// Only cells that are large beside their coordinates can be told apart.
		if err == nil && g.Transform.Col.Y == 0 && g.Transform.Row.X == 0 &&
			min(g.Transform.Col.Norm(), g.Transform.Row.Norm()) > 1e-9*g.Transform.Corner.Norm() {
			partOf(t, window, g)
		}
	}
}

func FuzzGeoTIFF(f *testing.F) {
	f.Add(tiffOf(eightCells(), tags{42113: "3", 42112: `<a><Item role="scale">2</Item></a>`}))
	f.Add(tiffOf(deflated(eightCells()), tags{259: []uint16{8}, 317: []uint16{2}, 34735: geoKeys(1024, 1, 2048, 4326, 3074, 16032)}))
	f.Add(tiffOf([]byte{0xf1, 1}, tags{259: []uint16{32773}, 322: []uint16{4}, 323: []uint16{2}, 324: []uint32{8}, 325: []uint32{2}}))
	small := write(f, f.TempDir(), "a.asc", raster.ASCII(left, bottom, cell, 9, 9, hills))
	f.Add(contentOf(f, translate(f, small, "a.tif", "-ot Float32 -co COMPRESS=ZSTD -co PREDICTOR=3 -co BIGTIFF=YES -a_srs EPSG:2227")))
	f.Add(contentOf(f, translate(f, small, "a.tif", "-co COMPRESS=LZW -co ENDIANNESS=BIG -co BLOCKYSIZE=2")))
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, content []byte) { readsOrRefuses(t, write(t, folder, "a.tif", content)) })
}

func FuzzASCII(f *testing.F) {
	grid := raster.ASCII(left, bottom, cell, 7, 6, hills)
	f.Add(grid, "Projection UTM\nZone 32\nDatum WGS84")
	f.Add(gzipOf(grid), `PROJCS["a",GEOGCS["b",DATUM["WGS_1984"]],PROJECTION["Transverse_Mercator"],PARAMETER["scale_factor",0.9996],UNIT["m",1]]`)
	f.Add([]byte("NCOLS 2 NROWS 1 XLLCENTER 9 YLLCENTER 48 DX 0,01 DY 0,02 nan 1e2"), "")
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, content []byte, prj string) {
		write(t, folder, "a.prj", []byte(prj))
		readsOrRefuses(t, write(t, folder, "a.asc", content))
	})
}

func FuzzHGT(f *testing.F) {
	f.Add(gzipOf(make([]byte, 2*1201*1201)), uint8(44), uint8(72))
	f.Add(zipOf(map[string][]byte{"N44W072.hgt": {1, 2}}), uint8(90), uint8(181))
	f.Fuzz(func(t *testing.T, content []byte, north, west uint8) {
		readsOrRefuses(t, write(t, t.TempDir(), fmt.Sprintf("N%02dW%03d.hgt", north, west), content))
	})
}
