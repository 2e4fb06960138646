package formats_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/relayplan/relayplan/internal/geodesy"
	"github.com/relayplan/relayplan/internal/geom"
)

// spelling is a header, perhaps a row of units, and a row. Bars part the cells,
// and the names in braces stand for the values of spell.
type spelling struct{ header, units, row string }

var spellings = []spelling{
	{"lat|lon", "", "{lat}|{lon}"},
	{"Längengrad|Breitengrad", "", "{lon}|{lat}"},
	{"lat|lon", "", "{+lat} {NS}|{EW}{+lon}"},
	{"lat|lon", "", `{latD}°{latM}'{latS}"{NS}|{lonD}°{lonM}'{lonS}"{EW}`},
	{"lat|lon", "", "{NS}{latD} {latMM}|{EW}{lonD} {lonMM}"},
	{"Latitude (°{NS})|Longitude (°{EW})", "", "{+lat}|{+lon}"},
	{"lon_{EW}|lat_{NS}", "", "{+lon}|{+lat}"},
	{"Latitude|Longitude", "deg {NS}|deg {EW}", "{+lat}|{+lon}"},
	{"latitude|longitude", "degrees_north|degrees_east", "{lat}|{lon}"},
	{"lat|N/S|lon|E/W", "", "{+lat}|{NS}|{+lon}|{EW}"},
	{"GPSLongitudeRef|GPSLatitudeRef|GPS Latitude|GPS Longitude", "", "{EW}|{NS}|{+lat}|{+lon}"},
	{"lat_deg|lat_min|lat_sec|lon_deg|lon_min|lon_sec", "", "{-lat}{latD}|{latM}|{latS}|{-lon}{lonD}|{lonM}|{lonS}"},
	{"LATD|LATM|LATS|LATNS|LONGD|LONGM|LONGS|LONGEW", "", "{latD}|{latM}|{latS}|{NS}|{lonD}|{lonM}|{lonS}|{EW}"},
	{"Grados longitud|Minutos longitud|Grados latitud|Minutos latitud", "", "{-lon}{lonD}|{lonMM}|{-lat}{latD}|{latMM}"},
	{"Latitude|||Longitude||", "deg|min|sec|deg|min|sec", "{-lat}{latD}|{latM}|{latS}|{-lon}{lonD}|{lonM}|{lonS}"},
	{"lat (ddmm.mm)|NS|lon (dddmm.mm)|EW", "", "{latD}{latMM}|{NS}|{lonD}{lonMM}|{EW}"},
	{"lat|lon", "DDMMSS.ss|DDDMMSS.ss", "{-lat}{latD}{latM}{latS}|{-lon}{lonD}{lonM}{lonS}"},
	{"lat (dd.mmss)|lon (dd.mmss)", "", "{-lat}{latD}.{latM}{latSS}|{-lon}{lonD}.{lonM}{lonSS}"},
	{"latitude_i|longitude_i", "", "{latE7}|{lonE7}"},
	{"lat (rad)|lon (rad)", "", "{latRad}|{lonRad}"},
	{"location", "", "{lat}, {lon}"},
	{"location", "", "[{lon}, {lat}]"},
	{"location", "", "{+lon}{EW} {+lat}{NS}"},
	{"location (lon, lat)", "", "{lon} {lat}"},
	{"WKT", "", "POINT ({lon} {lat})"},
	{"zone|easting|northing", "", "{zone}{band}|{east}|{north}"},
	{"Huso|Hemisferio|X|Y", "", "{zone}|{NS}|{east}|{north}"},
	{"UTM zone|band|x|y", "", "{zone}|{band}|{east}|{north}"},
	{"x|y|EPSG", "", "{east}|{north}|{epsg}"},
	{"position", "", "{zone}{band} {east} {north}"},
}

