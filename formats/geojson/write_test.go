package geojson_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/formats/geojson"
	"github.com/relayplan/relayplan/formats/internal/gis/gistest"
)

func TestWriteIsReadByGDAL(t *testing.T) {
	plan := gistest.Plan(true)
	path := gistest.File(t, "plan.geojson", geojson.Write, plan)
	info := gistest.Run(t, "ogrinfo", "-ro", "-al", "-so", path)
	for _, want := range []string{"Feature Count: 31", "WGS 84", "Extent: (-180.000000, -16.500000) - (180.000000, -16.499900)"} {
		if !strings.Contains(info, want) {
			t.Errorf("no %q in\n%s", want, info)
		}
	}
	byKind := map[any][]gistest.Seen{}
	for _, f := range gistest.GDAL(t, path, "-lco", "COORDINATE_PRECISION=6") {
		byKind[f.Properties["kind"]] = append(byKind[f.Properties["kind"]], f)
	}
	for i, r := range plan.Relays {
		if got := byKind["relay"][i].Properties; got["id"] != r.ID || got["workload"] != r.Workload || got["sends_to"] != plan.Links[i].To {
			t.Errorf("relay %+v reads as %v", r, got)
		}
	}
	for i, s := range plan.Scenario.Sensors {
		if got := byKind["sensor"][i].Properties["id"]; got != s.ID {
			t.Errorf("sensor %q reads as %q", s.ID, got)
		}
	}
	for want, f := range map[string]gistest.Seen{
		"{MultiLineString [[[-179.9995 -16.5] [-180 -16.5]] [[180 -16.5] [179.9995 -16.5]]]}": byKind["link"][2],
		// The sensor called "base" is not the base.
		"{LineString [[-179.9955 -16.4999] [-179.9955 -16.5]]}": byKind["assignment"][6],
	} {
		if got := fmt.Sprint(f.Geometry); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestWriteKeepsPlanarPlansOffTheGlobe(t *testing.T) {
	path := gistest.File(t, "plan.geojson", geojson.Write, gistest.Plan(false))
	info := gistest.Run(t, "ogrinfo", "-ro", "-al", "-so", path)
	if !strings.Contains(info, "ENGCRS") || !strings.Contains(info, "Extent: (179.997500, -16.500000) - (180.004500, -16.499900)") {
		t.Error(info)
	}
}
