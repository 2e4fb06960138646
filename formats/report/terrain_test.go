package report_test

import (
	"math"
	"slices"
	"strings"

	"github.com/chromedp/chromedp"

	"github.com/relayplan/relayplan/formats/internal/gis/gistest"
	"github.com/relayplan/relayplan/formats/internal/planmap"
)

func (b tab) expectTexts(want map[string][]string) {
	b.Helper()
	for selector, texts := range want {
		if got := b.texts(selector); !slices.Equal(got, texts) {
			b.Errorf("%s has %q, want %q", selector, got, texts)
		}
	}
}

func (b tab) expectDetails(want string) {
	b.Helper()
	if got := b.details(); !strings.Contains(got, want) {
		b.Errorf("details %q, want %q", got, want)
	}
}

// pixel reads a copy of a canvas at a point of the window.
func (b tab) pixel(canvas string, x, y float64) []int {
	b.Helper()
	return eval[[]int](b, `(() => {
		const canvas = document.getElementById(%q), box = canvas.getBoundingClientRect(), g = new OffscreenCanvas(1, 1).getContext("2d");
		g.drawImage(canvas, -Math.floor(%g - box.left), -Math.floor(%g - box.top));
		return [...g.getImageData(0, 0, 1, 1).data];
	})()`, canvas, x, y)
}

func testTerrain(b tab) {
	b.open(gistest.Hills(b))
	b.expectTexts(map[string][]string{
		"h1":                   {"1 relay to install for 2 of 3 sensors, at a cost of 40"},
		".figures .value":      {"40", "6", "7", "1", "2 hops", "2"},
		"#bases li > span":     {"west800.00, 300.00", "2from 1 relay", gistest.EastID + "3600.00, 300.00", "4from 1 sensor"},
		"[data-sensor] th":     {"lost", "vale", "yard"},
		".warning":             {"Warning: <b>doubt"},
		"main b, [id$=ranges]": {},
	})
	if middle := b.pixel("drawing", 640, 500); middle[3] != 255 {
		b.Error("no relief is painted")
	}
	b.do(click("#show-relief"))
	if b.find(planmap.ObstacleColour).Pixels == 0 || b.find(planmap.WallColour).Pixels == 0 {
		b.Error("the wood or the wall is not painted")
	}
	// The wood lies across the middle of the link from "vale".
	wood := b.find(planmap.ObstacleColour)
	b.do(chromedp.MouseClickXY(wood.X, wood.Y))
	b.expectDetails("Link from sensor vale to r1|Length|1.4 km|Margin|")
	b.expectTexts(map[string][]string{"#profile .end-name": {"vale, mast 2 m", "r1, mast 6 m"}})
	// From 102 m to 206 m, the ray rises by 104 m. The zone is 11 m wide to each side of its middle.
	heights := eval[[]float64](b, `[".ray", ".zone", ".cover"].map((name) => document.querySelector("#profile " + name).getBBox().height)`)
	if ratio := heights[1] / heights[0]; math.Abs(ratio-math.Hypot(52, 11)/52) > 0.005 {
		b.Errorf("the zone is %g times as high as the ray", ratio)
	}
	b.do(click("#weak [data-kind=link]"))
	b.expectDetails("Margin|29.2 dB|Path loss|95.8 dB|Line of sight|Clear")
	b.do(click("[data-sensor] button"))
	b.expectDetails("Weight|1|Sends to|Nobody: it is left out")
}

func testFailures(b tab) {
	b.open(chain())
	sensor := b.find(planmap.SensorColour)
	b.expectTexts(map[string][]string{"#weak ul:last-of-type span": {"r1", "1 sensor, 1 installed relay"}})
	b.do(click("#weak [data-kind=relay]"))
	b.expectDetails("Sensors that go dark|well|Relays that go dark|mast")
	eval[any](b, `scrollTo(0, 0), 0`)
	if !slices.Equal(b.pixel("overlay", sensor.X, sensor.Y), []int{0x1c, 0x27, 0x33, 255}) {
		b.Error("the sensor does not go dark on the map")
	}

	b.open(gistest.Surviving())
	b.do(click("#show-fallbacks"), click("[data-sensor] button"))
	b.expectDetails("Margin|93.0% delivered|Hops|2|Fallback|b")
	if text := strings.Join(b.texts("#weak p"), ""); !strings.HasPrefix(text, "No relay is a single point of failure") {
		b.Errorf("the weak points read %q", text)
	}
}
