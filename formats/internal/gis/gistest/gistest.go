// Package gistest has a plan that is hard to write, and the outside readers
// that the writers are tested with.
package gistest

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/model"
)

// IDs are the ids of Plan's sensors. All but the first name a relay too.
var IDs = []string{"base", "<script>alert(1)</script>", "=1+1", `a "b" \`, "two\nlines", "bell\a", `\N &amp; &x; $[name] ]]>`, "Süd 北"}

// Plan is a chain from the base, a relay every 0.001 degrees or units, that
// crosses the date line between its second and third relay. Sensor i sends 1 to
// relay i, and the first sensor to the last relay, which alone is existing.
func Plan(geographic bool) *model.Plan {
	const start, latitude = 179.9975, -16.5
	n := len(IDs) - 1
	s := &model.Scenario{Geographic: geographic, Base: &model.Point{X: start, Y: latitude}, Relay: model.RelaySpec{Range: 150, Capacity: 10}}
	p := &model.Plan{Scenario: s, Method: "ber", Status: model.Feasible, Added: n - 1, FirstPhase: model.FirstPhase{Count: n - 1}}
	serve := func(id string, r model.Relay) {
		s.Sensors = append(s.Sensors, model.Sensor{ID: id, At: model.Point{X: r.At.X, Y: latitude + 0.0001}, Range: 20, Traffic: 1})
		p.Assignments = append(p.Assignments, model.Assignment{Sensor: id, Relay: r.ID})
	}
	for i, id := range IDs[1:] {
		r := model.Relay{ID: id, At: model.Point{X: start + 0.001*float64(i+1), Y: latitude}, Role: model.First, Workload: float64(n - i + 1)}
		if i == n-1 {
			r.Role = model.Existing
			s.Relays = []model.ExistingRelay{{ID: id, At: r.At}}
			serve(IDs[0], r)
		}
		serve(id, r)
		p.Relays = append(p.Relays, r)
		p.Links = append(p.Links, model.Link{From: id, To: IDs[i], Flow: r.Workload})
	}
	return p
}

// File writes p to a temporary file of that name, and returns its path.
func File(t *testing.T, name string, write func(io.Writer, *model.Plan) error, p *model.Plan) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, p); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, out.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// Run returns a program's output. Even a warning fails the test.
func Run(t *testing.T, program string, args ...string) string {
	t.Helper()
	var messages strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Stderr = &messages
	out, err := cmd.Output()
	if err != nil || messages.Len() > 0 {
		t.Fatalf("%s %q: %v\n%s", program, args, err, &messages)
	}
	return string(out)
}

// Seen is a feature as GDAL reads it.
type Seen struct {
	Properties map[string]any
	Geometry   struct {
		Type        string
		Coordinates any
	}
}

// GDAL reads the features that args select: a file, then a layer or options.
func GDAL(t *testing.T, args ...string) []Seen {
	t.Helper()
	var collection struct{ Features []Seen }
	if err := json.Unmarshal([]byte(Run(t, "ogr2ogr", append([]string{"-f", "GeoJSON", "/vsistdout/"}, args...)...)), &collection); err != nil {
		t.Fatal(err)
	}
	return collection.Features
}

// InXML is an id after a way through XML, which has no bell.
func InXML(id string) string { return strings.ReplaceAll(id, "\a", "\uFFFD") }
