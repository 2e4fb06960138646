package setcover

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"testing"
	"time"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/cover/covertest"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
)

// timed solves p within limit, and reports the cover and the bound.
func timed(b *testing.B, p *network.Problem, opt Options, limit time.Duration) (took time.Duration, proved bool) {
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	began := time.Now()
	r, err := Solve(ctx, p, opt)
	if took = time.Since(began); err == nil {
		err = covertest.Check(p, r.Layout)
	}
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(float64(p.Added(r.Layout)), "relays")
	b.ReportMetric(float64(r.Bound), "bound")
	return took, p.Added(r.Layout) == r.Bound
}

// BenchmarkScale sets large covers beside the sweep line's. Memory is the most that the
// process has held, so each case needs a run of its own.
func BenchmarkScale(b *testing.B) {
	for _, c := range []struct{ sensors, seconds int }{{100_000, 3}, {100_000, 10}, {1_000_000, 10}, {1_000_000, 30}} {
		for _, shape := range []string{"streets", "field"} {
			b.Run(fmt.Sprintf("%s/%d/%ds", shape, c.sensors, c.seconds), func(b *testing.B) {
				points := covertest.Streets(c.sensors)
				if shape == "field" {
					points = covertest.Uniform(c.sensors, 25*math.Sqrt(float64(c.sensors)))
				}
				p, opt := covertest.Problem(points, 50, unlimited), Options{Solver: testkit.Solvers(b)[0], Threads: 2, Patience: Lasting}
				for b.Loop() {
					timed(b, p, opt, time.Duration(c.seconds)*time.Second)
				}
				var memory runtime.MemStats
				runtime.ReadMemStats(&memory)
				b.ReportMetric(float64(memory.Sys>>20), "MB")
				swept, _ := sweepCover(b.Context(), p, cover.IndexOf(p))
				b.ReportMetric(float64(len(swept)), "sweep")
			})
		}
	}
}

func timeRegions(b *testing.B, points []geom.Point) {
	p := covertest.Problem(points, 50, unlimited)
	var sets [][]int32
	for b.Loop() {
		sets, _ = cover.IndexOf(p).Densest(b.Context(), 2)
	}
	b.ReportMetric(float64(len(sets)), "regions")
}

func BenchmarkRegions(b *testing.B) {
	b.Run("streets", func(b *testing.B) { timeRegions(b, covertest.Streets(3309)) })
	b.Run("city", func(b *testing.B) { timeRegions(b, covertest.Streets(100_000)) })
}

func BenchmarkModel(b *testing.B) {
	for _, capacity := range []float64{unlimited, 10} {
		b.Run(fmt.Sprint("capacity=", capacity), func(b *testing.B) {
			p := covertest.Problem(covertest.Streets(3309), 50, capacity)
			for b.Loop() {
				m, err := NewModel(b.Context(), p)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(m.Program.Nonzeros()), "nonzeros")
			}
		})
	}
}
