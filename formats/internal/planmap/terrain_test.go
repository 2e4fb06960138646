package planmap_test

import (
	"image/color"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/formats/internal/gis/gistest"
	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/internal/planstats"
	"github.com/relayplan/relayplan/model"
)

func TestReliefIsInPlaceAndLitFromTheNorthWest(t *testing.T) {
	m := layOut(t, gistest.Hills(t))
	r := m.Relief(orb.Bound{Min: orb.Point{-9e3, -9e3}, Max: orb.Point{9e3, 9e3}}, 20_000)
	// The map's origin is at 1900, 1050.
	if want := (orb.Bound{Min: orb.Point{-1950, -1100}, Max: orb.Point{2150, 1000}}); r.Box != want || r.Low != 100 || r.High < 198 || r.Interval < 10 {
		t.Fatalf("it covers %v, from %g to %g m by %g", r.Box, r.Low, r.High, r.Interval)
	}
	size := r.Image.Bounds().Size()
	at := func(x, y int) color.RGBA { return r.Image.RGBAAt((x+50)*size.X/4100, (2050-y)*size.Y/2100) }
	if west, plain, east := at(1450, 500), at(500, 500), at(2550, 500); west.G <= plain.G || east.G >= plain.G {
		t.Errorf("the west slope is %v, the plain %v and the east slope %v", west, plain, east)
	}
	if blank := color.RGBAModel.Convert(planmap.Ground); at(3980, 1980) != blank || at(3980, 20) == blank {
		t.Error("the void is not in the north-east")
	}
	if m.Relief(orb.Bound{Min: orb.Point{5e3, 0}, Max: orb.Point{6e3, 1e3}}, 100) != nil {
		t.Error("there is relief off the raster")
	}
}

func TestLinksAreRatedByWhatIsKnown(t *testing.T) {
	for title, c := range map[string]struct {
		plan    *model.Plan
		class   int
		weakest string
	}{
		"Link margin, dB":         {gistest.Hills(t), 3, "relay link: r1 to west, 29.2 dB."},
		"Packets delivered, %":    {gistest.Surviving(), 0, "a to base, 85.0% delivered. Weakest sensor link: s to a, 93.0% delivered."},
		"Link margin, % of range": {gistest.Plan(true), 3, "28.8% of range"},
	} {
		m := layOut(t, c.plan)
		if m.Scale.Title != title || m.Scale.Class(m.Margins.Links[0]) != c.class || !strings.Contains(m.WeakestLinks(), c.weakest) {
			t.Errorf("%s: scale %q, class %d, %q", title, m.Scale.Title, m.Scale.Class(m.Margins.Links[0]), m.WeakestLinks())
		}
	}
	scale := layOut(t, gistest.Hills(t)).Scale
	for spare, want := range map[float64]int{0: 0, 2.99: 0, 3: 1, 19.9: 2, 20: 3} {
		if got := scale.Class(planstats.Margin{Unit: planstats.Decibels, Spare: spare}); got != want {
			t.Errorf("%g dB is in class %d, want %d", spare, got, want)
		}
	}
	if scale.Class(planstats.Margin{Unit: planstats.Measured}) != planmap.Unrated {
		t.Error("a measurement without a signal strength has a margin in decibels")
	}
}

func TestBoundsKeepTheirOwnWords(t *testing.T) {
	chosen := &model.Plan{Status: model.Feasible, Added: 5, LowerBound: 2, CandidateBound: 5}
	if strings.Contains(planmap.Verdict(chosen), "optimal") || !strings.Contains(planmap.Candidates(chosen), "only there, no plan adds fewer") {
		t.Errorf("%q %q", planmap.Verdict(chosen), planmap.Candidates(chosen))
	}
	s := &model.Scenario{Budget: 2, Sensors: make([]model.Sensor, 9)}
	for want, p := range map[string]*model.Plan{
		"This plan is optimal: no plan within the budget of 2 relays serves more sensors.": {Status: model.Optimal, Served: 8, ServedBound: 8, Unserved: []string{"a"}},
		"No plan within the budget of 2 relays serves more than 9 sensors.":                {Status: model.Feasible, Served: 8, ServedBound: 9, Unserved: []string{"a"}},
		"Every sensor is served within the budget of 2 relays. A cheaper plan may exist.":  {Status: model.Optimal, Added: 2, Served: 9, ServedBound: 9},
	} {
		p.Scenario = s
		if got := planmap.Verdict(p); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
