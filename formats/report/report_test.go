package report_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/formats/internal/planmap/maptest"
	"github.com/relayplan/relayplan/formats/report"
	"github.com/relayplan/relayplan/model"
)

func TestWording(t *testing.T) {
	open := maptest.Grid(400)
	open.LowerBound, open.Baselines = 32, []model.Baseline{{Method: "ber", Added: 47}}
	open.SecondPhase = model.SecondPhase{Count: 3, LowerBound: 1, OptimalOnSites: true}
	plans := maptest.Awkward(t)
	for name, c := range map[string]struct {
		plan       *model.Plan
		has, lacks []string
	}{
		"open": {open,
			[]string{"saves at most 8", "25.0% over the bound", "between 32 and 40", "proves nothing about other sites", "BER", ">47<"},
			[]string{"is optimal", "proved optimal"}},
		"proved":    {chain(), []string{"is optimal", "Relays already installed</h2>"}, []string{"lies between"}},
		"no base":   {plans["no base"], []string{"no range limit", "% of the largest"}, []string{"<dt>Base station", "Of capacity"}},
		"one spot":  {plans["one spot"], []string{"Same spot as", "Several on one spot"}, nil},
		"date line": {plans["date line"], []string{"Latitude", "-17.0000000, 179.9950000"}, []string{"Same spot as"}},
	} {
		page := string(render(t, c.plan))
		for _, text := range c.has {
			if !strings.Contains(page, text) {
				t.Errorf("%s: the page lacks %q", name, text)
			}
		}
		for _, text := range c.lacks {
			if strings.Contains(page, text) {
				t.Errorf("%s: the page has %q", name, text)
			}
		}
	}
}

func TestSamePlanSameBytes(t *testing.T) {
	p := maptest.Grid(500)
	if err := model.Check(p); err != nil {
		t.Fatal(err)
	}
	if first := render(t, p); !bytes.Equal(first, render(t, p)) {
		t.Error("two reports of one plan differ")
	}
}

func TestErrorsAreReturned(t *testing.T) {
	reader, closed := io.Pipe()
	reader.CloseWithError(os.ErrClosed)
	if err := report.Write(closed, chain()); !errors.Is(err, os.ErrClosed) {
		t.Errorf("to a closed file: %v", err)
	}
	if report.Write(io.Discard, &model.Plan{}) == nil {
		t.Error("a plan with no scenario: no error")
	}
}
