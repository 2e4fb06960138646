package report_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/relayplan/relayplan/formats/report"
	"github.com/relayplan/relayplan/model"
)

// A tab is a headless Chromium. Anything on its console, and any request but
// for the report itself, fails the test.
type tab struct {
	testing.TB
	ctx context.Context
}

func findChromium(t testing.TB) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Fatal("Chromium is not on the PATH: run make setup")
	return ""
}

func newTab(t testing.TB) tab {
	// The sandbox cannot start as root, or in most containers.
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]), chromedp.ExecPath(findChromium(t)), chromedp.NoSandbox)
	ctx, stop := context.WithTimeout(context.Background(), 3*time.Minute)
	ctx, closeBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	var mu sync.Mutex
	var faults []any
	t.Cleanup(func() {
		closeTab()
		closeBrowser()
		stop()
		mu.Lock()
		defer mu.Unlock()
		for _, fault := range faults {
			text, _ := json.Marshal(fault)
			t.Errorf("%T: %s", fault, text)
		}
	})
	err := chromedp.Listen(ctx, func(event any) {
		mu.Lock()
		defer mu.Unlock()
		switch event := event.(type) {
		case *runtime.EventConsoleAPICalled, *runtime.EventExceptionThrown, *log.EventEntryAdded:
			faults = append(faults, event)
		case *network.EventRequestWillBeSent:
			if url := event.Request.URL; !strings.HasPrefix(url, "data:") && !strings.HasSuffix(url, "/report.html") {
				faults = append(faults, event.Request)
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	b := tab{t, ctx}
	b.do(chromedp.EmulateViewport(1280, 900))
	return b
}

func render(t testing.TB, p *model.Plan) []byte {
	t.Helper()
	var page bytes.Buffer
	if err := report.Write(&page, p); err != nil {
		t.Fatal(err)
	}
	return page.Bytes()
}

func (b tab) save(p *model.Plan) (url string) {
	b.Helper()
	path := filepath.Join(b.TempDir(), "report.html")
	if err := os.WriteFile(path, render(b, p), 0o600); err != nil {
		b.Fatal(err)
	}
	return "file://" + path
}

func (b tab) open(p *model.Plan) {
	b.Helper()
	b.do(chromedp.Navigate(b.save(p)))
}

// do runs steps and waits until the page has painted their effect.
func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
	eval[float64](b, `new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))`)
}

func eval[T any](b tab, format string, args ...any) T {
	b.Helper()
	v, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise))
	if err != nil {
		b.Fatal(err)
	}
	return v
}

// texts gives the text of each visible element that matches a selector.
func (b tab) texts(selector string) []string {
	b.Helper()
	return eval[[]string](b, `[...document.querySelectorAll(%q)].filter((e) => e.checkVisibility()).map((e) => e.textContent)`, selector)
}

func (b tab) details() string { return strings.Join(b.texts("#details :is(strong, dt, dd)"), "|") }

// A patch is the pixels of one colour on the map, with their middle in the window.
type patch struct{ X, Y, Pixels float64 }

// find looks for a colour in a copy of the painted map.
func (b tab) find(colour fmt.Stringer) patch {
	b.Helper()
	return eval[patch](b, `(() => {
		const canvas = document.getElementById("drawing"), box = canvas.getBoundingClientRect();
		const g = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
		g.drawImage(canvas, 0, 0);
		const data = g.getImageData(0, 0, canvas.width, canvas.height).data, want = 0x%s;
		let x = 0, y = 0, n = 0;
		for (let i = 0; i < data.length / 4; i++) {
			if (data[4*i+3] > 250 && (data[4*i] << 16 | data[4*i+1] << 8 | data[4*i+2]) === want) {
				x += i %% canvas.width + 0.5; y += Math.floor(i / canvas.width) + 0.5; n++;
			}
		}
		return {X: box.left + x / (n || 1) * box.width / canvas.width, Y: box.top + y / (n || 1) * box.height / canvas.height, Pixels: n};
	})()`, colour.String()[1:])
}

func (b tab) emulate(media string) {
	b.Helper()
	if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: media}); err != nil {
		b.Fatal(err)
	}
}
