package formats

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/model"
)

// positions lists the sensors as "id latitude longitude", or with y and x.
func positions(in *Input) string {
	var parts []string
	for _, s := range in.Scenario.Sensors {
		parts = append(parts, fmt.Sprintf("%s %.8g %.8g", s.ID, s.At.Y, s.At.X))
	}
	if !in.Scenario.Geographic {
		parts = append(parts, "planar")
	}
	return strings.Join(parts, "; ")
}

// reading is a file with its positions, and a part of a warning that it must give.
type reading struct{ name, text, want, warning string }

func checkReadings(t *testing.T, cases []reading) {
	t.Helper()
	for _, c := range cases {
		in, err := read(c.text)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		if got := positions(in); got != c.want || !strings.Contains(strings.Join(in.Warnings, "\n"), c.warning) {
			t.Errorf("%s:\n got %s %q\nwant %s %q", c.name, got, in.Warnings, c.want, c.warning)
		}
	}
}

func checkRefusal(t *testing.T, text, want string) {
	t.Helper()
	_, err := read(text)
	if _, ok := errors.AsType[*model.InputError](err); !ok || !strings.Contains(err.Error(), want) {
		t.Errorf("%.80q: got %v, want an input error with %q", text, err, want)
	}
}

const farm = "Old mill 47.501 9.251; Weir 47.512 9.263"

var layouts = []reading{
	{"fixed widths under dashes", "Name         Lat   Lon\n--------- ------ -----\nOld mill  47.501 9.251\nWeir      47.512 9.263\n", farm, ""},
	{"fixed widths with a title", "Gauges\n\nStation name   Latitude (deg)   Longitude (deg)\nOld mill               47.501             9.251\nWeir                   47.512             9.263\n", farm, ""},
	{"a header that is not aligned", "Height Latitude Longitude Name Region\n------ -------- --------- -------- ------\n 410   47.501  9.251 Old mill     North\n1200   47.512  9.263 Weir         South\n", farm, ""},
	{"an empty cell beside a name with a space", "name      depth  lat     lon\nOld mill         47.501  9.251\nWeir      2      47.512  9.263\n", farm, ""},
	{"terminal colours", "\x1b[1mname\x1b[0m      lat     lon\nOld mill  47.501  9.251\nWeir      \x1b[32m47.512\x1b[0m  9.263\n", farm, ""},
	{"numbered names", "name    lat     lon\nPlot 1  47.501  9.251\nPlot 2  47.512  9.263\n", "Plot 1 47.501 9.251; Plot 2 47.512 9.263", ""},
	{"padded by bytes", "name       lat     lon\nÖl Mühle 47.501  9.251\nWeir       47.512  9.263\n", "Öl Mühle 47.501 9.251; Weir 47.512 9.263", ""},
	{"a row without a position", "name      lat     lon\nOld mill  47.501  9.251\nNew pump\nWeir      47.512  9.263\n", farm, `"New pump" (line 3)`},
	{"tabs", "Name\tGPS fix\tPosition\tDisplay Mode\nOld mill\t\tN47 30.060 E9 15.060\tName & Icon\nWeir\t\tN47 30.720 E9 15.780\tName & Icon\n", farm, ""},
	{"Garmin", "Grid\tLat/Lon hddd.ddddd°\nDatum\tWGS 84\n\nHeader\tName\tType\tPosition\n\nWaypoint\tOld mill\tUser Waypoint\tN47.501 E9.251\nWaypoint\tWeir\tUser Waypoint\tN47.512 E9.263\n\n" +
		"Header\tPosition\tTime\n\nTrackpoint\tN47.6 E9.3\t\n", farm, "line 11: only waypoints"},
	{"box characters", "Connected\n┏━━━┳━━━┓\n┃ # ┃ Name ┃ Lat ┃ Lon ┃\n┡━━━╇━━━┩\n│ 1 │ Old mill │ 47.501° │ 9.251° │\n├───┼───┤\n│ 2 │ Weir │ 47.512° │ 9.263° │\n└───┴───┘\n", farm, ""},
	{"ASCII box", "+------+-----+\n| name | lat | lon |\n+======+=====+\n| Old mill | 47.501 | 9.251 |\n| Weir | 47.512 | 9.263 |\n+------+-----+\n2 rows in set\n", farm, ""},
	{"Markdown", "## Field\n\n| **name** | lat | lon |\n|:-|--:|:-:|\n| `Old mill` | 47.501 | 9.251 |\n| a\\|b | 47.512 | 9.263 |\n", "Old mill 47.501 9.251; a|b 47.512 9.263", ""},
	{"psql", " note | name | lat | lon | z\n------+------+-----+----\n      | Old mill | 47.501 | 9.251 |\n x | Weir | 47.512 | 9.263 | 1\n(2 rows)\n", farm, ""},
	{"three coordinates", "DIMENSION: 1\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 20 30 7\n", "1 30 20; planar", "height and ignored"},
}

