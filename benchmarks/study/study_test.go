package study

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/benchmarks/internal/journal"
	"github.com/relayplan/relayplan/model"
)

func fields(n int) Study {
	s := Study{Methods: []relayplan.Method{relayplan.NTBF, relayplan.BER}, Jobs: 2}
	for seed := range uint64(n) {
		s.Cases = append(s.Cases, Case{Name: fmt.Sprint(seed), Load: generate.Spec{Kind: generate.Small, Seed: seed}.Scenario})
	}
	return s
}

// rowsIn returns the rows in order, without their times.
func rowsIn(t *testing.T, dir string) []journal.Row {
	t.Helper()
	d, err := journal.ReadDesign(dir)
	if err != nil {
		t.Fatal(err)
	}
	held, err := d.Read(dir)
	if err != nil {
		t.Fatal(err)
	}
	var rows []journal.Row
	for _, key := range d.Keys() {
		if row, ok := held[key]; ok {
			row.Seconds, row.Started = 0, time.Time{}
			rows = append(rows, row)
		}
	}
	return rows
}

func TestShardsMakeEachRunOnce(t *testing.T) {
	s, runs := fields(7), 0
	s.Log = func(string) { runs++ }
	var dirs []string
	for s.Shard, s.Shards = 1, 3; s.Shard <= 3; s.Shard++ {
		dirs = append(dirs, t.TempDir())
		if err := s.Run(t.Context(), dirs[s.Shard-1]); err != nil {
			t.Fatal(err)
		}
	}
	joined := t.TempDir()
	if err := Merge(t.Context(), io.Discard, joined, dirs...); err != nil || runs != 14 || len(rowsIn(t, joined)) != 14 {
		t.Fatalf("%d runs, %d rows: %v", runs, len(rowsIn(t, joined)), err)
	}
}

func TestEveryEndIsARow(t *testing.T) {
	s, dir := fields(1), t.TempDir()
	s.Methods, s.TimeLimit = s.Methods[:1], time.Nanosecond
	s.Cases = append(s.Cases,
		Case{Name: "panics", Load: func() (*model.Scenario, error) { panic("here") }},
		Case{Name: "unreadable", Load: func() (*model.Scenario, error) { return nil, &model.InputError{Cause: "no"} }},
		Case{Name: "overloaded", Load: generate.Spec{Kind: generate.Uniform, Size: 3, Traffic: 9, Capacity: 1}.Scenario})
	if err := s.Run(t.Context(), dir); err != nil {
		t.Fatal(err)
	}
	var got []journal.Outcome
	for _, row := range rowsIn(t, dir) {
		got = append(got, row.Outcome)
	}
	if want := []journal.Outcome{journal.TimedOut, journal.Failed, journal.BadInput, journal.Infeasible}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestInterruptedRunIsNotRecorded(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	s, dir, loads := fields(1), t.TempDir(), 0
	load := s.Cases[0].Load
	s.Jobs, s.Cases[0].Load = 1, func() (*model.Scenario, error) {
		// The first load is for the digest, and the third for the second run.
		loads++
		if loads == 3 {
			interrupt()
		}
		return load()
	}
	if err := s.Run(ctx, dir); !errors.Is(err, context.Canceled) || len(rowsIn(t, dir)) != 1 {
		t.Fatalf("%d rows: %v", len(rowsIn(t, dir)), err)
	}
}

func TestCaseThatChangesMidwayStopsTheStudy(t *testing.T) {
	s, dir, spec := fields(1), t.TempDir(), generate.Spec{Kind: generate.Small}
	s.Jobs, s.Cases[0].Load = 1, func() (*model.Scenario, error) { spec.Seed++; return spec.Scenario() }
	if err := s.Run(t.Context(), dir); !errors.As(err, new(*model.InputError)) || len(rowsIn(t, dir)) != 0 {
		t.Fatalf("%d rows: %v", len(rowsIn(t, dir)), err)
	}
}

func TestRefutedBoundFailsTheMerge(t *testing.T) {
	s, dir := fields(1), t.TempDir()
	s.Shard, s.Shards = 1, 2
	if err := s.Run(t.Context(), dir); err != nil {
		t.Fatal(err)
	}
	row := rowsIn(t, dir)[0]
	row.Method, row.Plan = "ber", &journal.Plan{Relays: row.Relays + 1, Bound: row.Relays + 1, Proven: true}
	w, err := journal.Open(t.Context(), dir, "wrong", func() {})
	if err != nil {
		t.Fatal(err)
	}
	var summary bytes.Buffer
	err = errors.Join(w.Append(row), w.Close(), Merge(t.Context(), &summary, dir))
	if err == nil || !strings.Contains(err.Error(), "ber/none claims a bound") || !strings.Contains(summary.String(), "CONFLICT") {
		t.Fatalf("%v\n%s", err, &summary)
	}
}
