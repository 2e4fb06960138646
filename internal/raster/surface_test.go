package raster_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/raster"
)

func TestHeightsBetweenCentresOnVoidsAndOff(t *testing.T) {
	text := "ncols 3 nrows 2 xllcorner 0 yllcorner 0 cellsize 10\n10 20 -9999\n30 80 50\n"
	g := read(t, raster.Window{}, write(t, t.TempDir(), "a.asc", []byte(text)))
	for _, c := range []struct {
		x, y, z float64
		err     error
	}{
		{5, 15, 10, nil}, {10, 10, 35, nil}, {7.5, 5, 42.5, nil}, {0, 20, 10, nil}, {30, 0, 50, nil}, {15, 15, 20, nil}, {20, 5, 65, nil},
		{16, 15, 0, raster.ErrVoid}, {30, 20, 0, raster.ErrVoid}, {-0.1, 5, 0, raster.ErrOff}, {5, 20.1, 0, raster.ErrOff}, {math.NaN(), 5, 0, raster.ErrOff},
	} {
		z, err := g.Height(pt(c.x, c.y))
		if !errors.Is(err, c.err) || (err == nil && z != c.z) {
			t.Errorf("%v, %v: got %v, %v, want %v, %v", c.x, c.y, z, err, c.z, c.err)
		}
	}
}

func hillsTile(t *testing.T, col, row, width, height int, ground func(x, y float64) float64) string {
	t.Helper()
	return write(t, t.TempDir(), "tile.asc", raster.ASCII(left+float64(col*cell), bottom+float64(row*cell), cell, width, height, ground))
}

func TestTilesAreOneSurface(t *testing.T) {
	whole := read(t, raster.Window{}, hillsFile(t))
	tiles := []string{hillsTile(t, 25, 15, 28, 22, hills), hillsTile(t, 0, 0, 25, 37, hills), hillsTile(t, 22, 0, 31, 16, hills)}
	sameGrid(t, read(t, raster.Window{}, tiles...), whole)
	windowsAgree(t, whole, tiles...)
	if _, err := read(t, raster.Window{}, tiles[:2]...).Height(pt(left+40*cell, bottom+cell)); !errors.Is(err, raster.ErrOff) {
		t.Errorf("in a missing tile: %v", err)
	}
	patched := read(t, raster.Window{}, hillsFile(t), hillsTile(t, 20, 20, 1, 1, level(99)))
	if z, err := patched.Height(pt(left+20.5*cell, bottom+20.5*cell)); z != 99 {
		t.Errorf("a later tile did not fill a void: %v, %v", z, err)
	}
}

func TestTilesThatDisagree(t *testing.T) {
	first := hillsTile(t, 0, 0, 10, 10, level(100))
	other := func(content []byte) []string { return []string{first, write(t, t.TempDir(), "other", content)} }
	refused(t, raster.Window{}, other(raster.ASCII(left+270, bottom, cell, 5, 5, level(328))), "other", "5 of the 5 cells", "228 m")
	refused(t, raster.Window{}, other(raster.ASCII(left+310, bottom, cell, 5, 5, level(100))), "out of line by 0.33", "gdalwarp")
	refused(t, raster.Window{}, other(raster.ASCII(left+300, bottom, 10, 5, 5, level(100))), "30 by 30, and 10 by 10", "gdalwarp")
	zones := other(tiffOf(eightCells(), tags{34735: geoKeys(1024, 1, 3072, 32633)}))
	zones[0] = write(t, t.TempDir(), "a.tif", tiffOf(eightCells(), nil))
	refused(t, raster.Window{}, zones, "EPSG:32632", "EPSG:32633", "gdalwarp")
	g := read(t, raster.Window{}, first, hillsTile(t, 9, 0, 2, 5, func(_, y float64) float64 { return 100 + max(0, bottom+cell-y) }))
	if len(g.Warnings) != 1 || !strings.Contains(g.Warnings[0], "1 of the 5 cells") || g.Heights[9*g.Cols+9] != 100 {
		t.Errorf("warnings %q, and the cell is %v", g.Warnings, g.Heights[9*g.Cols+9])
	}
}

