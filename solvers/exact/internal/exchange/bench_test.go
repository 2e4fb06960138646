//go:build unix

package exchange_test

import (
	"fmt"
	"io"
	"runtime"
	"syscall"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/generate"
)

// usage is what the process has used so far: processor time, which other work on
// the machine disturbs less than the clock's, and bytes allocated and still held.
func usage(b *testing.B) (nanoseconds, allocated, held float64) {
	b.Helper()
	var r syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &r); err != nil {
		b.Fatal(err)
	}
	var m runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&m)
	return float64(r.Utime.Nano() + r.Stime.Nano()), float64(m.TotalAlloc), float64(m.HeapAlloc)
}

// BenchmarkExport builds flow models of 100,000 to over 10 million nonzeros, and
// writes each with its side file. Time and memory a nonzero should stay level.
func BenchmarkExport(b *testing.B) {
	for _, size := range []int{25, 100, 400} {
		s := must(generate.Spec{Kind: generate.Field, Size: size, Traffic: 1}.Scenario())
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			var e *relayplan.Program
			time0, allocated0, held0 := usage(b)
			for b.Loop() {
				e = must(relayplan.NewProgram(b.Context(), s, relayplan.ExportOptions{Model: "flow", Fineness: 4}))
				if err := e.Write(io.Discard, io.Discard); err != nil {
					b.Fatal(err)
				}
			}
			time, allocated, held := usage(b)
			nonzeros := float64(e.MIP.Nonzeros())
			b.ReportMetric(nonzeros, "nonzeros")
			b.ReportMetric((time-time0)/float64(b.N)/nonzeros, "cpu-ns/nonzero")
			b.ReportMetric((allocated-allocated0)/float64(b.N)/nonzeros, "allocated-B/nonzero")
			b.ReportMetric((held-held0)/nonzeros, "held-B/nonzero")
		})
	}
}
