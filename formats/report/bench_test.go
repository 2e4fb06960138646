package report_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/relayplan/relayplan/formats/internal/planmap/maptest"
)

// frames makes one move in each of 60 frames and gives the mean milliseconds a frame.
const frames = `(async () => {
	const map = document.getElementById("map"), box = map.getBoundingClientRect();
	const at = (i) => ({clientX: box.left + box.width / 2 + 3 * i, clientY: box.top + box.height / 2 + i, bubbles: true, cancelable: true});
	const start = await new Promise(requestAnimationFrame);
	let end;
	for (let i = 0; i < 60; i++) {
		%s;
		end = await new Promise(requestAnimationFrame);
	}
	return (end - start) / 60;
})()`

// BenchmarkFrames measures frames at 1280 by 900 pixels. The idle frame, with no
// move, is the best that the browser can do; a repaint draws the whole plan anew.
func BenchmarkFrames(b *testing.B) {
	for _, sensors := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(sensors), func(b *testing.B) {
			page := newTab(b)
			url, sums := page.save(maptest.Grid(sensors)), map[string]float64{}
			for b.Loop() {
				start := time.Now()
				page.do(chromedp.Navigate(url))
				sums["load"] += time.Since(start).Seconds() * 1000
				for _, move := range [][2]string{
					{"idle", ``},
					{"hover", `map.dispatchEvent(new PointerEvent("pointermove", at(i)))`},
					{"zoom", `map.dispatchEvent(new WheelEvent("wheel", {...at(0), deltaY: i < 30 ? -20 : 20}))`},
					{"pan", `map.dispatchEvent(new KeyboardEvent("keydown", {key: i & 2 ? "ArrowLeft" : "ArrowRight", bubbles: true}))`},
					{"repaint", `document.getElementById("zoom-fit").click()`},
				} {
					sums[move[0]] += eval[float64](page, frames, move[1])
				}
			}
			for name, sum := range sums {
				b.ReportMetric(sum/float64(b.N), name+"-ms")
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}
