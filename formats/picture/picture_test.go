package picture_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/formats/internal/gis/gistest"
	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/formats/internal/planmap/maptest"
	"github.com/relayplan/relayplan/formats/picture"
	"github.com/relayplan/relayplan/model"
)

// svgTexts checks that p's SVG is well formed and holds only shapes, and returns its texts.
func svgTexts(t *testing.T, p *model.Plan) (texts []string) {
	t.Helper()
	var svg bytes.Buffer
	if err := picture.WriteSVG(&svg, p); err != nil {
		t.Fatal(err)
	}
	if s := svg.String(); strings.Contains(s, "NaN") || strings.Contains(s, "Inf") {
		t.Error("the SVG has a number that is not finite")
	}
	for decoder := xml.NewDecoder(&svg); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "title", "g", "path", "text", "image"}, token.Name.Local) {
				t.Errorf("element %s", token.Name.Local)
			}
		case xml.CharData:
			texts = append(texts, string(token))
		}
	}
}

func TestLegendShowsWhatIsThere(t *testing.T) {
	plans := maptest.Awkward(t)
	plans["empty"] = &model.Plan{Scenario: &model.Scenario{}}
	for name, p := range plans {
		texts := svgTexts(t, p)
		for text, want := range map[string]bool{
			planmap.Headline(p):   true,
			"Base station":        p.Scenario.Base != nil,
			"Sensor and its link": len(p.Scenario.Sensors) > 0,
			"Already installed":   len(p.Scenario.Relays) > 0,
			"Several on one spot": name == "one spot",
			"N":                   name == "date line",
		} {
			if slices.Contains(texts, text) != want {
				t.Errorf("%s: has %q = %v", name, text, !want)
			}
		}
	}
}

func TestIDsStayText(t *testing.T) {
	texts := svgTexts(t, maptest.Hostile(t))
	for _, id := range []string{"<script>", "</script><script>docume…", "=1+1", "]]>&amp;", `a\x00\x1b\u202e`} {
		if !slices.Contains(texts, id) {
			t.Errorf("no label %q", id)
		}
	}
}

func TestOptionsAreShown(t *testing.T) {
	p := gistest.Options()
	// An area that covers much of the Earth, and one on its far side.
	for _, west := range []float64{100, -40} {
		p.Scenario.KeepOut = append(p.Scenario.KeepOut, model.Polygon{Outer: []model.Point{{X: west, Y: -60}, {X: west + 100, Y: -60}, {X: west + 100, Y: 60}, {X: west, Y: 60}}})
	}
	if m, err := planmap.New(p); err != nil || len(m.KeepOut) != 2 {
		t.Errorf("want the two near areas, got %v, %v", m, err)
	}
	texts := svgTexts(t, p)
	for _, text := range []string{
		"2 relays to install for 2 sensors, at a cost of 1,212.75", planmap.Lifetime(p), "r1 · " + gistest.TypeName, "Type mains: 1 at 1,200.25",
		"Relay load, % of its own battery", planmap.NoLimitLegend, planmap.SiteLegend, planmap.KeepOutLegend,
	} {
		if !slices.Contains(texts, text) {
			t.Errorf("no %q in %q", text, texts)
		}
	}
}

func TestPNGPutsDevicesInPlace(t *testing.T) {
	// The sensor is north-east of the base.
	p := maptest.Solve(t, &model.Scenario{
		Base: &model.Point{}, Relay: model.RelaySpec{Range: 40},
		Sensors: []model.Sensor{{ID: "s", At: model.Point{X: 100, Y: 30}, Range: 30, Traffic: 1}},
	})
	p.Relays[0].At = model.Point{X: 80, Y: 24} // clear of the sensor
	var file bytes.Buffer
	if err := picture.WritePNG(&file, p); err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	size, found := img.Bounds().Size(), 0
	for y := range size.Y / 2 {
		for x := size.X * 9 / 10; x < size.X; x++ {
			if color.RGBAModel.Convert(img.At(x, y)) == color.RGBAModel.Convert(planmap.SensorColour) {
				found++
			}
		}
	}
	if size.X != 1800 || found < 50 {
		t.Errorf("a picture of %v with %d pixels of a sensor at its top right", size, found)
	}
}

func TestErrorsAreReturned(t *testing.T) {
	reader, closed := io.Pipe()
	reader.CloseWithError(os.ErrClosed)
	for name, write := range map[string]func(io.Writer, *model.Plan) error{"SVG": picture.WriteSVG, "PNG": picture.WritePNG} {
		if err := write(closed, &model.Plan{Scenario: &model.Scenario{}}); !errors.Is(err, os.ErrClosed) {
			t.Errorf("%s to a closed file: %v", name, err)
		}
		if write(io.Discard, &model.Plan{}) == nil {
			t.Errorf("%s of a plan with no scenario: no error", name)
		}
	}
}

func TestTerrainAndBudgetAreShown(t *testing.T) {
	p := gistest.Hills(t)
	texts := svgTexts(t, p)
	for _, text := range []string{
		"west", gistest.EastID, "500 m", "Link margin, dB:", planmap.UnservedLegend, planmap.ObstacleLegend, planmap.WallLegend,
		"Ground from 100 to 200 m, contours every 10 m", "Losses are from a median model of bare ground and the obstacles shown, not a promise: test each link on site.",
	} {
		if !slices.Contains(texts, text) {
			t.Errorf("no %q in %q", text, texts)
		}
	}
	var svg strings.Builder
	if err := picture.WriteSVG(&svg, p); err != nil || strings.Count(svg.String(), `xlink:href="data:image/jpeg;base64,/9j/`) != 1 {
		t.Errorf("the SVG has no relief: %v", err)
	}
	if !slices.Contains(svgTexts(t, gistest.Surviving()), planmap.FallbackLegend) {
		t.Error("fallbacks are not in the legend")
	}
}
