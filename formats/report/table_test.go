package report_test

import (
	"slices"
	"strings"

	"github.com/chromedp/chromedp"

	"github.com/relayplan/relayplan/formats/internal/planmap/maptest"
)

func testTable(b tab) {
	b.open(maptest.Grid(1200))
	expect := func(what string, rows int, first string) {
		b.Helper()
		if ids := b.texts(".relays tbody th"); len(ids) != rows || ids[0] != first {
			b.Errorf("%s: rows %v, want %d from %s", what, ids, rows, first)
		}
	}
	expect("at first", 50, "r1")
	b.do(click(".next"), click(".next"))
	expect("last page", 20, "r101")
	b.do(click("thead th"), click("thead th"))
	expect("sorted downward", 50, "r120")
	b.do(click("thead th:nth-child(6)"), click("thead th:nth-child(6)"))
	expect("by load", 50, "r1")
	b.do(chromedp.SendKeys(chromedp.CSS(".heading input"), "S777"))
	expect("found by its sensor", 1, "r78")
	b.do(click("tbody tr:not(.off) button"))
	if got := b.details(); !strings.HasPrefix(got, "Relay r78|") || len(b.texts("tr.selected")) != 1 {
		b.Errorf("the map shows %q after a click on r78", got)
	}
	b.emulate("print")
	defer b.emulate("")
	expect("in print", 120, "r1")
}

func testHostileIDs(b tab) {
	b.open(maptest.Hostile(b))
	ids := append([]string{`a\x00\x1b\u202e`}, maptest.HostileIDs...)
	if got := b.texts("tbody th button"); !slices.Equal(got, ids) {
		b.Errorf("the table has %q", got)
	}
	b.do(chromedp.Focus(chromedp.CSS("#map")))
	for _, id := range ids {
		b.do(chromedp.KeyEvent("n"))
		if got := b.details(); !strings.HasPrefix(got, "Relay "+id+"|") {
			b.Errorf("details %q for %q", got, id)
		}
	}
	if got := eval[[]string](b, `[...document.querySelectorAll("script, img, b")].map((e) => e.type)`); !slices.Equal(got, []string{"application/json", "module"}) {
		b.Errorf("ids made elements: %q", got)
	}
}
