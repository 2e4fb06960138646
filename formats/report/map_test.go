package report_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/formats/internal/planmap/maptest"
	"github.com/relayplan/relayplan/model"
)

// chain has one sensor and one full relay near the middle, so each is found by its colour.
func chain() *model.Plan {
	far := model.Point{X: 100, Y: 60}
	return &model.Plan{
		Scenario: &model.Scenario{
			Base: &model.Point{}, Relay: model.RelaySpec{Range: 70, Capacity: 8},
			Sensors: []model.Sensor{{ID: "well", At: model.Point{X: 44, Y: 38}, Range: 12, Traffic: 7}},
			Relays:  []model.ExistingRelay{{ID: "mast", At: far, Load: 1}},
		},
		Method: "ber", Status: model.Optimal, Added: 1, LowerBound: 1, FirstPhase: model.FirstPhase{Count: 1, LowerBound: 1},
		Relays: []model.Relay{
			{ID: "mast", At: far, Role: model.Existing, Workload: 1},
			{ID: "r1", At: model.Point{X: 50, Y: 30}, Role: model.First, Workload: 8},
		},
		Assignments: []model.Assignment{{Sensor: "well", Relay: "r1"}},
		Links:       []model.Link{{From: "mast", To: "r1", Flow: 1}, {From: "r1", To: model.BaseID, Flow: 8}},
	}
}

// locate gives chain's full relay on the screen, and the pixels from it to the sensor.
func (b tab) locate() (relay patch, gap float64) {
	b.Helper()
	relay, sensor := b.find(planmap.LoadColours[4]), b.find(planmap.SensorColour)
	if relay.Pixels == 0 || sensor.Pixels == 0 || sensor.X > relay.X || sensor.Y > relay.Y {
		b.Fatalf("want the sensor %v up and left of the relay %v", sensor, relay)
	}
	return relay, math.Hypot(sensor.X-relay.X, sensor.Y-relay.Y)
}

func (b tab) touch(kind input.DispatchTouchEventType, xy ...float64) {
	b.Helper()
	points := []*input.TouchPoint{}
	for at := range slices.Chunk(xy, 2) {
		points = append(points, &input.TouchPoint{X: at[0], Y: at[1], ID: new(float64(len(points)))})
	}
	if _, err := chromedp.Call(b.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: points}); err != nil {
		b.Fatal(err)
	}
	b.do()
}

func (b tab) swipe(from, to []float64) {
	b.touch(input.DispatchTouchEventTypeTouchStart, from...)
	b.touch(input.DispatchTouchEventTypeTouchMove, to...)
	b.touch(input.DispatchTouchEventTypeTouchEnd)
}

func mouseTo(x, y float64, options ...chromedp.MouseOption) chromedp.Action[chromedp.Void] {
	return chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y, options...)
}

func click(selector string) chromedp.Action[chromedp.Void] {
	return chromedp.Click(chromedp.CSS(selector))
}

// TestInChromium has two browsers, since each spends most of its time waiting for a frame.
func TestInChromium(t *testing.T) {
	type check struct {
		name string
		test func(tab)
	}
	for name, checks := range map[string][]check{
		"input":   {{"hover", testHover}, {"pan and zoom", testPanAndZoom}, {"ranges", testRanges}, {"options", testOptions}, {"failures", testFailures}, {"print", testPrint}, {"phone", testPhone}},
		"content": {{"table", testTable}, {"hostile ids", testHostileIDs}, {"awkward plans", testAwkwardPlans}, {"terrain", testTerrain}, {"crowded map", testCrowdedMap}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			browser := newTab(t)
			for _, c := range checks {
				t.Run(c.name, func(t *testing.T) { c.test(tab{t, browser.ctx}) })
			}
		})
	}
}

func testHover(b tab) {
	b.open(chain())
	relay, gap := b.locate()
	sensor, unit := b.find(planmap.SensorColour), gap/10
	for _, c := range []struct {
		x, y float64
		want string
	}{
		{relay.X, relay.Y, "Relay r1|x|50.000|y|30.000|Role|Serves sensors|Sensors|1|Load|8|Of capacity|100%|Sends to|base station|Hops|1|Cuts off|1|Serves|well"},
		{sensor.X, sensor.Y, "Sensor well|Position|44.000, 38.000|Range|12|Traffic|7|Sends to|r1|Distance to it|10|Margin|16.6% of range|Hops|2"},
		{relay.X + 10*unit, relay.Y - 6*unit, "Link from mast to r1|Flow|1|Length|58.31|Margin|16.7% of range"},
		{relay.X - 50*unit, relay.Y + 30*unit, "Base station|Position|0.000, 0.000|Receives|8 from 1 relay"},
		{relay.X + 100, relay.Y + 100, ""},
	} {
		b.do(mouseTo(c.x, c.y))
		if got := b.details(); got != c.want {
			b.Errorf("details %q, want %q", got, c.want)
		}
	}
}

