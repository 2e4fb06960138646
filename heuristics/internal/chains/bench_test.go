package chains

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"testing"
	"time"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/heuristics/internal/construct"
	"github.com/relayplan/relayplan/heuristics/internal/prooftest"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

// searchFor searches on two threads for a time, and returns the relays of the checked result.
func searchFor(b *testing.B, limit time.Duration, frame *network.Frame, start *network.Layout, seed uint64) int {
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	return scenarios.Checked(b, frame, Run(ctx, frame.Problem, start, Options{Seed: seed, Threads: 2, Patient: true}))
}

// BenchmarkModes reports the share that each mode closes on the same fields, when
// it may take ten seconds.
func BenchmarkModes(b *testing.B) {
	for _, patient := range []bool{false, true} {
		b.Run(fmt.Sprintf("patient=%t", patient), func(b *testing.B) {
			for b.Loop() {
				closed := 0.0
				for k, capacity := range []float64{75, 100, 125, 150} {
					frame := scenarios.Frame(b, scenarios.Generate(b, generate.Spec{Kind: generate.Field, Seed: uint64(101 + k), Capacity: capacity}))
					p := frame.Problem
					start := construct.BER(p)
					ctx, cancel := context.WithTimeout(b.Context(), 10*time.Second)
					added := scenarios.Checked(b, frame, Run(ctx, p, start, Options{Seed: 1, Threads: 2, Patient: patient}))
					cancel()
					b.Logf("capacity %g: search %d", capacity, added)
					closed += float64(p.Added(start)-added) / float64(p.Added(start)-prooftest.Shell(p)) / 4
				}
				b.ReportMetric(100*closed, "%closed")
			}
		})
	}
}

// BenchmarkFields reports the share of the distance from BER to the shell bound
// that ten seconds close, on the paper's random fields.
func BenchmarkFields(b *testing.B) {
	for b.Loop() {
		closed := 0.0
		for k, capacity := range []float64{75, 100, 125, 150} {
			s := scenarios.Generate(b, generate.Spec{Kind: generate.Field, Seed: uint64(101 + k), Capacity: capacity})
			frame := scenarios.Frame(b, s)
			start := construct.BER(frame.Problem)
			ber, shell := frame.Problem.Added(start), prooftest.Shell(frame.Problem)
			added := searchFor(b, 10*time.Second, frame, start, 1)
			b.Logf("capacity %g: BER %d, search %d, shell bound %d", capacity, ber, added, shell)
			closed += float64(ber-added) / float64(ber-shell) / 4
		}
		b.ReportMetric(100*closed, "%closed")
	}
}

// BenchmarkLarge reports what five seconds save over the greedy cover followed by BER.
func BenchmarkLarge(b *testing.B) {
	for _, size := range []int{10_000, 100_000} {
		for _, capacity := range []float64{math.Inf(1), 100} {
			b.Run(fmt.Sprintf("sensors=%d/capacity=%g", size, capacity), func(b *testing.B) {
				frame := scenarios.Frame(b, scenarios.Generate(b, generate.Spec{Kind: generate.Uniform, Size: size, Seed: 1, Capacity: capacity}))
				p := frame.Problem
				start := greedyStart(b, p)
				for b.Loop() {
					added := searchFor(b, 5*time.Second, frame, start, 1)
					var memory runtime.MemStats
					runtime.ReadMemStats(&memory)
					b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
					b.ReportMetric(float64(p.Added(start)), "paper")
					b.ReportMetric(float64(added), "search")
					b.ReportMetric(100-100*float64(added)/float64(p.Added(start)), "%saved")
				}
			})
		}
	}
}
