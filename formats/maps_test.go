package formats

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"

	"github.com/relayplan/relayplan/formats/geojson"
	"github.com/relayplan/relayplan/formats/gpx"
	"github.com/relayplan/relayplan/formats/installcsv"
	"github.com/relayplan/relayplan/formats/internal/gis/gistest"
	"github.com/relayplan/relayplan/formats/kml"
	"github.com/relayplan/relayplan/model"
)

const (
	jsonPoint = `{"type":"Feature","id":"a","geometry":{"type":"Point","coordinates":[-3.75,40.5,600]},"properties":null}`
	kmlPoint  = `<Placemark><name>a</name><Point><coordinates> -3.75, 40.5,0 </coordinates></Point></Placemark>`
	tspHead   = "NAME: t\nDIMENSION : 1\nEDGE_WEIGHT_TYPE: "
)

func withCRS(name, position string) string {
	return `{"features":[{"type":"Point","coordinates":[` + position + `]}],"crs":{"type":"name","properties":{"name":"` + name + `"}}}`
}

// maps pairs a file with the start of its description.
var maps = []struct{ text, want string }{
	{jsonPoint, globe},
	{`{"features":[` + jsonPoint + `,{"type":"Feature","geometry":null},{"type":"LineString","coordinates":[[0,1],[2,3]]}]}`,
		globe + "skipped what is not a point: feature 2 (no position), feature 3 (LineString)"},
	{"\x1e" + jsonPoint + "\n\x1e" + `{"type":"Polygon","coordinates":[[[0,1],[2,3],[4,1],[0,1]]]}`, globe + "skipped what is not a point: line 2 (Polygon)"},
	{`{"type":"Feature","properties":{"Name":"a","range (km)":1.125,"traffic":"2"},"geometry":{"type":"MultiPoint","coordinates":[[1,2],[1,2.001]]}}`,
		"geo=true a/1(1 2 r1125 t2) a/2(1 2.001 r1125 t2)"},
	{withCRS("urn:ogc:def:crs:OGC:1.3:CRS84", "-3.75,40.5"), "geo=true s1(-3.75 40.5 r5 t1)"},
	{withCRS("EPSG:4258", "-3.75,40.5"), "geo=true s1(-3.75 40.5 r5 t1)the crs"},
	{withCRS("urn:ogc:def:crs:EPSG::25830", "439579,4475049"), "geo=false s1(439579 4475049 r5 t1)the crs"},
	{withCRS("urn:ogc:def:crs:EPSG::3857", "1113194.9079327357,1118889.9748579597"), "geo=true s1(10 10 r5 t1)the crs"},
	{"<kml><Folder>" + kmlPoint + "</Folder></kml>", globe},
	{zipped("doc.kml", "<kml>"+kmlPoint+"</kml>"), globe},
	{"<?xml version='1.0' encoding='ISO-8859-2'?><kml>" + strings.Replace(kmlPoint, ">a<", ">\xb1<", 1) + "</kml>", "geo=true ą(-3.75 40.5 r5 t1)"},
	{`<kml><Placemark><ExtendedData><Data name="range"><value>1km</value></Data><SchemaData><SimpleData name="id">a</SimpleData></SchemaData></ExtendedData>` +
		`<MultiGeometry><Point><coordinates>1,2</coordinates></Point><LineString/></MultiGeometry></Placemark></kml>`,
		"geo=true a(1 2 r1000 t1)skipped what is not a point: line 1 (LineString)"},
	{"<gpx>\n<wpt lat='40.5' lon='-3.75'><name>a</name></wpt>\n<wpt lat='40.5' lon='-3.75'><type>base</type></wpt>\n<trk/></gpx>",
		globe + " {-3.75 40.5} []skipped what is not a point: line 4 (LineString)"},
	{tspHead + "EUC_2D\nNODE_COORD_SECTION\n7 1.5e1 2\nEOF", "geo=false 7(15 2 r5 t1)"},
	{tspHead + "GEO\nNODE_COORD_SECTION\n1 40.30 -3.45\n", "geo=true 1(-3.75 40.5 r5 t1)"},
	{"id,x,y,range\n-,[km],[km],m\na,1,2,30\n", "geo=false a(1000 2000 r30 t1)x and y were converted"},
	{"id,x,y\n-,-,-\néèà\xeb,1,2\n", "geo=false éèàë(1 2 r5 t1)line 3 is not UTF-8, so its stray"},
	{"id;lat;lon\n;°N;°E\na;40,5;-3,75\n", globe},
}

func zipped(name, content string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	f, _ := w.Create(name)
	if _, err := io.WriteString(f, content); errors.Join(err, w.Close()) != nil {
		panic("writing to memory failed")
	}
	return b.String()
}

