package relayplan_test

import (
	"context"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

func planWithin(b *testing.B, s *model.Scenario, method relayplan.Method, limit time.Duration) *model.Plan {
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	plan, err := relayplan.Plan(ctx, s, relayplan.Options{Method: method, Solver: testkit.Solvers(b)[0]})
	if err != nil {
		b.Fatal(err)
	}
	return plan
}

// BenchmarkAutoOnFields gives auto 10 s on three of the paper's fields at each capacity.
func BenchmarkAutoOnFields(b *testing.B) {
	const fields = 12
	for b.Loop() {
		closed, ratio := 0.0, 0.0
		for k := range fields {
			s := scenarios.Generate(b, generate.Spec{Kind: generate.Field, Capacity: float64(75 + k%4*25), Seed: uint64(1000 + k)})
			ber, plan := planWithin(b, s, relayplan.BER, time.Minute), planWithin(b, s, relayplan.Auto, 10*time.Second)
			closed += float64(ber.Added-plan.Added) / float64(ber.Added-ber.SecondPhase.ShellBound)
			ratio += float64(plan.Added) / float64(plan.LowerBound)
		}
		b.ReportMetric(100*closed/fields, "%closed")
		b.ReportMetric(ratio/fields, "plan/bound")
	}
}

// BenchmarkSmallOptima gives a method 1 s on each of 100 small fields whose optimum is proved.
func BenchmarkSmallOptima(b *testing.B) {
	for b.Loop() {
		hits := map[relayplan.Method]float64{}
		for seed, proved := 1000, 0; proved < 100; seed++ {
			s := scenarios.Generate(b, generate.Spec{Kind: generate.Small, Size: 6 + seed/2%4*2, Capacity: float64(100 + seed%2*50), Seed: uint64(seed)})
			best := planWithin(b, s, relayplan.Exact, 10*time.Second)
			if best.Status != model.Optimal {
				continue
			}
			proved++
			for _, method := range []relayplan.Method{relayplan.Auto, relayplan.Search} {
				if planWithin(b, s, method, time.Second).Added == best.Added {
					hits[method]++
				}
			}
		}
		b.ReportMetric(hits[relayplan.Auto], "auto-optima")
		b.ReportMetric(hits[relayplan.Search], "search-optima")
	}
}

// peakMemory runs work, and returns the most memory that the runtime held meanwhile.
func peakMemory(work func()) (megabytes float64) {
	runtime.GC()
	debug.FreeOSMemory()
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	for {
		select {
		case <-done:
			return megabytes
		case <-time.After(5 * time.Millisecond):
			metrics.Read(samples)
			megabytes = max(megabytes, float64(samples[0].Value.Uint64()-samples[1].Value.Uint64())/1e6)
		}
	}
}

// BenchmarkScale plans 10,000 and 100,000 sensors: with ber until it stops by itself,
// and with auto in under 10 s. Both sizes have 100 relays' worth of traffic, so that
// the plans grow in step with them.
func BenchmarkScale(b *testing.B) {
	for method, limit := range map[relayplan.Method]time.Duration{relayplan.BER: time.Hour, relayplan.Auto: 9500 * time.Millisecond} {
		b.Run(string(method), func(b *testing.B) {
			for b.Loop() {
				var seconds, memory [2]float64
				for k, size := range []int{10_000, 100_000} {
					s := scenarios.Generate(b, generate.Spec{Kind: generate.Uniform, Size: size, Capacity: float64(size / 100), Seed: 1})
					memory[k] = peakMemory(func() {
						start := time.Now()
						plan := planWithin(b, s, method, limit)
						seconds[k] = time.Since(start).Seconds()
						b.Logf("%d sensors: %d relays, bound %d, baselines %v", size, plan.Added, plan.LowerBound, plan.Baselines)
					})
				}
				b.ReportMetric(seconds[1], "s/100k")
				b.ReportMetric(memory[1], "MB/100k")
				b.ReportMetric(seconds[1]/seconds[0], "time-ratio")
				b.ReportMetric(memory[1]/memory[0], "memory-ratio")
			}
		})
	}
}
