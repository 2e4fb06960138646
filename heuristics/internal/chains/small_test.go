package chains_test

import (
	"context"
	"testing"
	"time"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/heuristics/internal/chains"
	"github.com/relayplan/relayplan/heuristics/internal/construct"
	"github.com/relayplan/relayplan/heuristics/internal/prooftest"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

// BenchmarkSmall gives small fields a second each, and counts how many of those
// whose optimum a further second proves got it.
func BenchmarkSmall(b *testing.B) {
	for b.Loop() {
		proved, reached, beaten := 0.0, 0.0, 0.0
		for k := range 40 {
			spec := generate.Spec{Kind: generate.Small, Size: 6 + 2*(k%4), Seed: uint64(101 + k), Capacity: float64(100 + 50*(k/4%2))}
			frame := scenarios.Frame(b, scenarios.Generate(b, spec))
			p := frame.Problem
			ctx, cancel := context.WithTimeout(b.Context(), time.Second)
			l := chains.Run(ctx, p, construct.BER(p), chains.Options{Threads: 2})
			cancel()
			ctx, cancel = context.WithTimeout(b.Context(), time.Second)
			proof := prooftest.Prove(ctx, p, l)
			cancel()
			added := scenarios.Checked(b, frame, l)
			if proof.Bound == p.Added(proof.Layout) {
				proved++
			}
			if proof.Bound == added {
				reached++
			}
			if p.Added(proof.Layout) < added {
				beaten++
			}
		}
		b.ReportMetric(proved, "proved")
		b.ReportMetric(reached, "reached")
		b.ReportMetric(beaten, "beaten")
	}
}
