package formats

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/model"
)

func read(text string) (*Input, error) {
	return Read("-", strings.NewReader(text), Options{SensorRange: new(5.0)})
}

// describe lists a scenario's devices, and its warnings after them.
func describe(in *Input) string {
	s := in.Scenario
	text := fmt.Sprint("geo=", s.Geographic)
	for _, d := range s.Sensors {
		text += fmt.Sprintf(" %s(%.9g %.9g r%g t%g)", d.ID, d.At.X, d.At.Y, d.Range, d.Traffic)
	}
	if s.Base != nil {
		text += fmt.Sprint(" ", *s.Base, s.Relays)
	}
	return text + strings.Join(in.Warnings, ";")
}

const (
	plane = "geo=false a(1.5 2 r5 t1) b(30 4.25 r5 t1)"
	globe = "geo=true a(-3.75 40.5 r5 t1)"
)

var tables = []struct{ text, want string }{
	{"\ufeffid,x,y\r\na,1.5,2\r\nb,30,4.25", plane},
	{"Farm survey\n\n ID ; X (m) ; Y (m)\na;1,5;2\n;;\nb;30;4,25\n", plane},
	{"sep=|\nname|Rechtswert|Hochwert\na|1.5|2\nb|30|4.25\n", plane},
	{"# id x y\na  1,5 2\n# a remark\nb 30 4,25\n", plane},
	{"a,1.5,2\nb,30,4.25\n", plane},
	{"id\tnote\tx\ty\na\t\t1.5\t2\nb\t\t30\t4.25\n", plane},
	{"id,x,y\na,1.5,2\nb,30,4.25\nTotal,31.5,6.25\n", plane + "line 4: skipped as a row of totals"},
	{"\xff\xfex\x00,\x00y\x00\n\x001\x00,\x002\x00", "geo=false s1(1 2 r5 t1)"},
	{"id,x,y\n\xe9,1,2\n", "geo=false é(1 2 r5 t1)line 2 is not UTF-8, so the file was read as Windows-1252; if names look wrong, give its code page with --encoding"},
	{"index,sensor_id,LAT,LNG\n0,a,40.5,-3.75\n", globe},
	{"id;Latitud;Longitud\na;40°30'0\"N;3°45'0\"O\n", globe},
	{"id;Breite;Länge\na;40,5 N;3°45'O\n", "geo=true a(3.75 40.5 r5 t1)"},
	{"id\tLocation (lat, lon)\na\t40.5001, -3.75\n", "geo=true a(-3.75 40.5001 r5 t1)"},
	{"id,WKT\na,POINT (-3.75 40.5001)\n", "geo=true a(-3.75 40.5001 r5 t1)"},
	{"id,Location\na,40°30'N 3°45'W\n", globe},
	{"x;y\n1.234;2,5\n", "geo=false s1(1234 2.5 r5 t1)"},
	{"id,x,y,range,traffic,role,load\nh,0,1,,,Base,\na,1,2,1.2km,0,,\nr,3,4,,,relay,7\n", "geo=false a(1 2 r1200 t0) {0 1} [{r {3 4} 7 0  0 0 0}]"},
}

func TestTables(t *testing.T) {
	for _, c := range tables {
		if in, err := read(c.text); err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if got := describe(in); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                              "no rows",
		"x,y\n":                         "no rows",
		"\x00\x01\x02\x00":              "binary",
		"x,y\n1,2\nNaN,3\n":             `line 3, column "x": "NaN" is not a finite`,
		"x,y,range\n1,2,0\n":            "not a positive range",
		"x,y,traffic\n1,2,-1\n":         "negative",
		"lat,lon\n91,2\n":               `line 2, column "lat": latitude 91`,
		"x,y\n1,2\n1,5,2,5\n":           "line 3: has 4 cells",
		"x;y\n1,234;2\n":                "--decimal",
		"48.137,11.575\n48.138,11.58\n": "--columns lat=1,lon=2",
		"id,x,y\na,1,2\n\"b,3,4\n":      "line 3: a quote",
	} {
		_, err := read(text)
		if _, ok := errors.AsType[*model.InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an input error with %q", text, err, want)
		}
	}
}

func TestOptionsSettleDoubts(t *testing.T) {
	opt := Options{Columns: map[string]string{"id": "1", "lat": "3", "lon": "2", "range": "4"}, Decimal: "comma", Delimiter: ":", Encoding: "windows-1251"}
	in, err := Read("-", strings.NewReader("\xe4:11,5:48,1:1,250\n"), opt)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := describe(in), "geo=true д(11.5 48.1 r1.25 t1)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range tables {
		f.Add(c.text)
	}
	f.Fuzz(checkRead)
}

func checkRead(t *testing.T, text string) {
	in, err := read(text)
	if err != nil {
		if _, ok := errors.AsType[*model.InputError](err); !ok {
			t.Fatalf("not an input error: %v", err)
		}
		return
	}
	for _, s := range in.Scenario.Sensors {
		if in.Note != "" && (s.ID == "" || s.Range <= 0 || s.Traffic < 0 || math.IsNaN(s.At.X*0+s.At.Y*0)) {
			t.Fatalf("accepted %+v", s)
		}
	}
}

func BenchmarkMillionRows(b *testing.B) {
	text := []byte("id,lat,lon\n")
	for i := range 1_000_000 {
		text = fmt.Appendf(text, "n%d,48.%06d,11.%06d\n", i, i, 999_999-i)
	}
	for b.Loop() {
		if _, err := read(string(text)); err != nil {
			b.Fatal(err)
		}
	}
}
