package report

import (
	"testing"

	"github.com/relayplan/relayplan/benchmarks/internal/journal"
)

func TestWithABudgetTheGapIsInWeight(t *testing.T) {
	run := func(relays int, served, bound float64) *result {
		return &result{Row: journal.Row{Plan: &journal.Plan{Relays: relays, Served: &served, ServedBound: &bound}}}
	}
	r := &Report{}
	thrifty, best := run(1, 6, 10), run(3, 8, 8)
	r.compare([]*result{thrifty, best, {}})
	if *thrifty.Gap != 0.25 || *best.Gap != 0 || thrifty.GapTo != "optimum" || r.Conflicts != nil {
		t.Errorf("got the gaps %g and %g to the %s, and %q", *thrifty.Gap, *best.Gap, thrifty.GapTo, r.Conflicts)
	}
	wrong := run(1, 6, 7)
	r.compare([]*result{wrong, best})
	if wrong.GapTo != "conflict" || len(r.Conflicts) != 1 {
		t.Errorf("a bound below another plan gave %q and %q", wrong.GapTo, r.Conflicts)
	}
}
