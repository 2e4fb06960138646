// Package plans measures how many scenarios method exact proves, and how soon.
package plans

import (
	"context"
	"flag"
	"fmt"
	"testing"
	"time"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

var (
	limit  = flag.Duration("limit", time.Minute, "time for each scenario")
	fields = flag.Int("fields", 20, "small fields of each size")
)

// BenchmarkGrid plans the six rows of the paper's Table I.
func BenchmarkGrid(b *testing.B) {
	var specs []generate.Spec
	for _, reach := range []float64{1.2, 1.5} {
		for _, load := range []float64{2, 0, 4} {
			specs = append(specs, generate.Spec{Kind: generate.Grid, RelayRange: reach, Traffic: load})
		}
	}
	measure(b, specs)
}

// BenchmarkSmallFields plans random fields, of capacity 100 and 150 in turn.
func BenchmarkSmallFields(b *testing.B) {
	for _, size := range []int{6, 8, 10, 12, 16, 20} {
		specs := make([]generate.Spec, *fields)
		for k := range specs {
			specs[k] = generate.Spec{Kind: generate.Small, Size: size, Capacity: float64(100 + 50*(k%2)), Seed: uint64(1001 + k)}
		}
		b.Run(fmt.Sprint("relays=", size), func(b *testing.B) { measure(b, specs) })
	}
}

// measure reports the scenarios proved, the time of the slowest
// proof, and the widest gap that was left, in relays.
func measure(b *testing.B, specs []generate.Spec) {
	b.Helper()
	opt := relayplan.Options{Method: relayplan.Exact, Solver: testkit.Solvers(b)[0], Threads: 2}
	for b.Loop() {
		proved, widest, slowest := 0, 0, time.Duration(0)
		for _, spec := range specs {
			scenario := scenarios.Generate(b, spec)
			ctx, cancel := context.WithTimeout(b.Context(), *limit)
			start := time.Now()
			plan, err := relayplan.Plan(ctx, scenario, opt)
			cancel()
			if err != nil {
				b.Fatalf("%+v: %v", spec, err)
			}
			widest = max(widest, plan.Added-plan.LowerBound)
			if plan.Status == model.Optimal {
				proved, slowest = proved+1, max(slowest, time.Since(start))
			}
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(float64(len(specs)), "cases")
		b.ReportMetric(float64(proved), "proved")
		b.ReportMetric(slowest.Seconds(), "s-slowest-proof")
		b.ReportMetric(float64(widest), "widest-gap")
	}
}
