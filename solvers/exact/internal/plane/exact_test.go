package plane

import (
	"context"
	"math"
	"reflect"
	"testing"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/exact/internal/plantest"
)

// briefly runs a proof for a small, fixed amount of work.
func briefly(t *testing.T, p *network.Problem, start *network.Layout, cover int) network.Result {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	r := &prover{Options: Options{Cover: cover}, p: p, Result: network.Result{Layout: start}, record: &record{work: 1e6, stop: stop, seen: map[*row]bool{}}}
	r.run(ctx, 0)
	return r.Result
}

func TestNoBoundExceedsAPlantedPlan(t *testing.T) {
	const runs = 200
	met, pulled := 0, 0
	for seed := range testkit.Seeds(runs) {
		s, added := plant(scenarios.Rand(seed))
		frame := scenarios.Frame(t, s)
		start := crowd(frame.Problem, len(added)+1)
		result := briefly(t, frame.Problem, start, 0)
		if result.Bound > len(added) {
			t.Fatalf("seed %d: bound %d for a plan of %d", seed, result.Bound, len(added))
		}
		if result.Bound == len(added) {
			met++
		}
		if result.Layout != start {
			pulled++
			if scenarios.Checked(t, frame, result.Layout) != result.Bound {
				t.Fatalf("seed %d: the pulled plan does not meet the bound %d", seed, result.Bound)
			}
		}
	}
	if met < testkit.Scaled(runs/20) || pulled < testkit.Scaled(runs*3/4) {
		t.Errorf("of %d plans, %d were tight and %d were matched", runs, met, pulled)
	}
}

func smallField(t testing.TB, size, seed int) *model.Scenario {
	return scenarios.Generate(t, generate.Spec{Kind: generate.Small, Size: size, Capacity: float64(100 + 50*(seed%2)), Seed: uint64(seed)})
}

func TestOptimumSurvivesTurningAndScaling(t *testing.T) {
	for seed := range testkit.Seeds(25) {
		rng := scenarios.Rand(seed)
		s, want := smallField(t, 6, seed), -1
		for range 3 {
			frame := scenarios.Frame(t, s)
			result := Prove(t.Context(), frame.Problem, network.Result{Layout: plantest.BER(frame.Problem)}, Options{Threads: 2})
			if want < 0 {
				want = result.Bound
			}
			if added := scenarios.Checked(t, frame, result.Layout); added != want || result.Bound != want {
				t.Fatalf("seed %d: plan %d and bound %d, want %d", seed, added, result.Bound, want)
			}
			turn, scale, shift := 7*rng.Float64(), math.Pow(10, 4*rng.Float64()-2), geom.Polar(1000, rng.Float64())
			for i, relay := range s.Relays {
				from := geom.Point(relay.At).Sub(geom.Point(*s.Base))
				s.Relays[i].At = model.Point(shift.Add(geom.Polar(scale*from.Norm(), from.Angle()+turn)))
			}
			*s.Base, s.Relay.Range = model.Point(shift), scale*s.Relay.Range
		}
	}
}

func TestGridOptima(t *testing.T) {
	for _, c := range []struct {
		reach, load float64
		want        int
	}{{1.2, 2, 2}, {1.2, 0, 7}, {1.2, 4, 8}, {1.5, 2, 2}, {1.5, 0, 5}, {1.5, 4, 6}} {
		p := scenarios.Frame(t, scenarios.Generate(t, generate.Spec{Kind: generate.Grid, RelayRange: c.reach, Traffic: c.load})).Problem
		if got := Prove(t.Context(), p, network.Result{Layout: plantest.NTBF(p)}, Options{}); got.Bound != c.want {
			t.Errorf("%+v: bound %d", c, got.Bound)
		}
	}
}

// flowOnCells is the textbook flow model on a graph without sensors.
func flowOnCells(g *graph) *flow.Program {
	p := g.field.Problem
	node, next := make([]int, len(g.places)), len(p.Fixed)
	for v, place := range g.places {
		node[v] = place.index
		if place.kind == cell {
			node[v], next = next, next+1
		}
	}
	links := &flow.Graph{Next: make([][]int, next), ToBase: make([]bool, next)}
	for v := range g.places {
		links.ToBase[node[v]] = g.toBase.Has(v)
		if !g.toBase.Has(v) {
			for w := range g.next[v].All() {
				links.Next[node[v]] = append(links.Next[node[v]], node[w])
			}
		}
	}
	return flow.NewProgram(p, links)
}

// The flow model shares no code with the cuts, and a solver none with the tree.
func TestSolversConfirmTheProgram(t *testing.T) {
	for seed := range 12 {
		p := scenarios.Frame(t, smallField(t, 3+seed%7, seed)).Problem
		best := Prove(t.Context(), p, network.Result{Layout: plantest.BER(p)}, Options{})
		m, err := NewProgram(t.Context(), p, best.Layout, 0, 0)
		if err != nil || m.Bound != best.Bound {
			t.Fatalf("seed %d: %v, %+v, want a bound of %d", seed, err, m, best.Bound)
		}
		if again, _ := NewProgram(t.Context(), p, best.Layout, 0, 0); !reflect.DeepEqual(again.Program, m.Program) {
			t.Errorf("seed %d: the program does not repeat", seed)
		}
		for _, solver := range testkit.Solvers(t) {
			if got, err := solver.Solve(t.Context(), &m.Program, solvers.Options{}); err != nil || math.Round(got.Objective) != float64(best.Bound) {
				t.Errorf("seed %d: %s finds %g (%v), want %d", seed, solver.Info().Name, got.Objective, err, best.Bound)
			}
		}
		if len(m.graph.places) < 45 {
			got, err := testkit.Solvers(t)[0].Solve(t.Context(), &flowOnCells(m.graph).Program, solvers.Options{})
			if err != nil || math.Round(got.Objective) != float64(best.Bound) {
				t.Errorf("seed %d: the flow model finds %g (%v), want %d", seed, got.Objective, err, best.Bound)
			}
		}
	}
}

func TestAnEndedContextProvesNothingFalse(t *testing.T) {
	p := scenarios.Frame(t, smallField(t, 8, 1)).Problem
	best := Prove(t.Context(), p, network.Result{Layout: plantest.BER(p)}, Options{})
	for stopAt := best.Bound - 2; stopAt <= best.Bound; stopAt++ {
		ctx, cancel := context.WithCancel(t.Context())
		got := Prove(ctx, p, network.Result{Layout: crowd(p, best.Bound+5)}, Options{Threads: 2, Proved: func(bound int) {
			if bound >= stopAt {
				cancel()
			}
		}})
		cancel()
		if got.Bound < stopAt || got.Bound > best.Bound {
			t.Errorf("stopped at %d: bound %d, optimum %d", stopAt, got.Bound, best.Bound)
		}
	}
}