func TestDegreesOnUTMAgreeWithGDAL(t *testing.T) {
	for code, p := range map[uint16]geom.Point{
		32760: pt(-179.5, -16.5), 3718: pt(-118.2, 34.1), 25833: pt(5.3, 60.4), 7855: pt(144.96, -37.81),
	} {
		cmd := exec.Command("gdaltransform", "-s_srs", "EPSG:4326", "-t_srs", fmt.Sprint("EPSG:", code))
		cmd.Stdin = strings.NewReader(fmt.Sprintln(p.X, p.Y))
		out, err := cmd.Output()
		var x, y float64
		if _, scanErr := fmt.Sscan(string(out), &x, &y); err != nil || scanErr != nil {
			t.Fatal(err, scanErr)
		}
		file := tiffOf(eightCells(), tags{33922: []float64{2.5, 1.5, 0, x, y, 0}, 34735: geoKeys(1024, 1, 3072, code)})
		g := read(t, raster.Window{Points: []geom.Point{p}, Degrees: true}, write(t, t.TempDir(), "a.tif", file))
		// GDAL may shift the other datums by a metre or two.
		slack := 2.0
		if code == 32760 {
			slack = 0.001
		}
		if off := g.ToCell(p).Dist(pt(2, 1)) * cell; !(off < slack) || g.FromCell(g.ToCell(p)).Dist(p) > 1e-8 {
			t.Errorf("EPSG:%d: %v m from GDAL, and back at %v", code, off, g.FromCell(g.ToCell(p)))
		}
	}
}

func TestPRJBesideAGrid(t *testing.T) {
	w := raster.Window{Points: []geom.Point{pt(9, 48)}, Degrees: true}
	byGDAL := translate(t, hillsFile(t), "a.asc", "-a_srs EPSG:25832")
	esri := contentOf(t, strings.TrimSuffix(byGDAL, "asc")+"prj")
	folder := t.TempDir()
	write(t, folder, "old.PRJ", []byte("Projection UTM\r\nZone 32\r\nDatum WGS84\r\nZunits NO\r\nUnits METERS\r\n"))
	for _, path := range []string{
		byGDAL, write(t, folder, "old.asc", contentOf(t, byGDAL)),
		write(t, folder, "a.zip", zipOf(map[string][]byte{"b.asc": contentOf(t, byGDAL), "b.prj": esri})),
	} {
		g := read(t, w, path)
		if c := g.ToCell(pt(9, 48)); g.Transform.Corner.Add(pt(c.X+0.5, -c.Y-0.5).Scale(cell)).Dist(pt(500000, 5316300.224)) > 0.01 {
			t.Errorf("%s: 48° N, 9° E is at cell %v", path, c)
		}
	}
	write(t, folder, "old.PRJ", []byte(strings.ReplaceAll(string(esri), "D_ETRS_1989", "D_European_1950")))
	refused(t, w, []string{folder + "/old.asc"}, "gdalwarp")
	write(t, folder, "old.PRJ", append(esri, `,VERTCS["NAVD_1988",VDATUM["x"],UNIT["Foot_US",0.3048006096012192]]`...))
	_, command, _ := strings.Cut(refused(t, w, []string{folder + "/old.asc"}, "feet"), "\n")
	run(t, "sh", "-c", command)
	if z := read(t, raster.Window{Degrees: true}, folder+"/old-metres.tif").Heights[cols-1]; math.Abs(float64(z)-7*0.3048) > 1e-4 {
		t.Errorf("after %s, 7 ft are %v m", command, z)
	}
	inDegrees := read(t, w, write(t, folder, "degrees.asc", raster.ASCII(8.99, 47.99, 0.001, 20, 20, level(5))))
	if z, err := inDegrees.Height(pt(9, 48)); z != 5 {
		t.Errorf("a grid in degrees with no .prj: %v, %v", z, err)
	}
}

func TestPlanarUnitsThatAreNotMetres(t *testing.T) {
	mercator := tiffOf(eightCells(), tags{33922: []float64{2, 1, 0, 0, 8399737.89, 0}, 34735: geoKeys(1024, 1, 3072, 3857)}) // at 60° N
	for path, want := range map[string]float64{
		translate(t, hillsFile(t), "feet.tif", "-a_srs EPSG:2227"):          1200.0 / 3937,
		translate(t, hillsFile(t), "compound.tif", "-a_srs EPSG:2222+5703"): 0.3048,
		write(t, t.TempDir(), "mercator.tif", mercator):                     0.5,
	} {
		g := read(t, raster.Window{}, path)
		if math.Abs(g.Unit-want) > 1e-8 || math.Abs(g.CellSize()-cell*want) > 1e-6 || len(g.Warnings) != 1 {
			t.Errorf("%s: unit %v, want %v; cell size %v; warnings %q", path, g.Unit, want, g.CellSize(), g.Warnings)
		}
	}
}

func TestReadStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := raster.Read(ctx, []string{hillsFile(t)}, raster.Window{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
