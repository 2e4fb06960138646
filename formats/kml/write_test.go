package kml_test

import (
	"errors"
	"html"
	"io"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/formats/internal/gis/gistest"
	"github.com/relayplan/relayplan/formats/kml"
	"github.com/relayplan/relayplan/model"
)

func TestWriteIsReadByGDAL(t *testing.T) {
	plan := gistest.Plan(true)
	path := gistest.File(t, "plan.kml", kml.Write, plan)
	// GDAL has two drivers for KML.
	for _, skipped := range []string{"KML", "LIBKML"} {
		info := gistest.Run(t, "ogrinfo", "--config", "GDAL_SKIP", skipped, "-ro", "-al", path)
		if strings.Count(info, "OGRFeature(") != 31 || strings.Count(info, "MULTILINESTRING") != 1 || strings.Count(info, "Layer name:") != 5 {
			t.Errorf("without %s:\n%s", skipped, info)
		}
	}
	relays := gistest.GDAL(t, path, "relays")
	for i, r := range plan.Relays {
		got, id := relays[i].Properties, gistest.InXML(r.ID)
		if got["Name"] != id || got["workload"] != r.Workload {
			t.Errorf("relay %+v reads as %v", r, got)
		}
		balloon := strings.ReplaceAll(got["description"].(string), "<br>", " ")
		if strings.Contains(balloon, "<") || strings.Contains(balloon, "$[") || !strings.Contains(html.UnescapeString(balloon), id) {
			t.Errorf("the balloon of %q is %q", r.ID, balloon)
		}
	}
}

func TestWriteRefusesPlanarPlans(t *testing.T) {
	var bad *model.InputError
	if err := kml.Write(io.Discard, gistest.Plan(false)); !errors.As(err, &bad) {
		t.Errorf("got %v", err)
	}
}