var lists = []reading{
	{"a list", `[{"name":"Old mill","lat":47.501,"lon":9.251},{"lon":"9.263","lat":"47.512","name":"Weir"}]`, farm, ""},
	{"an item without a position", `[{"name":"Old mill","lat":47.501,"lon":9.251},{"name":"spare","lat":null},{"name":"Weir","lat":47.512,"lon":9.263}]`, farm, `"spare" (item 2)`},
	{"JSON Lines", `{"name":"Old mill","lat":47.501,"lon":9.251}` + "\n" + `{"name":"Weir","lat":47.512,"lon":9.263}`, farm, ""},
	{"wrapped and nested", `{"version":3,"result":{"links":[{"rel":"next"}],"devices":[{"name":"Old mill","location":{"latitude":47.501,"longitude":9.251}},` +
		`{"name":"Weir","location":{"latitude":47.512,"longitude":9.263}}]}}`, farm, `"result.links"`},
	{"keyed and scaled", `{"Old mill":{"position":{"latitudeI":475010000,"longitudeI":92510000}},"Weir":{"position":{"latitudeI":475120000,"longitudeI":92630000}}}`, farm, ""},
	{"GeoJSON points inside", `[{"name":"Old mill","geo":{"type":"Point","coordinates":[9.251,47.501]}},{"name":"Weir","geo":{"type":"Point","coordinates":[9.263,47.512,400]}}]`, farm, ""},
	{"a list of features", `[{"type":"Feature","id":"Weir","geometry":{"type":"Point","coordinates":[9.263,47.512]}}]`, "Weir 47.512 9.263", ""},
	{"ArcGIS", `{"spatialReference":{"wkid":4326},"features":[{"attributes":{"name":"Weir"},"geometry":{"x":9.263,"y":47.512}}]}`, "Weir 47.512 9.263", ""},
	{"Overpass", `{"version":0.6,"elements":[{"type":"node","id":11,"lat":47.501,"lon":9.251,"tags":{"power":"pole"}},` +
		`{"type":"way","id":12,"center":{"lat":47.512,"lon":9.263},"nodes":[13,14]},{"type":"node","id":13,"lat":47.6,"lon":9.3}],"remark":"timed out"}`,
		"11 47.501 9.251; 12 47.512 9.263", "may be incomplete"},
}

func TestLayouts(t *testing.T) { checkReadings(t, layouts) }

func TestLists(t *testing.T) { checkReadings(t, lists) }

func TestLayoutRefusals(t *testing.T) {
	const item = `{"lat":47.501,"lon":9.251}`
	checkRefusal(t, "id x y range\na 1.5 2 30\nlong 30 4.25\n", "line 3")
	checkRefusal(t, `[`+item+`,`, "cut short")
	checkRefusal(t, item+"\n"+item+"\n{,}", "line 3: malformed JSON")
	checkRefusal(t, `[{"a":`+strings.Repeat("[", 200), "nested deeper")
	checkRefusal(t, `{"poles":[`+item+`],"wells":[`+item+`]}`, `the lists "poles", "wells" could each`)
	checkRefusal(t, `[`+item+`,{"lat":"4x","lon":9}]`, `item 2, column "lat"`)
	checkRefusal(t, "NODE_COORD_SECTION\n1 2 3\n2 3 4 5\n", "line 3")
}

// TestFixedWidthsOfAnyShape sets random tables left and right, with gaps and rules of any kind.
func TestFixedWidthsOfAnyShape(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		rows, want := [][]string{{"name", "lat", "lon", "remark"}}, []string{}
		for i := range 2 + random.IntN(5) {
			name := []string{"Weir", "Old mill ", "Plot ", "Top of the hill "}[random.IntN(4)] + fmt.Sprint(i)
			lat, lon := 47.0001+float64(random.IntN(90))/1e3, -9.0001-float64(random.IntN(900))/1e3
			rows = append(rows, []string{name, fmt.Sprintf("%.4f", lat), fmt.Sprintf("%.4f", lon), []string{"", "dry", "needs a pole"}[random.IntN(3)]})
			want = append(want, fmt.Sprintf("%s %.8g %.8g", name, lat, lon))
		}
		gap, ruled := strings.Repeat(" ", 1+random.IntN(3)), random.IntN(2) == 0
		if ruled {
			rows = append([][]string{rows[0], nil}, rows[1:]...)
		}
		lines := make([]string, len(rows))
		for _, column := range random.Perm(4) {
			width := []int{17, 8, 8, 12}[column]
			sign := -1
			if column == 1 || column == 2 {
				sign = 1 - 2*random.IntN(2)
			}
			for i, row := range rows {
				text := strings.Repeat("-", width)
				if row != nil {
					text = row[column]
				}
				lines[i] += fmt.Sprintf("%*s", sign*width, text) + gap
			}
		}
		text := strings.Join(lines, "\n")
		checkReadings(t, []reading{{text, text, strings.Join(want, "; "), ""}})
	}
}

