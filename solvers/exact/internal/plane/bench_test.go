package plane

import (
	"context"
	"math"
	"testing"
	"time"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/exact/internal/plantest"
)

// BenchmarkAgainstFlowModel times a proof by cuts, refinement included, and then
// gives HiGHS the flow model on the cells that the proof ended with. Both use one
// thread. A flow model that runs out of time counts as if it had finished then.
func BenchmarkAgainstFlowModel(b *testing.B) {
	const fields, limit = 12, 5 * time.Second
	highs := testkit.Solvers(b)[0]
	for b.Loop() {
		logs, unfinished := 0.0, 0.0
		for seed := range fields {
			p := scenarios.Frame(b, smallField(b, 6+seed/3*2, seed)).Problem
			start := time.Now()
			best := Prove(b.Context(), p, network.Result{Layout: plantest.BER(p)}, Options{})
			cuts := time.Since(start)
			m, err := NewProgram(b.Context(), p, best.Layout, 0, 0)
			if err != nil {
				b.Fatal(err)
			}
			program := flowOnCells(m.graph)
			ctx, cancel := context.WithTimeout(b.Context(), limit)
			start = time.Now()
			got, err := highs.Solve(ctx, &program.Program, solvers.Options{})
			flows := min(limit, time.Since(start))
			cancel()
			if err != nil || got.Objective < float64(best.Bound)-0.5 {
				b.Fatalf("seed %d: the flow model finds %g (%v) under the bound %d", seed, got.Objective, err, best.Bound)
			}
			logs += math.Log(float64(flows) / float64(cuts))
			if got.Status != solvers.Optimal {
				unfinished++
			}
		}
		b.ReportMetric(math.Exp(logs/fields), "times-faster")
		b.ReportMetric(unfinished, "flow-timeouts")
	}
}