func testPanAndZoom(b tab) {
	b.open(chain())
	start, gap := b.locate()
	expect := func(what string, dx, dy, zoom float64) {
		b.Helper()
		at, now := b.locate()
		// The middle of the map is a few pixels from the relay.
		if math.Hypot(at.X-start.X-dx, at.Y-start.Y-dy) > 6 || math.Abs(now/gap-zoom) > 0.04 {
			b.Errorf("%s: moved by %.0f, %.0f and zoomed by %.2f", what, at.X-start.X, at.Y-start.Y, now/gap)
		}
	}
	b.do(click("#zoom-in"))
	expect("button +", 0, 0, 1.6)
	b.do(click("#zoom-out"))
	expect("button -", 0, 0, 1)
	b.do(chromedp.MouseEvent(chromedp.MousePressed, 300, 300, chromedp.ButtonLeft), mouseTo(420, 350, chromedp.ButtonLeft),
		chromedp.MouseEvent(chromedp.MouseReleased, 420, 350, chromedp.ButtonLeft))
	expect("drag", 120, 50, 1)
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseWheel, start.X+120, start.Y+50,
		func(p *input.DispatchMouseEventParams) { p.DeltaX, p.DeltaY = 1, -100 })) // chromedp drops a zero, and Chromium wants both
	expect("wheel over the relay", 120, 50, 1.35)
	b.do(chromedp.KeyEvent("0"), chromedp.KeyEvent("+"), chromedp.KeyEvent(kb.ArrowLeft))
	expect("keys", 80, 0, 1.6)
	b.do(click("#zoom-fit"))
	expect("fit", 0, 0, 1)
}

func testRanges(b tab) {
	b.open(chain())
	const picture = `document.getElementById("drawing").toDataURL()`
	plain := eval[string](b, picture)
	for _, box := range []string{"#show-sensor-ranges", "#show-relay-ranges"} {
		for _, on := range []bool{true, false} {
			b.do(click(box))
			if changed := eval[string](b, picture) != plain; changed != on {
				b.Errorf("%s is %v, and the map differs from the plain one: %v", box, on, changed)
			}
		}
	}
}

func testAwkwardPlans(b tab) {
	for name, p := range maptest.Awkward(b) {
		b.open(p)
		m, err := planmap.New(p)
		if err != nil {
			b.Fatal(err)
		}
		if top := m.Relays[m.Spots[len(m.Spots)-1][0]]; b.find(planmap.LoadColours[top.Class]).Pixels == 0 {
			b.Errorf("%s: the busiest relay is not on the map", name)
		}
		if len(m.Sensors) > 0 && b.find(planmap.SensorColour).Pixels == 0 {
			b.Errorf("%s: no sensor shows", name)
		}
		b.do(chromedp.Focus(chromedp.CSS("#map")), chromedp.KeyEvent("n"))
		text := eval[string](b, `document.body.innerText`)
		if len(b.texts(".install tbody tr")) != p.Added || b.details() == "" || strings.Contains(text, "NaN") || strings.Contains(text, "undefined") {
			b.Errorf("%s: the page reads\n%s", name, text)
		}
	}
}

// testCrowdedMap checks that a map too full to paint in each frame is painted sharp in the end.
func testCrowdedMap(b tab) {
	b.open(maptest.Grid(10_000))
	before := b.find(planmap.LoadColours[0]).Pixels
	b.do(click("#zoom-out"))
	eval[bool](b, `new Promise((done) => setInterval(() => document.getElementById("drawing").style.transform || done(true), 20))`)
	if after := b.find(planmap.LoadColours[0]).Pixels; after >= before {
		b.Errorf("relays cover %g pixels, and %g after zooming out", before, after)
	}
}

// testPrint checks that the map for paper is painted in full, and that the screen's comes back.
func testPrint(b tab) {
	b.open(chain())
	_, before := b.locate()
	eval[bool](b, `dispatchEvent(new Event("beforeprint"))`)
	b.emulate("print")
	b.locate()
	if n := len(b.texts("canvas")); n != 1 {
		b.Errorf("%d canvases are printed, and an upper one may blank the map", n)
	}
	b.emulate("")
	eval[bool](b, `dispatchEvent(new Event("afterprint"))`)
	if _, after := b.locate(); math.Abs(after-before) > 1 {
		b.Errorf("a distance of %.0f pixels is %.0f after printing", before, after)
	}
}

func testPhone(b tab) {
	b.do(chromedp.EmulateViewport(390, 1000, chromedp.EmulateMobile, chromedp.EmulateTouch, chromedp.EmulateScale(2)))
	b.open(chain())
	if width := eval[int](b, `document.documentElement.scrollWidth`); width > 390 {
		b.Errorf("the page is %d pixels wide", width)
	}
	start, gap := b.locate()
	x, y := start.X, start.Y
	b.swipe([]float64{x - 40, y, x + 40, y}, []float64{x - 80, y, x + 80, y})
	b.swipe([]float64{x, y}, []float64{x + 30, y + 50})
	at, now := b.locate()
	if math.Hypot(at.X-x-30, at.Y-y-50) > 3 || math.Abs(now/gap-2) > 0.1 {
		b.Errorf("a pinch and a swipe moved the map by %.0f, %.0f and zoomed by %.2f", at.X-x, at.Y-y, now/gap)
	}
	b.do(chromedp.TapXY(at.X+10, at.Y))
	if got := b.details(); !strings.HasPrefix(got, "Relay r1|") {
		b.Errorf("a tap shows %q", got)
	}
}
