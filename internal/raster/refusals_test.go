package raster_test

import (
	"bytes"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/raster"
)

func TestBadFilesAreNamedWithTheCause(t *testing.T) {
	const header = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n"
	with := func(changes tags) []byte { return tiffOf(eightCells(), changes) }
	flipped := deflated(eightCells())
	flipped[len(flipped)-1]++
	for _, c := range []struct {
		cause   string
		content []byte
	}{
		{"empty", nil},
		{"PNG picture", []byte("\x89PNG\r\n")},
		{"JPEG picture", []byte("\xff\xd8\xff\xe0")},
		{"web page", []byte("<!DOCTYPE html>")},
		{"not a GeoTIFF", []byte("x,y\n1,2\n")},
		{"colour picture", with(tags{262: []uint16{2}, 277: []uint16{3}})},
		{"palette", with(tags{262: []uint16{3}})},
		{"hillshade", with(tags{258: []uint16{8}, 339: nil})},
		{"in feet", with(tags{34735: geoKeys(1024, 1, 3072, 32632, 4099, 9002)})},
		{"in feet", with(tags{34735: geoKeys(1024, 1, 3072, 32632, 4096, 6360)})},
		{"in feet", with(tags{42112: `<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">ft</Item></GDALMetadata>`})},
		{"does not say where", with(tags{33922: nil})},
		{"cell size is not valid", with(tags{33550: []float64{0, math.NaN(), 0}})},
		{"compression 34887", with(tags{259: []uint16{34887}})},
		{"truncated", with(tags{279: []uint32{9999}})},
		{"truncated", with(tags{257: []uint32{3}})},
		{"lists 1 blocks", with(tags{278: []uint16{1}})},
		{"checksum", tiffOf(flipped, tags{259: []uint16{8}})},
		{"unpack it first", gzipOf(with(nil))},
		{"holds 2 rasters", zipOf(map[string][]byte{"a.hgt": nil, "b.hgt": nil})},
		{"lacks cellsize", []byte(strings.Replace(header, "cellsize 1", "", 1) + "1 2 3 4")},
		{"truncated: it has 3 of the 2 by 2", []byte(header + "1 2\n3")},
		{"line 8: it has more than", []byte(header + "1 2\n3 4\n5 6\n")},
		{`line 7: "x" is not a number`, []byte(header + "1 2\n3 x\n")},
		{"every cell", []byte(header + "-9999 -9999 -9999 -9999")},
		{"far more text", gzipOf(append([]byte(header+"1"), bytes.Repeat([]byte(" "), 2<<20)...))},
	} {
		t.Run(c.cause, func(t *testing.T) {
			text := refused(t, raster.Window{}, []string{write(t, t.TempDir(), "bad", c.content)})
			if _, cause, _ := strings.Cut(text, "bad: "); !strings.Contains(cause, c.cause) {
				t.Errorf("got %s", text)
			}
		})
	}
	refused(t, raster.Window{}, []string{t.TempDir()}, "not a regular file")
}