func TestCoordinateSystems(t *testing.T) {
	var cases []reading
	for _, code := range []string{"9057", "9755", "9707", "7843", "6319", "9000", "5340", "3824", "4269", "4326+5773"} {
		// Whole numbers do not look like degrees, so only the code can tell.
		cases = append(cases, reading{code, withCRS("EPSG:"+code, "9,47"), "s1 47 9", ""})
	}
	checkReadings(t, append(cases, []reading{
		{"compound URN", withCRS("urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5773", "9,47"), "s1 47 9", ""},
		{"compound URI", withCRS("http://www.opengis.net/def/crs-compound?1=http://www.opengis.net/def/crs/EPSG/0/4258&2=http://www.opengis.net/def/crs/EPSG/0/5773", "9,47"), "s1 47 9", ""},
		{"projected compound", withCRS("urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::5773", "691000,5334000"), "s1 5334000 691000; planar", "x and y"},
		{"unknown code", withCRS("EPSG:987654", "9.25,47.5"), "s1 47.5 9.25", "look like degrees"},
		{"unknown name", withCRS("site grid", "20,30"), "s1 30 20; planar", "x and y"},
		{"in the geometry", `{"type":"Feature","geometry":{"type":"Point","crs":{"properties":{"name":"EPSG:25832"}},"coordinates":[691000,5334000]}}`, "s1 5334000 691000; planar", ""},
	}...))
	checkRefusal(t, withCRS("EPSG:4807", "1.234,52.345"), "degrees from Greenwich")
	checkRefusal(t, withCRS("EPSG:4978", "4177000,855000,4727000"), "centre")
}

func TestFeaturesWithoutPositionAreLeftOut(t *testing.T) {
	in, err := read(`{"features":[` + jsonPoint + `,{"type":"Feature","properties":{"Name":"spare"},"geometry":null}]}`)
	if err != nil || fmt.Sprint(in.LeftOut) != `["spare" (feature 2)]` {
		t.Errorf("got %+v, %v", in, err)
	}
}

// archiveOf zips names and contents, which alternate.
func archiveOf(files ...string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for i := 0; i < len(files); i += 2 {
		f, _ := w.Create(files[i])
		_, _ = io.WriteString(f, files[i+1]) // memory takes every write
	}
	w.Close()
	return b.String()
}

func TestLinksInKMZ(t *testing.T) {
	link := func(href string) string { return "<NetworkLink><Link><href>" + href + "</href></Link></NetworkLink>" }
	second := strings.Replace(kmlPoint, ">a<", ">b<", 1)
	checkReadings(t, []reading{
		{"layers that link back", archiveOf("layers/a b.kml", "<kml>"+kmlPoint+link("c.kml")+link("../doc.kml")+"</kml>", "layers/c.kml", "<kml>"+second+link("c.kml")+"</kml>",
			"doc.kml", "<kml>"+link("layers/a%20b.kml")+"</kml>"), "a 40.5 -3.75; b 40.5 -3.75", ""},
		{"a link upward", archiveOf("doc.kml", "<kml>"+kmlPoint+link("../b.kml")+"</kml>", "b.kml", "<kml>"+second+"</kml>"), "a 40.5 -3.75", "not followed"},
		{"a link from the root", archiveOf("doc.kml", "<kml>"+kmlPoint+link("/b.kml")+"</kml>", "b.kml", "<kml>"+second+"</kml>"), "a 40.5 -3.75", `not read: "b.kml"`},
	})
	checkRefusal(t, archiveOf("doc.kml", "<kml>"+link("b.kml")+"</kml>", "b.kml", "<kml>\n<Placemark>"), `"b.kml": line 2`)
}

func fuzzReadings(f *testing.F, cases []reading) {
	for _, c := range cases {
		f.Add(c.text)
	}
	f.Fuzz(checkRead)
}

func FuzzLayouts(f *testing.F) { fuzzReadings(f, layouts) }
func FuzzLists(f *testing.F)   { fuzzReadings(f, lists) }
