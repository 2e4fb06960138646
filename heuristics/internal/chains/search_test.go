package chains

import (
	"context"
	"math"
	"reflect"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/heuristics/internal/construct"
	"github.com/relayplan/relayplan/heuristics/internal/prooftest"
	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

func generated(t testing.TB, spec generate.Spec) (*network.Frame, *network.Layout) {
	frame := scenarios.Frame(t, scenarios.Generate(t, spec))
	return frame, greedyStart(t, frame.Problem)
}

func TestResultsLieBetweenTheBoundAndTheStart(t *testing.T) {
	for seed := range testkit.Seeds(100) {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			frame := scenarios.Frame(t, awkward(scenarios.Rand(1000+seed)))
			p := frame.Problem
			start := greedyStart(t, p)
			last := p.Added(start)
			l := Run(t.Context(), p, start, Options{Seed: uint64(seed), Threads: 2, Iterations: 100, Improved: func(l *network.Layout) {
				if added := scenarios.Checked(t, frame, l); added >= last {
					t.Errorf("%d relays reported as better than %d", added, last)
				}
				last = p.Added(l)
			}})
			if added := scenarios.Checked(t, frame, l); added != last || added < prooftest.Band(p) {
				t.Errorf("%d relays, but %d were reported and the bound is %d", added, last, prooftest.Band(p))
			}
		})
	}
}

func TestIterationsRepeatOnAnyThreads(t *testing.T) {
	for _, spec := range []generate.Spec{
		{Kind: generate.Small, Size: 20},
		{Kind: generate.Field},
		{Kind: generate.Field, Capacity: math.Inf(1)},
		{Kind: generate.Clustered, Size: 5000},
	} {
		frame, start := generated(t, spec)
		run := func(threads int) *network.Layout {
			return Run(t.Context(), frame.Problem, start, Options{Seed: 7, Threads: threads, Iterations: testkit.Scaled(1200)})
		}
		one := run(1)
		if added := scenarios.Checked(t, frame, one); added >= frame.Problem.Added(start) {
			t.Errorf("%+v: no gain on %d relays", spec, added)
		}
		if !reflect.DeepEqual(one, run(5)) {
			t.Errorf("%+v: five threads give another layout than one", spec)
		}
	}
}

func TestStops(t *testing.T) {
	frame, start := generated(t, generate.Spec{Kind: generate.Field})
	p := frame.Problem
	t.Run("at enough", func(t *testing.T) {
		enough := p.Added(start) - 3
		l := Run(t.Context(), p, start, Options{Patient: true, Enough: func() int { return enough }})
		if added := scenarios.Checked(t, frame, l); added > enough {
			t.Errorf("%d relays, but %d are enough", added, enough)
		}
	})
	t.Run("with its context", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		l := Run(ctx, p, start, Options{Patient: true, Threads: 2, Improved: func(*network.Layout) { cancel() }})
		if added := scenarios.Checked(t, frame, l); added >= p.Added(start) {
			t.Errorf("the gain was lost: %d relays", added)
		}
		if Run(ctx, p, start, Options{Patient: true}) != start {
			t.Error("searched after the context had ended")
		}
	})
	t.Run("when it gains nothing", func(t *testing.T) {
		frame, start := generated(t, generate.Spec{Kind: generate.Small, Size: 2})
		scenarios.Checked(t, frame, Run(t.Context(), frame.Problem, start, Options{}))
	})
}

// fewestForTwo is the optimum for two sources with unlimited capacity and range 1.
// Their paths to the base meet at one point, so it tries each meeting point: a
// source, the base, or a relay that is any whole numbers of hops from the three.
func fewestForTwo(a, b geom.Point) int {
	inner := func(length float64) int { return max(0, int(math.Ceil(length))-1) }
	toA, toB, apart := inner(a.Norm()), inner(b.Norm()), inner(a.Dist(b))
	best := toA + toB + apart - max(toA, toB, apart)
	for i := 1; i <= best; i++ {
		for j := 1; j <= best; j++ {
			discs := []geom.Disc{{Centre: a, Radius: float64(i)}, {Centre: b, Radius: float64(j)}}
			if at, ok := geom.NearestShared(discs, geom.Point{}, 1e-12); ok {
				best = min(best, i+j-1+inner(at.Norm()))
			}
		}
	}
	return best
}

