package sites

import (
	"context"
	"testing"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/exact/internal/plantest"
)

// assigns reports whether the sensors after those in hosts can be served as well.
func assigns(p *network.Problem, sites []geom.Point, counts, hosts []int) bool {
	if len(hosts) == len(p.Sensors) {
		var stands []Stand
		for _, at := range sites {
			stands = append(stands, Stand{At: at})
		}
		l := Place(p, stands, counts, hosts)
		ok := flow.Route(p, l)
		paid := 0
		for _, n := range counts {
			paid += n
		}
		return ok && p.Added(l) <= paid
	}
	for v, at := range append(p.NewLayout().Relays, sites...) {
		if (v < len(p.Fixed) || counts[v-len(p.Fixed)] > 0) && p.Sensors[len(hosts)].Holds(at, 1e-10) && assigns(p, sites, counts, append(hosts, v)) {
			return true
		}
	}
	return false
}

// fits reports whether some way of adding n relays to counts[from:] carries the traffic.
func fits(p *network.Problem, sites []geom.Point, counts []int, from, n int) bool {
	if n == 0 {
		return assigns(p, sites, counts, nil)
	}
	for k := from; k < len(sites); k++ {
		counts[k]++
		ok := fits(p, sites, counts, k, n-1)
		counts[k]--
		if ok {
			return true
		}
	}
	return false
}

func TestFlowModelMatchesBruteForce(t *testing.T) {
	improvements := 0
	for _, solver := range testkit.Solvers(t) {
		for seed := range 60 {
			frame := scenarios.Frame(t, scenarios.AwkwardField(scenarios.Rand(seed), 4, 2.4))
			p := frame.Problem
			start := plantest.NTBF(p)
			m := NewModel(p, Candidates(p, start, 1.5, 12))
			if err := m.Check(m.Start(start), 1e-7); err != nil {
				t.Fatalf("seed %d: the start is no solution: %v", seed, err)
			}
			want := 0
			for !fits(p, m.Sites, make([]int, len(m.Sites)), 0, want) {
				want++
			}
			best, optimal, err := m.Solve(t.Context(), solver, start, solvers.Options{}, func(*network.Layout) { improvements++ })
			if got := scenarios.Checked(t, frame, best); err != nil || !optimal || got != want {
				t.Fatalf("%s, seed %d: %d relays (optimal %t, error %v), want %d", solver.Info().Name, seed, got, optimal, err, want)
			}
		}
	}
	if improvements == 0 {
		t.Error("the solvers never had a start to improve on")
	}
}

func TestJointModelMatchesBruteForce(t *testing.T) {
	improvements := 0
	for seed := range 40 {
		frame := scenarios.Frame(t, scenarios.SensorField(scenarios.Rand(seed), 4, 1.8))
		p := frame.Problem
		first := cover.Greedy(t.Context(), p)
		start := plantest.NTBF(p.SecondPhase(first))
		start.Assign = first.Assign
		m := NewModel(p, Candidates(p, start, 1.5, 14))
		if err := m.Check(m.Start(start), 1e-7); err != nil {
			t.Fatalf("seed %d: the start is no solution: %v", seed, err)
		}
		want := 0
		for !fits(p, m.Sites, make([]int, len(m.Sites)), 0, want) {
			want++
		}
		for _, solver := range testkit.Solvers(t) {
			best, optimal, err := m.Solve(t.Context(), solver, start, solvers.Options{}, func(*network.Layout) { improvements++ })
			if got := scenarios.Checked(t, frame, best); err != nil || !optimal || got != want {
				t.Fatalf("%s, seed %d: %d relays (optimal %t, error %v), want %d", solver.Info().Name, seed, got, optimal, err, want)
			}
		}
	}
	if improvements == 0 {
		t.Error("the solvers never had a start to improve on")
	}
}

func TestStoppedSolveKeepsTheStart(t *testing.T) {
	p := scenarios.Frame(t, scenarios.Generate(t, generate.Spec{Kind: generate.Small, Size: 16, Seed: 1})).Problem
	start := plantest.NTBF(p)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, solver := range testkit.Solvers(t) {
		best, optimal, err := NewModel(p, Candidates(p, start, 2, 200)).Solve(ctx, solver, start, solvers.Options{}, func(*network.Layout) {})
		if err != nil || optimal || len(best.Relays) > len(start.Relays) {
			t.Errorf("%s: %d relays from a start of %d, optimal %t, error %v", solver.Info().Name, len(best.Relays), len(start.Relays), optimal, err)
		}
	}
}

func BenchmarkFlowProgram(b *testing.B) {
	p := scenarios.Frame(b, scenarios.Generate(b, generate.Spec{Kind: generate.Small, Size: 20, Seed: 1})).Problem
	start := plantest.BER(p)
	for b.Loop() {
		b.ReportMetric(float64(NewModel(p, Candidates(p, start, 4, 2000)).Nonzeros()), "nonzeros")
	}
}