func TestMaps(t *testing.T) {
	for _, c := range maps {
		in, err := read(c.text)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if got := describe(in); !strings.HasPrefix(got, c.want) || strings.HasSuffix(c.want, ")") && got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestMapRefusals(t *testing.T) {
	for _, c := range [][2]string{
		{`{"type":"Point","coordinates":[1]}`, "needs two numbers"},
		{`{"type":"MultiPoint","coordinates":[[1,2],[null,3]]}`, "needs two numbers"},
		{`{"type":"Point","coordinates":[439579,4475049]}`, "--columns x=1,y=2"},
		{`{"type":"Point","coordinates":[-37.8,144.9]}`, "--columns lat=1,lon=2"},
		{`{"features":[` + jsonPoint, "cut short"},
		{`{"features":[]}`, "no points"},
		{`{"features":` + strings.Repeat("[", 200), "nested deeper"},
		{`{"sensors":` + strings.Repeat("[", 1e6), "expected"},
		{"<kml>" + strings.Repeat("<Folder>", 200), "nested deeper"},
		{"<kml>" + kmlPoint, "cut short"},
		{"<kml><Placemark><Point><coordinates>1,5,2,5</coordinates></Point></Placemark></kml>", "decimal points"},
		{`<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>`, "entity"},
		{"<gpx>\n<wpt lat='1'/></gpx>", "line 2: the waypoint's lon"},
		{"<!DOCTYPE html><html>", "web page"},
		{zipped("doc.kml", strings.Repeat(" ", 20<<20)), "would expand"},
		{zipped("a.txt", "x"), "neither xlsx nor KMZ"},
		{zipped("xl/workbook.xml", "<workbook><sheets>"), "damaged"},
		{tspHead + "EXPLICIT\nEDGE_WEIGHT_SECTION\n0\n", "not the positions"},
		{tspHead + "EUC_2D\nNODE_COORD_SECTION\n1 1 2\n2 3 4\n", "has 2 nodes"},
	} {
		_, err := read(c[0])
		if _, ok := errors.AsType[*model.InputError](err); !ok || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.80q: got %v, want an input error with %q", c[0], err, c[1])
		}
	}
}

func workbook(t *testing.T, sheets map[string][][]any) string {
	t.Helper()
	book := excelize.NewFile()
	for name, rows := range sheets {
		_, err := book.NewSheet(name)
		for i, row := range rows {
			err = errors.Join(err, book.SetSheetRow(name, fmt.Sprint("B", 2*i+2), &row))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestWorkbooks(t *testing.T) {
	field := [][]any{{"Survey"}, {"id", "x", "y", "note"}, {"a", 1.5, 2}, {"b", "30", "4,25"}}
	in, err := read(workbook(t, map[string][][]any{"Notes": {{"Read me"}}, "Field": field}))
	if want := plane + `other sheets were not read: "Notes"; --sheet NAME picks one`; err != nil || describe(in) != want {
		t.Errorf("got %+v, %v; want %s", in, err, want)
	}
	two := workbook(t, map[string][][]any{"North": field, "South": {{"x", "y"}, {1, 2}, {3, "?"}}})
	for name, want := range map[string]string{"": "--sheet NAME", "west": "no sheet", "south": `sheet "South": row 6, column "y"`, "North": "<nil>"} {
		if _, err := Read("-", strings.NewReader(two), Options{SensorRange: new(5.0), Sheet: name}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("sheet %q: got %v, want %s", name, err, want)
		}
	}
	// A stored 1.234 must not become 1234 because a cell of text has a decimal comma.
	if _, err := read(workbook(t, map[string][][]any{"S": {{"x", "y"}, {1.234, "2,5"}}})); !strings.Contains(fmt.Sprint(err), "--decimal") {
		t.Errorf("got %v, want a question", err)
	}
}

func TestCodePagesAreGuessed(t *testing.T) {
	for id, page := range map[string]*charmap.Charmap{
		"Müller-Straße": charmap.Windows1252, "Plaza España": charmap.Windows1252, "Ærø Sø": charmap.Windows1252,
		"Łąka Południe": charmap.Windows1250, "Příbram věž": charmap.Windows1250, "Датчик поле": charmap.Windows1251,
		"Αισθητήρας": charmap.Windows1253, "Brücke Süd": charmap.CodePage850, "Forêt côté": charmap.Macintosh,
	} {
		text, err := page.NewEncoder().String("id,x,y\n" + id + ",1,2\n")
		if err != nil {
			t.Fatal(err)
		}
		if in, err := read(text); err != nil || in.Scenario.Sensors[0].ID != id {
			t.Errorf("%s in %v: got %+v, %v", id, page, in, err)
		}
	}
}

func TestOwnOutputKeepsItsRoles(t *testing.T) {
	plan := gistest.Plan(true)
	for name, c := range map[string]struct {
		write           func(io.Writer, *model.Plan) error
		sensors, relays int
	}{
		"geojson": {geojson.Write, len(plan.Scenario.Sensors), len(plan.Relays)},
		"kml":     {kml.Write, len(plan.Scenario.Sensors), len(plan.Relays)},
		"gpx":     {gpx.Write, 0, len(plan.Relays)},
		"csv":     {installcsv.Write, 0, plan.Added},
	} {
		var b strings.Builder
		if err := c.write(&b, plan); err != nil {
			t.Fatal(err)
		}
		in, err := read(b.String())
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		s := in.Scenario
		if len(s.Sensors) != c.sensors || len(s.Relays) != c.relays || (s.Base == nil) != (name == "csv") || !strings.Contains(describe(in), "an earlier plan") {
			t.Errorf("%s: got %s", name, describe(in))
		}
	}
}

// fuzzFormat seeds the check with the files of one format.
func fuzzFormat(f *testing.F, marker string) {
	for _, c := range maps {
		if strings.Contains(c.text, marker) {
			f.Add(c.text)
		}
	}
	f.Fuzz(checkRead)
}

func FuzzGeoJSON(f *testing.F) { fuzzFormat(f, `"type"`) }
func FuzzKML(f *testing.F)     { fuzzFormat(f, "kml") }
func FuzzGPX(f *testing.F)     { fuzzFormat(f, "<gpx") }
func FuzzTSPLIB(f *testing.F)  { fuzzFormat(f, "NODE_COORD") }
