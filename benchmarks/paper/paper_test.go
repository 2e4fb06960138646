package paper

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/model"
)

func mustStudy(t testing.TB, opt Options) []studyRow {
	t.Helper()
	rows, err := studyFields(t.Context(), opt)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestGridIsComparedWithThePublishedValues(t *testing.T) {
	rows, err := solveGrid(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	rows[0].published[1]++
	for i, record := range gridRecords(rows)[1:] {
		if matches := record[len(record)-2] == "true"; matches != (i > 0) {
			t.Errorf("row %d: %v", i, record)
		}
	}
	var text strings.Builder
	summariseGrid(&text, rows)
	if !strings.Contains(text.String(), "23 of 24") {
		t.Error(text.String())
	}
}

// The clock of a synctest bubble stands still during work, so no proof gives up on a slow machine.
func TestOnlyAProvedOptimumIsShown(t *testing.T) {
	synctest.Test(t, testOnlyAProvedOptimumIsShown)
}

func testOnlyAProvedOptimumIsShown(t *testing.T) {
	rows, err := solveGrid(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	rows[0].best.Status = model.Feasible
	for i, want := range []string{"optimum", "", "7", "8", "2", "5", "6"} {
		if record := gridRecords(rows)[i]; record[len(record)-1] != want {
			t.Errorf("%v does not end in %q", record, want)
		}
	}
	var text strings.Builder
	summariseGrid(&text, rows)
	if strings.Count(text.String(), "not proved") != 1 {
		t.Error(text.String())
	}
}

func TestStudyDependsOnTheSeedButNotTheThreads(t *testing.T) {
	one := studyRecords(mustStudy(t, Options{Fields: 5, Threads: 1}))
	if many := studyRecords(mustStudy(t, Options{Fields: 5, Threads: 4})); !reflect.DeepEqual(one, many) {
		t.Errorf("one thread gives %v, four give %v", one, many)
	}
	if other := studyRecords(mustStudy(t, Options{Fields: 5, Threads: 4, Seed: 1})); reflect.DeepEqual(one, other) {
		t.Error("the seed changes nothing")
	}
}

func TestStudyAgreesWithPlan(t *testing.T) {
	for _, row := range mustStudy(t, Options{Fields: 2, Threads: 2, Seed: 3}) {
		want := 0.0
		for _, seed := range []uint64{300_000, 300_001} {
			want += float64(countByPlan(t, generate.Spec{Kind: generate.Field, Seed: seed, Capacity: row.capacity}, row.method)) / 2
		}
		if got := row.estimates[sprns].mean; got != want {
			t.Errorf("%s at %g: %g relays, want %g", row.method, row.capacity, got, want)
		}
		if got := row.estimates[energy].mean; got != (100+want)*row.capacity {
			t.Errorf("%s at %g: energy %g for %g relays", row.method, row.capacity, got, want)
		}
		if absent := math.IsNaN(row.estimates[secondCV].mean); absent != (row.method == shellBound) {
			t.Errorf("%s at %g: variation %v", row.method, row.capacity, row.estimates[secondCV])
		}
	}
}

func countByPlan(t *testing.T, spec generate.Spec, series string) int {
	t.Helper()
	scenario, err := spec.Scenario()
	if err != nil {
		t.Fatal(err)
	}
	method := relayplan.Method(series)
	if series == shellBound {
		method = relayplan.BER
	}
	plan, err := relayplan.Plan(t.Context(), scenario, relayplan.Options{Method: method})
	if err != nil {
		t.Fatal(err)
	}
	if series == shellBound {
		return plan.SecondPhase.ShellBound
	}
	return plan.Added
}

func TestOneFieldHasNoIntervals(t *testing.T) {
	rows := mustStudy(t, Options{Fields: 1, Threads: 1})
	records := studyRecords(rows)
	if got := records[1][slices.Index(records[0], "sprns_ci95")]; got != "" {
		t.Errorf("interval %q", got)
	}
	for _, panel := range panels {
		if _, err := panel.plot(rows); err != nil {
			t.Errorf("%s: %v", panel.title, err)
		}
	}
}

func TestRunStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Run(ctx, t.TempDir(), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkStudy is a tenth of the paper's study, on one thread.
func BenchmarkStudy(b *testing.B) {
	for b.Loop() {
		mustStudy(b, Options{Fields: paperFields / 10, Threads: 1})
	}
}
