package gis

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/formats/internal/gis/gistest"
	"github.com/relayplan/relayplan/model"
)

func TestValuesHaveTheirFieldsTypes(t *testing.T) {
	m, err := New(gistest.Plan(true))
	if err != nil {
		t.Fatal(err)
	}
	for _, layer := range m.Layers() {
		for f := range layer.Features {
			for i, v := range f.Values {
				_, text := v.(string)
				_, integer := v.(int)
				_, real := v.(float64)
				if field := layer.Fields[i]; !map[Type]bool{Text: text, Integer: integer, Real: real}[field.Type] {
					t.Errorf("%s: %v holds a %T", layer.Name, field, v)
				}
			}
		}
	}
}

func TestBrokenPlanIsRefused(t *testing.T) {
	p := gistest.Plan(true)
	p.Links[0].To = "nobody"
	var broken *model.CheckError
	if _, err := New(p); !errors.As(err, &broken) {
		t.Errorf("got %v", err)
	}
}

// Every piece that a map draws straight must stay on the short way.
func TestPathFollowsTheGround(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(values ...float64) float64 { return values[random.IntN(len(values))] }
	globe := &model.Scenario{Geographic: true}
	for range 2000 {
		latitude, spread := pick(0, -60, 89.9, -89.99), pick(0.01, 5, 180)
		if math.Abs(latitude) < 80 {
			spread = min(spread, 5)
		}
		var ends [2]model.Point
		for i := range ends {
			x := math.Remainder(180+spread*(2*random.Float64()-1), 360)
			ends[i] = model.Point{X: pick(x, x, x, 180, -180), Y: latitude + 0.01*random.Float64()}
		}
		lines := Path(ends[0], ends[1])
		drawn := 0.0
		for _, line := range lines {
			if len(line) < 2 || slices.ContainsFunc(line, func(p model.Point) bool { return !(math.Abs(p.X) <= 180) }) {
				t.Fatalf("%v: bad line %v", ends, line)
			}
			for i, p := range line[1:] {
				middle := model.Point{X: (line[i].X + p.X) / 2, Y: (line[i].Y + p.Y) / 2}
				drawn += globe.Distance(line[i], middle) + globe.Distance(middle, p)
			}
		}
		last := lines[len(lines)-1]
		missed := globe.Distance(lines[0][0], ends[0]) + globe.Distance(last[len(last)-1], ends[1])
		if want := globe.Distance(ends[0], ends[1]); len(lines) > 2 || missed > 1e-6 || math.Abs(drawn-want) > 1e-3*want+1e-6 {
			t.Fatalf("%v: %d lines of %g m, want %g m; the ends are off by %g", ends, len(lines), drawn, want, missed)
		}
	}
}