// spell returns what fills in a spelling for p.
func spell(p geom.Point) *strings.Replacer {
	var pairs []string
	set := func(name, format string, v any) { pairs = append(pairs, "{"+name+"}", fmt.Sprintf(format, v)) }
	for _, a := range []struct {
		name, letters string
		v             float64
	}{{"lat", "NS", p.Y}, {"lon", "EW", p.X}} {
		size, sign, letter := math.Abs(a.v), "", a.letters[:1]
		if a.v < 0 {
			sign, letter = "-", a.letters[1:]
		}
		set(a.name, "%.8f", a.v)
		set("+"+a.name, "%.8f", size)
		set("-"+a.name, "%s", sign)
		set(a.letters, "%s", letter)
		set(a.name+"D", "%d", int(size))
		set(a.name+"M", "%02d", int(size*60)%60)
		set(a.name+"MM", "%09.6f", math.Mod(size*60, 60))
		set(a.name+"S", "%07.4f", math.Mod(size*3600, 60))
		set(a.name+"SS", "%06.0f", 1e4*math.Mod(size*3600, 60))
		set(a.name+"E7", "%.0f", a.v*1e7)
		set(a.name+"Rad", "%.11f", a.v*math.Pi/180)
	}
	zone, epsg := int(p.X+180)/6+1, 32600
	if p.Y < 0 {
		epsg = 32700
	}
	grid := geodesy.UTM(zone, p.Y < 0).Forward(p)
	set("zone", "%d", zone)
	set("band", "%c", "CDEFGHJKLMNPQRSTUVWX"[int(p.Y+80)/8])
	set("epsg", "%d", epsg+zone)
	set("east", "%.2f", grid.X)
	set("north", "%.2f", grid.Y)
	return strings.NewReplacer(pairs...)
}

func (s spelling) table(field []geom.Point) [][]string {
	cells := func(first, text string, p geom.Point) []string {
		return strings.Split(first+"|"+spell(p).Replace(text), "|")
	}
	rows := [][]string{cells("id", s.header, field[0])}
	if s.units != "" {
		rows = append(rows, cells("", s.units, field[0]))
	}
	for i, p := range field {
		rows = append(rows, cells(fmt.Sprint("n", i), s.row, p))
	}
	return rows
}

func asText(t *testing.T, rows [][]string, delimiter rune) string {
	var b strings.Builder
	w := csv.NewWriter(&b)
	w.Comma = delimiter
	if err := w.WriteAll(rows); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func asWorkbook(t *testing.T, rows [][]string) string {
	book := excelize.NewFile()
	for i, row := range rows {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			t.Fatal(err)
		}
	}
	var b bytes.Buffer
	if err := book.Write(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestEverySpellingGivesTheSameField(t *testing.T) {
	for seed := range uint64(12) {
		// The field lies across the edge of a UTM zone, and within one quarter of the globe.
		rng := rand.New(rand.NewPCG(seed, 11))
		lon, lat := float64(6+6*rng.IntN(28)), 1+70*rng.Float64()
		lon, lat = lon*[]float64{1, -1}[seed%2], lat*[]float64{1, -1}[seed/2%2]
		var field []geom.Point
		for i := range 6 {
			field = append(field, geom.Point{X: lon + float64(i%2*2-1)*(0.001+0.02*rng.Float64()), Y: lat + 0.02*rng.Float64()})
		}
		for _, s := range spellings {
			rows := s.table(field)
			files := []string{asText(t, rows, ','), asText(t, rows, '\t')}
			if seed == 3 {
				files = append(files, asWorkbook(t, rows))
			}
			for k, file := range files {
				in, err := readText(file)
				if err != nil || !in.Scenario.Geographic || len(in.Scenario.Sensors) != len(field) {
					t.Errorf("seed %d, file %d of %q: got %+v, %v", seed, k, rows[:2], in, err)
					continue
				}
				for i, d := range in.Scenario.Sensors {
					if d.ID != fmt.Sprint("n", i) || math.Hypot(d.At.X-field[i].X, d.At.Y-field[i].Y) > 1e-6 {
						t.Errorf("seed %d, file %d of %q: %s is at %v, want %v", seed, k, rows[:2], d.ID, d.At, field[i])
						break
					}
				}
			}
		}
	}
}
