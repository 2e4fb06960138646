package raster_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/raster"
)

var nan = float32(math.NaN())

func TestGDALsEncodingsGiveTheSameCells(t *testing.T) {
	const tiled = " TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16"
	from := hillsFile(t)
	want := read(t, raster.Window{}, from)
	for _, c := range []struct{ options, creation string }{
		{"-ot Int16", "ENDIANNESS=BIG BLOCKYSIZE=5"},
		{"-ot Int16 -b 1 -b 1", "COMPRESS=LZW PREDICTOR=2 ENDIANNESS=BIG" + tiled},
		{"-ot UInt16 -a_nodata 0 -scale 0 1 100 110 -a_scale 0.1 -a_offset -10", "COMPRESS=PACKBITS BLOCKYSIZE=7"},
		{"-ot Byte -a_nodata 0 -scale 0 1 2 4 -a_scale 0.5 -a_offset -1", "COMPRESS=DEFLATE PREDICTOR=2"},
		{"-ot Int32 -mo AREA_OR_POINT=Point -a_srs EPSG:32632", "COMPRESS=ZSTD PREDICTOR=2 BIGTIFF=YES" + tiled},
		{"-ot UInt32 -a_nodata 0 -scale 0 1 1 2 -a_offset -1", "BIGTIFF=YES ENDIANNESS=BIG" + tiled},
		{"-ot Int64 -b 1 -b 1", "COMPRESS=DEFLATE INTERLEAVE=BAND BLOCKYSIZE=8"},
		{"-ot Float32 -b 1 -b 1", "COMPRESS=DEFLATE PREDICTOR=3" + tiled},
		{"-ot Float32 -a_nodata -9992", "NBITS=16 COMPRESS=ZSTD TILED=YES"}, // -9999 in 16 bits
		{"-ot Float64", "COMPRESS=LZW PREDICTOR=3 BLOCKYSIZE=37"},
	} {
		t.Run(c.options+" "+c.creation, func(t *testing.T) {
			path := translate(t, from, "hills.tif", c.options+" -co "+strings.ReplaceAll(c.creation, " ", " -co "))
			sameGrid(t, read(t, raster.Window{}, path), want)
			windowsAgree(t, want, path)
		})
	}
}

// windowsAgree reads random windows of the hills.
func windowsAgree(t *testing.T, whole *raster.Grid, paths ...string) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	for range 8 {
		p := pt(left+random.Float64()*cols*cell, bottom+random.Float64()*rows*cell)
		margin := 300 * random.Float64()
		g := read(t, raster.Window{Points: []geom.Point{p}, Margin: margin}, paths...)
		partOf(t, g, whole)
		if g.Cols > 26 || g.Rows > 26 {
			t.Errorf("a margin of %.0f m took %d by %d cells", margin, g.Cols, g.Rows)
		}
		for _, q := range []geom.Point{p.Add(pt(margin, margin)), p.Sub(pt(margin, margin))} {
			got, gotErr := g.Height(q)
			want, wantErr := whole.Height(q)
			if math.Abs(got-want) > 1e-6 || (gotErr == nil) != (wantErr == nil) {
				t.Errorf("at %v the window has %v (%v), and the whole %v (%v)", q, got, gotErr, want, wantErr)
			}
		}
	}
}

func TestSparseBlocksAreAsGDALReadsThem(t *testing.T) {
	for _, noData := range []string{"-9999", "none"} {
		path := translate(t, hillsFile(t), "sparse.tif",
			"-srcwin -40 0 93 37 -ot Int16 -co SPARSE_OK=YES -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -a_nodata "+noData)
		if size := len(contentOf(t, path)); size > 93*48*2 {
			t.Fatalf("%d bytes: no block was left out", size)
		}
		g, want := read(t, raster.Window{}, path), asGDALReads(t, path)
		for i, z := range want.Heights {
			if z == -9999 {
				want.Heights[i] = nan
			}
		}
		sameGrid(t, g, want)
	}
}

func TestVoidsDeclaredOrNot(t *testing.T) {
	strip := little([]float32{-32768, -9999, -math.MaxFloat32, nan, 65535, -1.1, -430, 0})
	file := tiffOf(strip, tags{258: []uint16{32}, 339: []uint16{3}, 42113: "-1.1"})
	g := read(t, raster.Window{}, write(t, t.TempDir(), "a.tif", file))
	if want := []float32{nan, nan, nan, nan, nan, nan, -430, 0}; !slices.EqualFunc(g.Heights, want, same) {
		t.Errorf("got %v, want %v", g.Heights, want)
	}
}

func TestModelTransformationMayTurnTheGrid(t *testing.T) {
	matrix := []float64{24, 18, 0, 1000, 18, -24, 0, 2000, 0, 0, 0, 0, 0, 0, 0, 1}
	g := read(t, raster.Window{}, write(t, t.TempDir(), "a.tif", tiffOf(eightCells(), tags{33550: nil, 33922: nil, 34264: matrix})))
	centre := pt(1000+2.5*24+1.5*18, 2000+2.5*18-1.5*24)
	if z, err := g.Height(centre); z != 7 || err != nil || g.CellSize() != 30 || g.FromCell(pt(2, 1)) != centre {
		t.Errorf("height %v (%v), cell size %v, centre %v", z, err, g.CellSize(), g.FromCell(pt(2, 1)))
	}
}

