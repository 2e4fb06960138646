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

// BenchmarkWriters gives each format's time as a share of the time kept back for it.
func BenchmarkWriters(b *testing.B) {
	for _, size := range []int{100, 30_000} {
		plan := planOnTheGlobe(b, size)
		for _, extension := range slices.Sorted(maps.Keys(planWriters)) {
			b.Run(fmt.Sprintf("%s/%d", extension[1:], size), func(b *testing.B) {
				w := planWriters[extension]
				for b.Loop() {
					if err := w.write(io.Discard, plan); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/w.timeFor(size).Seconds(), "of-reserve")
			})
		}
	}
}

func planOnTheGlobe(b *testing.B, sensors int) *model.Plan {
	s, err := generate.Spec{Kind: "uniform", Size: sensors, Capacity: float64(sensors)}.Scenario()
	if err != nil {
		b.Fatal(err)
	}
	const metresADegree = 111_000
	s.Geographic = true
	for i := range s.Sensors {
		s.Sensors[i].At.X /= metresADegree
		s.Sensors[i].At.Y /= metresADegree
	}
	plan, err := relayplan.Plan(b.Context(), s, relayplan.Options{Method: relayplan.NTBF})
	if err != nil {
		b.Fatal(err)
	}
	return plan
}