func TestTwoSourcesAgreeWithBruteForce(t *testing.T) {
	beaten := 0
	for seed := range testkit.Seeds(100) {
		rng := scenarios.Rand(seed)
		a, b := geom.Polar(8*rng.Float64(), 0), geom.Polar(8*rng.Float64(), 2*rng.Float64())
		frame := scenarios.Frame(t, &model.Scenario{
			Base: &model.Point{}, Relay: model.RelaySpec{Range: 1, Capacity: float64(2 * rng.IntN(2))},
			Relays: []model.ExistingRelay{{ID: "a", At: model.Point(a), Load: 1}, {ID: "b", At: model.Point(b), Load: 1}},
		})
		p, want := frame.Problem, fewestForTwo(a, b)
		start := greedyStart(t, p)
		if got := scenarios.Checked(t, frame, Run(t.Context(), p, start, Options{Iterations: 400})); got != want {
			t.Errorf("seed %d: %d relays, want %d", seed, got, want)
		}
		beaten += bit(want < p.Added(start))
	}
	if beaten < testkit.Scaled(10) {
		t.Errorf("only %d starts were not optimal", beaten)
	}
}

// The fewest relays that the paper's grid can have, proved by the cell bound.
func TestGridOptima(t *testing.T) {
	for _, c := range []struct {
		radius, load float64
		want         int
	}{{1.2, 2, 2}, {1.2, 0, 7}, {1.2, 4, 8}, {1.5, 2, 2}, {1.5, 0, 5}, {1.5, 4, 6}} {
		frame := scenarios.Frame(t, scenarios.Generate(t, generate.Spec{Kind: generate.Grid, RelayRange: c.radius, Traffic: c.load}))
		p := frame.Problem
		l := Run(t.Context(), p, construct.NTBF(p), Options{Iterations: 20_000, Enough: func() int { return c.want }})
		if got := scenarios.Checked(t, frame, l); got != c.want {
			t.Errorf("%+v: %d relays", c, got)
		}
	}
}

// A chain of three relays to the far sensor passes all the others, while the
// cover's relays stand where they are of no use to it.
func TestForwardingRelaysServeSensors(t *testing.T) {
	s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 10}}
	for k, at := range []model.Point{{X: 10, Y: 3.9}, {X: 20, Y: -3.9}, {X: 33.9}} {
		s.Sensors = append(s.Sensors, model.Sensor{ID: strconv.Itoa(k), At: at, Range: 4, Traffic: 1})
	}
	frame := scenarios.Frame(t, s)
	p := frame.Problem
	start := withBER(p, cover.Greedy(t.Context(), p))
	if got := scenarios.Checked(t, frame, Run(t.Context(), p, start, Options{Iterations: 1000})); got != 3 || p.Added(start) <= 3 {
		t.Errorf("%d relays from a start of %d, want 3", got, p.Added(start))
	}
}

func TestInwardConstructionBuildsAValidPlanAndRepeats(t *testing.T) {
	frame, start := generated(t, generate.Spec{Kind: generate.Field, Capacity: 100})
	p := frame.Problem
	m, _ := constructInward(t.Context(), newMesh(p, start), scenarios.Rand(1), 40, 0)
	if added := scenarios.Checked(t, frame, m.layout()); added != m.relays || added >= p.Added(start) {
		t.Errorf("%d relays, counted as %d, from a start of %d", added, m.relays, p.Added(start))
	}
	run := func(threads int) *network.Layout {
		return Run(t.Context(), p, start, Options{Threads: threads, Iterations: 15_000, Patient: true})
	}
	if !reflect.DeepEqual(run(1), run(3)) {
		t.Error("three threads give another layout than one")
	}
}
