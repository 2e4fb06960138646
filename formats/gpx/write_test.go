package gpx_test

import (
	"errors"
	"io"
	"math"
	"testing"

	"github.com/relayplan/relayplan/formats/gpx"
	"github.com/relayplan/relayplan/formats/internal/gis/gistest"
	"github.com/relayplan/relayplan/model"
)

func TestWriteIsReadByGDAL(t *testing.T) {
	plan := gistest.Plan(true)
	points := gistest.GDAL(t, gistest.File(t, "plan.gpx", gpx.Write, plan), "waypoints")
	if len(points) != 1+len(plan.Relays) || points[0].Properties["type"] != "base" {
		t.Fatalf("got %v", points)
	}
	for i, r := range plan.Relays {
		got, at := points[i+1].Properties, points[i+1].Geometry.Coordinates.([]any)
		off := math.Hypot(at[0].(float64)-math.Remainder(r.At.X, 360), at[1].(float64)-r.At.Y)
		if got["name"] != gistest.InXML(r.ID) || got["type"] != string(r.Role) || off > 1e-12 {
			t.Errorf("relay %+v reads as %v", r, points[i+1])
		}
	}
}

func TestWriteRefusesPlanarPlans(t *testing.T) {
	var bad *model.InputError
	if err := gpx.Write(io.Discard, gistest.Plan(false)); !errors.As(err, &bad) {
		t.Errorf("got %v", err)
	}
}