func TestASCIIAsProgramsWriteIt(t *testing.T) {
	const plain = "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2\nNODATA_value -1\n1.5 2 3\n4 -1 6\n"
	want := &raster.Grid{
		Cols: 3, Rows: 2, Heights: []float32{1.5, 2, 3, 4, nan, 6},
		Transform: raster.Transform{Corner: pt(10, 24), Col: pt(2, 0), Row: pt(0, -2)},
	}
	changed := func(pairs ...string) []byte { return []byte(strings.NewReplacer(pairs...).Replace(plain)) }
	for name, content := range map[string][]byte{
		"plain.asc":    changed(),
		"windows.txt":  append([]byte("\ufeff"), changed("\n", " \r\n", " ", "\t", ".", ",")...),
		"utf16.asc":    append([]byte("\xff\xfe"), strings.Join(strings.Split(plain, ""), "\x00")+"\x00"...),
		"centres.asc":  changed("xllcorner 10", "XLLCENTER 11", "yllcorner 20", "YLLCENTER 21", "cellsize 2", "dx 2\ndy 2"),
		"wrapped.asc":  changed("2 3\n4", "2\n3 4", "6\n", "6"),
		"nan.asc":      changed("-1", "nan"),
		"implicit.asc": changed("NODATA_value -1\n", "", "-1", "-9999"),
		"a.asc.gz":     gzipOf(changed()),
		"a.zip":        zipOf(map[string][]byte{"in/a.asc": changed(), "__MACOSX/._a.asc": nil}),
	} {
		t.Run(name, func(t *testing.T) { sameGrid(t, read(t, raster.Window{}, write(t, t.TempDir(), name, content)), want) })
	}
	path := hillsFile(t)
	windowsAgree(t, read(t, raster.Window{}, path), path)
}

func TestScaleBesideAnASCIIGrid(t *testing.T) {
	path := translate(t, hillsFile(t), "scaled.asc", "-scale 0 1 0 4 -a_scale 0.25")
	sameGrid(t, read(t, raster.Window{}, path), read(t, raster.Window{}, hillsFile(t)))
}

func TestSRTMTilesAsDownloadedJoinAcrossTheDateLine(t *testing.T) {
	folder := t.TempDir()
	east := hgtOf(-17, -180)
	// The heights repeat every 1000 cells, and 360° are a multiple of that.
	paths := []string{
		write(t, folder, "S17E179.SRTMGL3.hgt.zip", zipOf(map[string][]byte{"S17E179.hgt": hgtOf(-17, 179)})),
		write(t, folder, "S17W180.hgt.gz", gzipOf(east)),
		write(t, folder, "s18w180.HGT", hgtOf(-18, -180)),
	}
	w := raster.Window{Points: []geom.Point{pt(179.99, -16.99), pt(-179.99, -17.01)}, Degrees: true}
	g := read(t, w, paths...)
	if g.Cols > 30 || g.Rows > 30 || len(g.Warnings) > 0 {
		t.Errorf("%d by %d cells, warnings %q", g.Cols, g.Rows, g.Warnings)
	}
	for _, step := range [][2]int{{-5, 3}, {-1, 0}, {0, 0}, {1, 1}, {4, -6}} {
		p := pt(math.Remainder(180+float64(step[0])/1200, 360), -17+float64(step[1])/1200)
		want := float64(hgtHeight(180*1200+step[0], 73*1200+step[1]))
		if z, err := g.Height(p); z != want {
			t.Errorf("%v is at %v (%v), want %v", p, z, err, want)
		}
		if back := g.FromCell(g.ToCell(p)); math.Abs(math.Remainder(back.X-p.X, 360)) > 1e-9 || math.Abs(back.X) > 180 {
			t.Errorf("%v maps back to %v", p, back)
		}
	}
	// A degree of longitude at 17° S is 106,486 m.
	if math.Abs(g.CellSize()-88.738) > 0.01 {
		t.Errorf("the cell size is %v", g.CellSize())
	}
	damaged := gzipOf(east)
	damaged[len(damaged)-6]++
	refused(t, raster.Window{Degrees: true}, []string{write(t, folder, "S17W180.hgt.gz", damaged)}, "checksum")
	refused(t, w, []string{write(t, folder, "tile.hgt", east)}, "N44W072.hgt")
	refused(t, w, []string{write(t, folder, "S17W180.hgt", east[:1000])}, "truncated")
}

func TestSHA256(t *testing.T) {
	sum, err := raster.SHA256(t.Context(), write(t, t.TempDir(), "a", []byte("abc")))
	if sum != "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad" || err != nil { // FIPS 180-2
		t.Errorf("got %s, %v", sum, err)
	}
}
