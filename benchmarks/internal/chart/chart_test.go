package chart

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/plot/plotter"

	"github.com/relayplan/relayplan"
)

func TestEveryMethodHasItsOwnColourAndMarker(t *testing.T) {
	seen := map[any]bool{}
	for _, method := range append(relayplan.Methods(), "shell_bound", "unknown") {
		marker := StyleOf(string(method)).Marker
		if seen[marker.Color] || seen[marker.Shape] {
			t.Errorf("%s looks like another method", method)
		}
		seen[marker.Color], seen[marker.Shape] = true, true
	}
}

func TestSaveKeepsTextAsText(t *testing.T) {
	const label = "<b>a & b</b>"
	p := New("title", "x", "y")
	if err := AddSeries(p, label, StyleOf("ber").Dashed(1), plotter.XYs{{X: 0, Y: 1}, {X: 1, Y: 3}}); err != nil {
		t.Fatal(err)
	}
	stem := filepath.Join(t.TempDir(), "plot")
	if err := Save(stem, p); err != nil {
		t.Fatal(err)
	}
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(read(t, stem+".svg"), &svg); err != nil || !slices.Contains(svg.Texts, label) {
		t.Errorf("texts %q, error %v", svg.Texts, err)
	}
	if _, err := png.Decode(bytes.NewReader(read(t, stem+".png"))); err != nil {
		t.Error(err)
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}
