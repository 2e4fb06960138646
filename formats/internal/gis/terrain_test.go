package gis_test

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/formats/dot"
	"github.com/relayplan/relayplan/formats/geojson"
	"github.com/relayplan/relayplan/formats/gpx"
	"github.com/relayplan/relayplan/formats/installcsv"
	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/formats/internal/gis/gistest"
	"github.com/relayplan/relayplan/formats/kml"
	"github.com/relayplan/relayplan/model"
)

// onFlatGround is the chain across the date line with a radio, a wood and a sensor that is left out.
func onFlatGround() *model.Plan {
	p := gistest.Plan(true)
	s := p.Scenario
	s.Propagation = &model.Propagation{Frequency: 868e6, MaxLoss: 120}
	s.Obstacles = []model.Obstacle{{Height: 9, Polygon: model.Polygon{Outer: []model.Point{{X: 179.9, Y: -16}, {X: 179.91, Y: -16}, {X: 179.91, Y: -15.99}}}}}
	s.Sensors = append(s.Sensors, model.Sensor{ID: "lost", At: model.Point{X: 179.99, Y: -16.4}, Traffic: 1})
	s.Budget = 6
	p.Unserved = []string{"lost"}
	p.Served = 8
	p.ServedBound = 9
	return p
}

func TestTerrainAndRequirementsInEveryFormat(t *testing.T) {
	hills := gistest.Hills(t)
	for name, c := range map[string]struct {
		write func(io.Writer, *model.Plan) error
		plan  *model.Plan
		has   []string
	}{
		// Free space takes 95.77 dB over the 1,700 m from r1 to its base.
		"hills.csv": {installcsv.Write, hills, []string{
			",distance_to_base,hops,ground_elevation,mast_height,bearing,margin,site_price\n", "\nr1,2000,1500,first,2,,1,west,1697.06,1,200,6,225,29.22,40\n",
		}},
		"hills.geojson": {geojson.Write, hills, []string{
			"serving 2 of 3 sensors, a weight of 6 (upper bound 7)",
			`"id": "west", "receives": 2, "ground_elevation": 100, "mast_height": 12}`, `east", "receives": 4,`,
			`"id": "lost", "traffic": 1, "ground_elevation": 100, "mast_height": 2, "weight": 1, "served": 0}`,
			`"sends_to": "r1", "hops": 2, "ground_elevation": 100, "mast_height": 2, "bearing": 270,`, `"margin": 29.22, "loss": 95.78}`,
			`"kind": "obstacle", "id": "obstacles[0]", "height": 8}, "geometry": {"type": "Polygon"`, `"id": "obstacles[1]"}`,
		}},
		"hills.dot":         {dot.Write, hills, []string{`"relay r1" -> "base west"`, `"sensor yard" -> "base =<b>east"`, "style=dashed"}},
		"surviving.geojson": {geojson.Write, gistest.Surviving(), []string{`"hops": 2, "bearing": 297, "pdr": 0.93, "fallback": "b"}`, `"utilisation": 0.25`, `"capacity": 4}`}},
		"discs.geojson":     {geojson.Write, gistest.Plan(true), []string{`"length": 106.764, "range_margin": 0.2882}`}},
		"flat.kml":          {kml.Write, onFlatGround(), []string{`<Style id="unserved">`, "#unserved<", `<Style id="obstacle">`, "<Folder><name>obstacles<", `"bearing">270<`}},
		"flat.gpx":          {gpx.Write, onFlatGround(), []string{"hops: 3, mast_height: 3, bearing: 270, margin: ", "<trk><name>obstacles[0]"}},
	} {
		var out bytes.Buffer
		if err := c.write(&out, c.plan); err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		for _, text := range c.has {
			if !strings.Contains(out.String(), text) {
				t.Errorf("%s lacks %q:\n%.2500s", name, text, &out)
			}
		}
	}
	gistest.Run(t, "dot", "-Tsvg", gistest.File(t, "hills.dot", dot.Write, hills))
}

// A relay that idles runs out sooner than its share of the capacity says.
func TestIdlingCountsInDaysOfLife(t *testing.T) {
	s := &model.Scenario{LifetimeDays: 100, Relay: model.RelaySpec{Capacity: 40, Battery: 1000, IdleMilliamps: 1}}
	n, err := gis.NewNetwork(&model.Plan{Scenario: s, Relays: []model.Relay{{ID: "r1", Workload: 4, Energy: 800}}}, s)
	if err != nil {
		t.Fatal(err)
	}
	if days := n.Duties[0].Days; days != 125 {
		t.Errorf("it lasts %g days, want 125", days)
	}
}
