package cover

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/relayplan/relayplan/internal/cover/covertest"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/solvers"
)

// setting is a site with a range and a capacity. Traffic is drawn from 1 to
// heaviest, if that is set.
type setting struct {
	site             string
	radius, capacity float64
	heaviest         int
}

func (s setting) run(b *testing.B, body func(*testing.B, *network.Problem, solvers.Solver)) {
	b.Run(fmt.Sprintf("%s,%g,%g,%d", s.site, s.radius, s.capacity, max(1, s.heaviest)), func(b *testing.B) {
		p, random := covertest.Problem(positions(b, s.site), s.radius, s.capacity), rand.New(rand.NewPCG(1, 1))
		for k := range p.Sensors {
			p.Sensors[k].Traffic += float64(random.IntN(max(1, s.heaviest)))
		}
		body(b, p, testkit.Solvers(b)[0])
	})
}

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

// BenchmarkTargetCapacity has the dense covers that are each to be proved in 15 s.
func BenchmarkTargetCapacity(b *testing.B) {
	const target = 15 * time.Second
	for _, s := range []setting{{"grenoble", 2, 12, 0}, {"pr439", 500, 10, 0}, {"pr439", 1000, 20, 0}} {
		s.run(b, func(b *testing.B, p *network.Problem, highs solvers.Solver) {
			for b.Loop() {
				if took, proved := timed(b, p, Options{Solver: highs, Threads: 2, Patient: true}, target); proved {
					b.ReportMetric(took.Seconds(), "s-to-proof")
				}
			}
			b.ReportMetric(target.Seconds(), "s-target")
		})
	}
}

// BenchmarkTargetPlain times covers with no capacity from positions to proof,
// beside HiGHS on the finished set cover of the densest regions. The target is to
// be three times faster than the fastest peer; make compare has the others.
func BenchmarkTargetPlain(b *testing.B) {
	for _, s := range []setting{{"grenoble", 2, unlimited, 0}, {"pr439", 500, unlimited, 0}, {"pr439", 1000, unlimited, 0}, {"parking", 50, unlimited, 0}} {
		s.run(b, func(b *testing.B, p *network.Problem, highs solvers.Solver) {
			m, err := NewModel(b.Context(), p)
			if err != nil {
				b.Fatal(err)
			}
			var ours, theirs time.Duration
			for b.Loop() {
				took, proved := timed(b, p, Options{Solver: highs, Threads: 2, Patient: true}, time.Minute)
				began := time.Now()
				if _, err := highs.Solve(b.Context(), m.Program, solvers.Options{Threads: 2}); err != nil || !proved {
					b.Fatalf("proved %v, %v", proved, err)
				}
				ours, theirs = ours+took, theirs+time.Since(began)
			}
			b.ReportMetric(ours.Seconds()/float64(b.N), "s-to-proof")
			b.ReportMetric(float64(theirs)/float64(ours), "x-HiGHS")
			b.ReportMetric(3, "x-target")
		})
	}
}

// BenchmarkHard gives harder covers ten seconds each.
func BenchmarkHard(b *testing.B) {
	for _, s := range []setting{
		{"grenoble", 1.2, 7, 0}, {"grenoble", 2, 60, 9}, {"pr439", 600, 15, 0}, {"pr439", 900, 18, 0}, {"pr439", 400, 6, 0},
		{"pr439", 700, 70, 9}, {"pr439", 500, 40, 9}, {"parking", 50, 30, 0}, {"parking", 50, 10, 0},
	} {
		s.run(b, func(b *testing.B, p *network.Problem, highs solvers.Solver) {
			greedy := p.Added(Greedy(b.Context(), p))
			for b.Loop() {
				timed(b, p, Options{Solver: highs, Threads: 2, Patient: true}, 10*time.Second)
			}
			b.ReportMetric(float64(greedy), "greedy")
		})
	}
}

// BenchmarkScale allows 3 s for every 100,000 sensors. Memory is the most that the
// process has held, so each case needs a run of its own.
func BenchmarkScale(b *testing.B) {
	for _, n := range []int{100_000, 1_000_000} {
		for _, shape := range []string{"streets", "field"} {
			b.Run(fmt.Sprint(shape, "/", n), func(b *testing.B) {
				points := covertest.Streets(n)
				if shape == "field" {
					points = covertest.Uniform(n, 25*math.Sqrt(float64(n)))
				}
				p, opt := covertest.Problem(points, 50, unlimited), Options{Solver: testkit.Solvers(b)[0], Threads: 2}
				for b.Loop() {
					timed(b, p, opt, time.Duration(n)*30*time.Microsecond)
				}
				var memory runtime.MemStats
				runtime.ReadMemStats(&memory)
				b.ReportMetric(float64(memory.Sys>>20), "MB")
			})
		}
	}
}
