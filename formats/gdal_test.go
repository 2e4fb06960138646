package formats

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/relayplan/relayplan/model"
)

// gisFolder makes files with ogr2ogr. On the central meridian of UTM zone 32,
// the northing 5,316,300.224 is latitude 48.
func gisFolder(t *testing.T, conversions ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	writeFile(t, "points.csv", "id,range,WKT\n7,120,POINT (500000 5316300.224)\n")
	writeFile(t, "ponds.csv", "name,WKT\npond,\"POLYGON ((500000 5316300.224,500100 5316300,500100 5316400,500000 5316300.224))\"\n")
	for _, args := range conversions {
		out, err := exec.Command("ogr2ogr", strings.Fields(args+" -oo KEEP_GEOM_COLUMNS=NO -oo AUTODETECT_TYPE=YES")...).CombinedOutput()
		if err != nil {
			t.Fatalf("ogr2ogr %s: %v\n%s", args, err, out)
		}
	}
}

func writeFile(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o700); err != nil {
		t.Fatal(err)
	}
}

func contentOf(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestGISFiles(t *testing.T) {
	const utm = " -a_srs EPSG:32632"
	gisFolder(t, "p.shp points.csv"+utm, "bare.fgb points.csv",
		"p.gpkg points.csv -nlt POINT -lco FID=id"+utm, "-update p.gpkg ponds.csv -nlt POLYGON"+utm)
	writeFile(t, "p.zip", archiveOf("a/-P.SHP", contentOf(t, "p.shp"), "a/-P.dbf", contentOf(t, "p.dbf"), "a/-P.prj", contentOf(t, "p.prj")))
	for name, want := range map[string]string{"p.shp": "7 48 9", "p.zip": "7 48 9", "p.gpkg": "7 48 9", "bare.fgb": "7 5316300.2 500000; planar"} {
		in, err := Read(name, strings.NewReader(contentOf(t, name)), Options{})
		if err != nil || positions(in) != want || in.Scenario.Sensors[0].Range != 120 {
			t.Errorf("%s: got %+v, %v; want %s", name, in, err, want)
		}
	}
	in, err := ReadSites("p.shp", strings.NewReader(contentOf(t, "p.shp")), Options{Columns: map[string]string{"x": "1", "y": "2"}})
	if err != nil || in.Scenario.Geographic || in.Scenario.Sites[0].At.X != 500000 {
		t.Errorf("sites as stored: got %+v, %v", in, err)
	}
	for geographic, x := range map[bool]float64{true: 9, false: 500000} {
		src := &source{name: "-", format: formatGIS, content: contentOf(t, "p.gpkg")}
		in, err := src.keepOut(&model.Scenario{Geographic: geographic})
		if err != nil || in.Scenario.Geographic != geographic || math.Abs(in.Scenario.KeepOut[0].Outer[0].X-x) > 1e-7 {
			t.Errorf("areas at x %g: got %+v, %v", x, in, err)
		}
	}
	checkRefusal(t, contentOf(t, "p.shp"), "give the path of the .shp file")
	checkRefusal(t, archiveOf("p.shp", contentOf(t, "p.shp")[:110], "p.shx", contentOf(t, "p.shx")), "cannot read this Shapefile")
}

// TestOnlyOneDriverReads gives GDAL a virtual layer, which could name any file, behind a signature.
func TestOnlyOneDriverReads(t *testing.T) {
	gisFolder(t)
	source, _ := filepath.Abs("points.csv")
	checkRefusal(t, "fgb\x03fgb\x01<OGRVRTDataSource><OGRVRTLayer name='points'><SrcDataSource>"+source+"</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>",
		"cannot read this FlatGeobuf")
}

func TestWithoutGDAL(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for content, format := range map[string]string{
		archiveOf("a.shp", "\x00\x00\x27\x0a"): "Shapefile", "fgb\x03fgb\x00": "FlatGeobuf file", "SQLite format 3\x00 gpkg_contents": "GeoPackage",
	} {
		checkRefusal(t, content, "this is a "+format+", which is read with GDAL's ogr2ogr")
	}
}

func TestGDALEndsWithItsContext(t *testing.T) {
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "ogr2ogr"), "#!/bin/sh\n: >\"$0.started\"\nexec sleep 600\n")
	t.Setenv("PATH", fmt.Sprintf("%s%c%s", folder, os.PathListSeparator, os.Getenv("PATH")))
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		for ctx.Err() == nil {
			time.Sleep(5 * time.Millisecond)
			if _, err := os.Stat(filepath.Join(folder, "ogr2ogr.started")); err == nil {
				return
			}
		}
	}()
	_, err := Read("-", WithContext(ctx, strings.NewReader("fgb\x03fgb\x00")), Options{})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
