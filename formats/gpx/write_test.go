package gpx_test

import (
	"errors"
	"io"
	"math"
	"testing"

	"github.com/relayplan/relayplan/formats/gpx"
	"github.com/relayplan/relayplan/formats/internal/feature/featuretest"
	"github.com/relayplan/relayplan/model"
)

func TestWriteIsReadByGDAL(t *testing.T) {
	plan := featuretest.Plan(true)
	points := featuretest.GDAL(t, featuretest.File(t, "plan.gpx", gpx.Write, plan), "waypoints")
	if len(points) != 1+len(plan.Relays) || points[0].Properties["type"] != "base" {
		t.Fatalf("got %v", points)
	}
	for i, r := range plan.Relays {
		got, at := points[i+1].Properties, points[i+1].Geometry.Coordinates.([]any)
		off := math.Hypot(at[0].(float64)-math.Remainder(r.At.X, 360), at[1].(float64)-r.At.Y)
		if got["name"] != featuretest.InXML(r.ID) || got["type"] != string(r.Role) || off > 1e-12 {
			t.Errorf("relay %+v reads as %v", r, points[i+1])
		}
	}
}

func TestWriteRefusesPlanarPlans(t *testing.T) {
	var bad *model.InputError
	if err := gpx.Write(io.Discard, featuretest.Plan(false)); !errors.As(err, &bad) {
		t.Errorf("got %v", err)
	}
}
