package gis_test

import (
	"bytes"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/relayplan/relayplan/formats"
	"github.com/relayplan/relayplan/formats/dot"
	"github.com/relayplan/relayplan/formats/geojson"
	"github.com/relayplan/relayplan/formats/gpx"
	"github.com/relayplan/relayplan/formats/installcsv"
	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/formats/internal/gis/gistest"
	"github.com/relayplan/relayplan/formats/kml"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

func TestOptionsInEveryFormat(t *testing.T) {
	for name, c := range map[string]struct {
		write   func(io.Writer, *model.Plan) error
		sensors int
		has     []string
	}{
		"p.csv":     {installcsv.Write, 0, []string{",hardware,price,range,site,energy,days,hops\n", `,"'=1<b>&""",12.5,,'@</script>,`, ",first,4,0.5,", ",200,2\n", ",mains,1200.25,150,shore,,,1\n"}},
		"p.geojson": {geojson.Write, 2, []string{"at a cost of 1212.75 (lower bound 25), lasting 200 days", `"from": "near", "to": "base"`, `"days": 200`}},
		"p.kml":     {kml.Write, 2, []string{`"hardware">=1&lt;b&gt;&amp;&#34;<`}},
		"p.gpx":     {gpx.Write, 0, []string{"site: @&lt;/script&gt;", "<trk><name>keep_out[0]"}},
		"p.dot":     {dot.Write, -1, []string{`label="r2\nmains"`, `"sensor near" -> base`}},
	} {
		var out bytes.Buffer
		if err := c.write(&out, gistest.Options()); err != nil {
			t.Fatal(err)
		}
		for _, text := range c.has {
			if !strings.Contains(out.String(), text) {
				t.Errorf("%s lacks %q:\n%s", name, text, &out)
			}
		}
		if c.sensors < 0 {
			gistest.Run(t, "dot", "-Tsvg", gistest.File(t, name, c.write, gistest.Options()))
			continue
		}
		in, err := formats.Read(name, &out, formats.Options{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if s := in.Scenario; len(s.Sensors) != c.sensors || len(s.Relays) != 2 || s.Relays[0].ID != "r1" || (s.Base == nil) != (name == "p.csv") {
			t.Errorf("%s reads back as %+v", name, s)
		}
	}
}

func TestGDALReadsAreas(t *testing.T) {
	for name, write := range map[string]func(io.Writer, *model.Plan) error{"keep_out.geojson": geojson.Write, "p.kml": kml.Write} {
		info := gistest.Run(t, "ogrinfo", "-ro", "-q", gistest.File(t, name, write, gistest.Options()), "-dialect", "sqlite", "-sql",
			"select ST_IsValid(geometry) || ' ' || ST_NumGeometries(geometry) || ' ' || round(1e6 * ST_Area(geometry), 3) from keep_out where ST_Area(geometry) > 0")
		if !strings.Contains(info, "= 1 2 8.0") {
			t.Errorf("%s: want a valid area of 8 in 2 parts, got\n%s", name, info)
		}
	}
}

func TestAreasHoldWhatIsKeptOut(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 1))
	for range 300 {
		s := scenarios.OnEarth(scenarios.WithOptions(rng, 1, 4, scenarios.KeepOut), 179.998, 10)
		s.Relays, s.Sensors[0].At, s.DirectToBase = nil, *s.Base, true
		m, err := gis.New(&model.Plan{Scenario: s, Status: model.Optimal, Assignments: []model.Assignment{{Sensor: "s0", Relay: model.BaseID}}})
		if err != nil {
			t.Fatal(err)
		}
		var all orb.MultiPolygon
		for f := range m.KeepOut.Features {
			for _, rings := range f.Area {
				all = append(all, gis.Outline(model.Polygon{Outer: rings[0], Holes: rings[1:]}, false))
			}
		}
		for range 100 {
			at := model.Point{X: math.Remainder(179.997+0.006*rng.Float64(), 360), Y: 9.998 + 0.004*rng.Float64()}
			if s.KeepsOut(model.Point{X: at.X, Y: at.Y - 1e-6}) != s.KeepsOut(model.Point{X: at.X, Y: at.Y + 1e-6}) {
				continue // on an edge
			}
			if got := planar.MultiPolygonContains(all, orb.Point{at.X, at.Y}); got != s.KeepsOut(at) {
				t.Fatalf("%v is in the written areas: %v\n%v\n%v", at, got, s.KeepOut, all)
			}
		}
	}
}
