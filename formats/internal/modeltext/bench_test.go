package modeltext_test

import (
	"fmt"
	"io"
	"runtime"
	"testing"
)

// BenchmarkWrite gives time and memory for each nonzero, which stay level if both grow in step.
func BenchmarkWrite(b *testing.B) {
	for _, nonzeros := range []int{100_000, 1_000_000, 10_000_000} {
		p := banded(nonzeros)
		for _, w := range writers {
			b.Run(fmt.Sprintf("%s/%d", w.name, nonzeros), func(b *testing.B) {
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				for b.Loop() {
					if err := w.write(io.Discard, p); err != nil {
						b.Fatal(err)
					}
				}
				runtime.ReadMemStats(&after)
				total := float64(b.N) * float64(nonzeros)
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/total, "ns/nonzero")
				b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/total, "B/nonzero")
			})
		}
	}
}
