package report_test

import (
	"slices"
	"strings"

	"github.com/chromedp/chromedp"

	"github.com/relayplan/relayplan/formats/internal/gis/gistest"
	"github.com/relayplan/relayplan/formats/internal/planmap"
)

func testOptions(b tab) {
	b.open(gistest.Options())
	for selector, want := range map[string][]string{
		".figures .value":    {"2", "1,212.75", "25", "1,187.75", "3 hops", "50%", "200 days"},
		"#lifetime":          {"It lasts 200 days (required: 100 days), until relay r1 runs out."},
		"#shopping tbody td": {"1", "12.50", "12.50", "1", "1,200.25", "1,200.25", "2", "", "1,212.75"},
		"#methods, main b":   {},
	} {
		if got := b.texts(selector); !slices.Equal(got, want) {
			b.Errorf("%s has %q, want %q", selector, got, want)
		}
	}
	island, shore := b.find(planmap.TypeColours[0]), b.find(planmap.TypeColours[1])
	unitX, unitY := (island.X-shore.X)/2.25, island.Y-shore.Y
	for _, c := range []struct {
		x, y float64
		want string
	}{
		{island.X, island.Y, "|Of battery|50%|Type|" + gistest.TypeName + "|Price|12.50|Site|" + gistest.SiteID + "|Energy|"},
		{island.X, island.Y, "|Days of life|200|Sends to|r2|Hops|2|Cuts off|1|Serves|far"},
		{shore.X, shore.Y, "|Load|4|Type|mains|Price|1,200.25|Range (m)|150|Site|shore|Sends to|base station"},
		{shore.X - 0.1*unitX, shore.Y - 0.8*unitY, "|Sends to|base station|Distance to it|54.09 m"},
		{shore.X - 0.5*unitX, shore.Y - 0.5*unitY, "|Serves|near"},
		{shore.X - 0.5*unitX, shore.Y + 2.5*unitY, "Site spare|Position|-16.4970000, 179.9975000|Most relays|2"},
	} {
		b.do(mouseTo(c.x, c.y))
		if got := b.details(); !strings.Contains(got, c.want) {
			b.Errorf("details %q, want %q", got, c.want)
		}
	}
	// The area is three units square, less a hole of one.
	if area := b.find(planmap.KeepOutColour).Pixels / (unitX * -unitY); area < 7.5 || area > 8.1 {
		b.Errorf("the keep-out area covers %.2f square units, want 8", area)
	}
	b.do(click("#show-keep-out"), click("#show-sites"), click("#show-relay-ranges"), chromedp.SendKeys(chromedp.CSS(".heading input"), "near"))
	if b.find(planmap.KeepOutColour).Pixels+b.find(planmap.SiteColour).Pixels > 0 || len(b.texts(".install tbody tr")) > 0 {
		b.Error("hidden layers show, or a relay is found for a sensor that has none")
	}
}
