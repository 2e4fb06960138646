package raster_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/raster"
)

func pt(x, y float64) geom.Point { return geom.Point{X: x, Y: y} }

func write(t testing.TB, folder, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func contentOf(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func run(t testing.TB, program string, args ...string) {
	t.Helper()
	if out, err := exec.Command(program, args...).CombinedOutput(); err != nil {
		t.Fatalf("%s %q: %v\n%s", program, args, err, out)
	}
}

// translate writes a file with gdal_translate, and returns its path.
func translate(t testing.TB, from, name, options string) string {
	t.Helper()
	to := filepath.Join(t.TempDir(), name)
	run(t, "gdal_translate", append(strings.Fields(options), from, to)...)
	return to
}

func read(t testing.TB, w raster.Window, paths ...string) *raster.Grid {
	t.Helper()
	g, err := raster.Read(t.Context(), paths, w)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// refused returns the error's text, which must name the first file and have all the parts.
func refused(t *testing.T, w raster.Window, paths []string, parts ...string) string {
	t.Helper()
	_, err := raster.Read(t.Context(), paths, w)
	if err == nil {
		t.Fatalf("%q was read, want an error with %q", paths, parts)
	}
	for _, part := range append(parts, paths[0]) {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("the error lacks %q: %v", part, err)
		}
	}
	return err.Error()
}

// asGDALReads returns the first band, with voids for no data.
func asGDALReads(t *testing.T, path string) *raster.Grid {
	t.Helper()
	raw := translate(t, path, "cells.bil", "-of EHdr -b 1 -unscale -ot Float32")
	header := map[string]float64{"NODATA": math.NaN()}
	for line := range strings.Lines(string(contentOf(t, strings.TrimSuffix(raw, "bil")+"hdr"))) {
		var key string
		var value float64
		if _, err := fmt.Sscan(line, &key, &value); err == nil {
			header[key] = value
		}
	}
	width, height := header["XDIM"], header["YDIM"]
	g := &raster.Grid{Cols: int(header["NCOLS"]), Rows: int(header["NROWS"])}
	g.Transform = raster.Transform{Corner: pt(header["ULXMAP"]-width/2, header["ULYMAP"]+height/2), Col: pt(width, 0), Row: pt(0, -height)}
	g.Heights = make([]float32, g.Cols*g.Rows)
	if _, err := binary.Decode(contentOf(t, raw), binary.NativeEndian, g.Heights); err != nil {
		t.Fatal(err)
	}
	for i, z := range g.Heights {
		if z == float32(header["NODATA"]) || z == -32768 {
			g.Heights[i] = float32(math.NaN())
		}
	}
	return g
}

func same(a, b float32) bool { return a == b || (math.IsNaN(float64(a)) && math.IsNaN(float64(b))) }

func sameGrid(t testing.TB, got, want *raster.Grid) {
	t.Helper()
	if got.Cols != want.Cols || got.Rows != want.Rows {
		t.Fatalf("%d by %d cells, want %d by %d", got.Cols, got.Rows, want.Cols, want.Rows)
	}
	a, b := got.Transform, want.Transform
	if !(a.Corner.Dist(b.Corner)+a.Col.Dist(b.Col)+a.Row.Dist(b.Row) < 1e-6*b.Col.Norm()) {
		t.Fatalf("the transform is %v, want %v", a, b)
	}
	partOf(t, got, want)
}

// partOf checks that each cell of a window is that of the whole at the same place.
func partOf(t testing.TB, window, whole *raster.Grid) {
	t.Helper()
	shift := window.Transform.Corner.Sub(whole.Transform.Corner)
	left := int(math.Round(shift.X / whole.Transform.Col.X))
	top := int(math.Round(shift.Y / whole.Transform.Row.Y))
	for i, z := range window.Heights {
		col, row := left+i%window.Cols, top+i/window.Cols
		if want := whole.Heights[row*whole.Cols+col]; !same(z, want) {
			t.Fatalf("column %d, row %d is %v, want %v", col, row, z, want)
		}
	}
}
