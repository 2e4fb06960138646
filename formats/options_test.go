package formats_test

import (
	"bytes"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/relayplan/relayplan/formats"
	"github.com/relayplan/relayplan/model"
)

func TestSitesInEveryFormat(t *testing.T) {
	want := []model.Site{{ID: "7", At: model.Point{X: 11, Y: 48}}}
	for _, text := range []string{
		"id;lat;lon;range;role\n7;48;11;far;pole\n",
		"DIMENSION: 1\nNODE_COORD_SECTION\n7 11 48\n",
		`{"type": "Feature", "id": 7, "geometry": {"type": "Point", "coordinates": [11, 48]}}`,
		`<kml><Placemark><name>7</name><Point><coordinates>11,48</coordinates></Point></Placemark></kml>`,
		`<gpx><wpt lat="48" lon="11"><name>7</name></wpt></gpx>`,
		`{"sites": [{"id": 7, "x": 11, "y": 48}]}`,
		`{"sensors": [{"id": 7, "x": 11, "y": 48}]}`,
	} {
		if in, err := formats.ReadSites("-", strings.NewReader(text), formats.Options{}); err != nil || !reflect.DeepEqual(in.Scenario.Sites, want) {
			t.Errorf("%s: got %+v, %v", text, in, err)
		}
	}
}

func TestKeepOutShapes(t *testing.T) {
	const text = `{"type": "GeometryCollection", "geometries": [
		{"type": "MultiPolygon", "coordinates": [[[[0,0],[9,0],[9,9],[0,0]], [[5,1],[8,1],[8,4],[5,1]]]]},
		{"type": "LineString", "coordinates": [[20,0],[21,0],[21,1],[20,0]]},
		{"type": "LineString", "coordinates": [[30,0],[31,0]]}]}`
	want := []model.Polygon{
		{Outer: []model.Point{{}, {X: 9}, {X: 9, Y: 9}}, Holes: [][]model.Point{{{X: 5, Y: 1}, {X: 8, Y: 1}, {X: 8, Y: 4}}}},
		{Outer: []model.Point{{X: 20}, {X: 21}, {X: 21, Y: 1}}, Holes: [][]model.Point{}},
	}
	for field, geographic := range map[*model.Scenario]bool{
		{Geographic: true}:               true,
		{Base: &model.Point{X: 5, Y: 5}}: false,
		{Base: &model.Point{X: 5000}}:    true,
	} {
		in, err := formats.ReadKeepOut("-", strings.NewReader(text), field)
		if err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(in.Scenario.KeepOut, want) || in.Scenario.Geographic != geographic || !strings.Contains(strings.Join(in.Warnings, ""), "open line") {
			t.Errorf("got %+v, %q", in.Scenario, in.Warnings)
		}
	}
}

func TestRelayTypesInAWorkbook(t *testing.T) {
	book := excelize.NewFile()
	var data bytes.Buffer
	if err := errors.Join(
		book.SetSheetRow("Sheet1", "A2", &[]any{"Type", "Price", "Range (ft)", "Battery (mAh)", "Volts", "Radio"}),
		book.SetSheetRow("Sheet1", "A3", &[]any{"cell", 1.125, 1000, 2400, 3.6, "Adaptive"}),
		book.SetSheetRow("Sheet1", "A4", &[]any{"mains", 9, nil, nil, 230}), book.Write(&data)); err != nil {
		t.Fatal(err)
	}
	want := []model.RelayType{
		{Name: "cell", Price: 1.125, RelaySpec: model.RelaySpec{Range: 304.8, Radio: model.AdaptiveRadio, Charge: model.Charge{MilliampHours: 2400, Volts: 3.6}}},
		{Name: "mains", Price: 9},
	}
	if in, err := formats.ReadRelayTypes("-", &data, formats.Options{}); err != nil || !reflect.DeepEqual(in.Scenario.RelayTypes, want) {
		t.Errorf("got %+v, %v", in, err)
	}
}

func TestFaultsInRelayTypes(t *testing.T) {
	for text, want := range map[string]string{
		"name,range\na,1":                "no header with a name and a price",
		"name,price\na,1\nTotal,x\nb,0":  "line 4, column",
		"name,price\n":                   "no relay types",
		"name,price\na,1\na,2":           "line 3: the name \"a\" is repeated",
		"name,price,range\na,1":          "line 2: has 2 cells",
		"name;price\na;1,200":            "--decimal",
		"name,price,cost\na,1,1":         "could both be price",
		"name,price,radio\na,1,lora":     "neither fixed nor adaptive",
		"name,price,battery_mah\na,1,9":  "battery_mah and volts together",
		"name,price,max_sensors\na,1,.5": "not a whole number",
		`[{"name": "a"}]`:                `"price" is missing`,
	} {
		_, err := formats.ReadRelayTypes("-", strings.NewReader(text), formats.Options{})
		if !errors.As(err, new(*model.InputError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
