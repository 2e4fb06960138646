package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/model"
)

func TestUnfinishedWriteLeavesTheOldFile(t *testing.T) {
	for name, trouble := range map[string]func(interrupt func()) error{
		"failed":      func(func()) error { return errors.New("the disk is full") },
		"interrupted": func(interrupt func()) error { interrupt(); return nil },
	} {
		dir := t.TempDir()
		path := filepath.Join(dir, "map.txt")
		if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
			t.Fatal(err)
		}
		ctx, interrupt := context.WithCancel(t.Context())
		files := outputFiles[[]byte]{paths: []string{path}, writers: writers[[]byte]{".txt": {write: func(w io.Writer, data []byte) error {
			_, err := w.Write(data)
			return errors.Join(err, trouble(interrupt))
		}}}}
		err := files.write(ctx, make([]byte, 1<<20))
		interrupt()
		kept, _ := os.ReadFile(path)
		if entries, _ := os.ReadDir(dir); err == nil || string(kept) != "old" || len(entries) != 1 {
			t.Errorf("%s: error %v, %d bytes, %d files", name, err, len(kept), len(entries))
		}
	}
}

func TestExpectedDevicesAreNearThePlans(t *testing.T) {
	for _, kind := range generate.Kinds() {
		plan := planOnTheGlobe(t, generate.Spec{Kind: kind})
		if got, want := expectedDevices(plan.Scenario), len(plan.Scenario.Sensors)+len(plan.Relays); 2*got < want || got > 2*want {
			t.Errorf("%s: expected %d devices, and the plan has %d", kind, got, want)
		}
	}
}

// BenchmarkWriters gives each format's time as a share of the time kept back for it.
func BenchmarkWriters(b *testing.B) {
	for _, spec := range []generate.Spec{{Kind: generate.Uniform, Size: 30_000}, {Kind: generate.Field, Size: 1000}} {
		plan := planOnTheGlobe(b, spec)
		devices := expectedDevices(plan.Scenario)
		for _, extension := range slices.Sorted(maps.Keys(planWriters)) {
			b.Run(fmt.Sprintf("%s/%s", spec.Kind, extension[1:]), func(b *testing.B) {
				w := planWriters[extension]
				for b.Loop() {
					if err := w.write(io.Discard, plan); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/w.timeFor(devices).Seconds(), "of-reserve")
			})
		}
	}
}

func planOnTheGlobe(t testing.TB, spec generate.Spec) *model.Plan {
	s, err := spec.Scenario()
	if err != nil {
		t.Fatal(err)
	}
	toDegrees := func(p *model.Point) { p.X, p.Y = p.X/111_000, p.Y/111_000 }
	s.Geographic = true
	for i := range s.Sensors {
		toDegrees(&s.Sensors[i].At)
	}
	for i := range s.Relays {
		toDegrees(&s.Relays[i].At)
	}
	plan, err := relayplan.Plan(t.Context(), s, relayplan.Options{Method: relayplan.NTBF})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}