func TestFeetThatOnlyTheAuxiliaryFileDeclares(t *testing.T) {
	path := filepath.Join(t.TempDir(), "feet.tif")
	run(t, "gdal_translate", "-a_srs", "+proj=tmerc +lon_0=10 +datum=WGS84 +vunits=ft", hillsTile(t, 0, 0, 2, 2, level(1000)), path)
	_, command, _ := strings.Cut(refused(t, raster.Window{}, []string{path}, "heights are in feet"), "\n")
	run(t, "sh", "-c", command)
	g := read(t, raster.Window{}, filepath.Join(filepath.Dir(path), "feet-metres.tif"))
	if math.Abs(float64(g.Heights[0])-304.8) > 0.001 || g.Unit != 1 {
		t.Errorf("after %s the height is %v, and the unit %v", command, g.Heights[0], g.Unit)
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	folder := t.TempDir()
	grid := raster.ASCII(0, 0, 1, 3, 3, level(1))
	tiff := tiffOf(eightCells(), nil)
	for _, whole := range [][]byte{tiff[:len(tiff)-4], gzipOf(grid), grid[:len(grid)-1]} {
		for size := len(whole) - 1; size > 0; size -= 3 {
			refused(t, raster.Window{}, []string{write(t, folder, "cut", whole[:size])})
		}
	}
}

func TestImplausibleHeightsAreAWarning(t *testing.T) {
	for z, want := range map[float64]string{14000: "feet", -500: "lower than any land", 8848: "", -430: ""} {
		warnings := strings.Join(read(t, raster.Window{}, hillsTile(t, 0, 0, 2, 2, level(z))).Warnings, "\n")
		if !strings.Contains(warnings, want) || (want == "") != (warnings == "") {
			t.Errorf("%v m: got %q, want %q", z, warnings, want)
		}
	}
}

func TestTheWrongPlace(t *testing.T) {
	paths := []string{write(t, t.TempDir(), "a.tif", tiffOf(eightCells(), nil))}
	at := func(x, y float64, degrees bool) raster.Window {
		return raster.Window{Points: []geom.Point{pt(x, y)}, Degrees: degrees}
	}
	refused(t, at(-113, 43, true), paths, "latitude 47.9968 to 47.9973, longitude 9.0000 to 9.0016", "latitude 43.0000 to 43.0000, longitude -113.0000")
	refused(t, at(47.997, 9.001, true), paths, "swapped")
	refused(t, at(-9.001, 47.997, true), paths, "west is negative")
	refused(t, at(bottom-1, left+1, false), paths, "x 500000 to 500120, y 5315940 to 5316000", "swapped")
}

func TestLimitsHoldBeforeAnythingIsUnpacked(t *testing.T) {
	folder := t.TempDir()
	huge := []string{write(t, folder, "huge.tif", tiffOf(deflated(make([]byte, 1<<20)), tags{256: []uint32{100_000}, 257: []uint32{100_000}, 259: []uint16{8}}))}
	text := []string{write(t, folder, "huge.asc", []byte("ncols 100000 nrows 100000 xllcorner 0 yllcorner 0 cellsize 1 1 2 3"))}
	// One block unpacks to far more than its eight cells.
	bomb := write(t, folder, "bomb.tif", tiffOf(deflated(make([]byte, 16<<20)), tags{259: []uint16{8}}))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	refused(t, raster.Window{}, huge, "100000 by 100000 cells", "150 million", "gdalwarp")
	refused(t, raster.Window{Points: []geom.Point{pt(left, bottom)}}, huge, "must be unpacked", "TILED=YES")
	refused(t, raster.Window{Points: []geom.Point{pt(5, 5)}}, text, "must be unpacked")
	read(t, raster.Window{}, bomb)
	runtime.ReadMemStats(&after)
	if taken := after.TotalAlloc - before.TotalAlloc; taken > 4<<20 {
		t.Errorf("%d bytes were allocated", taken)
	}
}

func TestThePrintedCommandSettlesIt(t *testing.T) {
	const name = `-it's $(a) "b";.tif`
	level := little(slices.Repeat([]int16{1000}, 8))
	degrees := raster.Window{Points: []geom.Point{pt(9.0008, 47.997)}, Degrees: true}
	for _, c := range []struct {
		cause  string
		change tags
		w      raster.Window
		want   float64
	}{
		{"EPSG:3035", tags{33922: []float64{2, 1, 0, 4246393, 2765328, 0}, 34735: geoKeys(1024, 1, 3072, 3035)}, degrees, 1000},
		{"names no coordinate system", tags{34735: nil}, degrees, 1000},
		{
			"positions are planar",
			tags{33550: []float64{0.001, 0.001, 0}, 33922: []float64{2, 1, 0, 9, 48, 0}, 34735: geoKeys(1024, 2, 2048, 4326)},
			raster.Window{Points: []geom.Point{pt(500000, 5316300)}}, 1000,
		},
		{"in feet", tags{34735: geoKeys(1024, 1, 3072, 32632, 4096, 8228, 4099, 9002)}, degrees, 304.8},
		{"in feet", tags{42112: `<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">ft</Item>` +
			`<Item name="SCALE" sample="0" role="scale">0.5</Item><Item name="OFFSET" sample="0" role="offset">1500</Item></GDALMetadata>`}, degrees, 609.6},
	} {
		t.Run(c.cause, func(t *testing.T) {
			t.Chdir(t.TempDir())
			write(t, ".", name, tiffOf(level, c.change))
			_, command, _ := strings.Cut(refused(t, c.w, []string{name}, c.cause), "\n")
			run(t, "sh", "-c", command)
			made, _ := filepath.Glob("*;-*.tif")
			if z, err := read(t, c.w, made...).Height(c.w.Points[0]); !(math.Abs(z-c.want) < 0.001) {
				t.Errorf("after %s the height is %v (%v), want %v", command, z, err, c.want)
			}
		})
	}
}
