package bounds

import (
	"math"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/solvers/exact/internal/plantest"
	"github.com/relayplan/relayplan/solvers/exact/internal/setcover"
)

func TestNoBoundExceedsASearchedPlan(t *testing.T) {
	splitWins, treeWins, groups := 0, 0, 0
	for seed := range testkit.Seeds(200) {
		frame := scenarios.Frame(t, scenarios.SensorField(scenarios.Rand(seed), 2+seed%8, float64(2+seed%7)))
		p := frame.Problem
		first, err := setcover.Solve(t.Context(), p, setcover.Options{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		start := plantest.BER(p.SecondPhase(first.Layout))
		start.Assign = first.Layout.Assign
		plain, split, tree := max(Band(p), first.Bound), CoverAndBands(p, first.Layout, first.Bound), Tree(p)
		best := plantest.Annealed(t.Context(), p, start, 300)
		for _, group := range Groups(p, first.Layout, first.Bound) {
			hosts := map[int]bool{}
			for _, s := range group.Sensors {
				if best.Assign[s] >= len(p.Fixed) {
					hosts[best.Assign[s]] = true
				}
			}
			groups++
			if len(hosts) < group.Relays {
				t.Fatalf("seed %d: %+v is served by %d added relays", seed, group, len(hosts))
			}
		}
		if plan := scenarios.Checked(t, frame, best); max(plain, split, tree) > plan {
			t.Fatalf("seed %d: bounds %d, %d and %d for a plan of %d", seed, plain, split, tree, plan)
		}
		if split > plain {
			splitWins++
		}
		if tree > max(plain, split) {
			treeWins++
		}
	}
	if splitWins < testkit.Scaled(5) || treeWins < testkit.Scaled(5) || groups < testkit.Scaled(200) {
		t.Errorf("the split bound was the best %d times, and the tree bound %d; %d groups", splitWins, treeWins, groups)
	}
}

func TestNoCostBoundExceedsASearchedPlan(t *testing.T) {
	raised := 0
	for seed := range testkit.Seeds(2 * int(scenarios.AllOptions+1)) {
		s := scenarios.WithOptions(scenarios.Rand(seed), 2+seed%9, float64(2+seed%5), scenarios.Option(seed)&scenarios.AllOptions)
		p := scenarios.Frame(t, s).Problem
		_, best := plantest.Searched(t.Context(), p, 300)
		if best == nil || len(p.Sensors) == 0 {
			continue
		}
		first, err := setcover.Solve(t.Context(), p, setcover.Options{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		count := max(Band(p), Tree(p), CoverAndBands(p, first.Layout, first.Bound))
		bound := Cost(p, count, Circles(p, first.Layout, first.Bound))
		if plan := p.Cost(best); bound > plan*(1+1e-9) {
			t.Fatalf("seed %d: a bound of %g for a plan of %g", seed, bound, plan)
		}
		if bound > float64(count)*p.LeastPrice()*1.01 {
			raised++
		}
	}
	if raised < testkit.Scaled(40) {
		t.Errorf("prices raised only %d bounds", raised)
	}
}

func TestTheTreeBoundHoldsOnLargeFields(t *testing.T) {
	const side, gap = 60, 20.0
	p := &network.Problem{Range: 1, Capacity: math.Inf(1)}
	for k := 1; k < side*side; k++ {
		p.Fixed = append(p.Fixed, network.Fixed{At: geom.Point{X: gap * float64(k%side), Y: gap * float64(k/side)}})
	}
	if got, want := Tree(p), int(math.Ceil(steinerRatio*gap*float64(len(p.Fixed))))-len(p.Fixed); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}

func TestHaulIsTheBestOfAnyHop(t *testing.T) {
	for seed := range testkit.Seeds(200) {
		rng := scenarios.Rand(seed)
		h := network.Hardware{Range: 3 * rng.Float64(), Flat: rng.Float64(), Unit: 0.2 + rng.Float64(), Exponent: []float64{0.5, 1, 2, 4}[seed%4]}
		h.Capacity = min(1/h.Flat, 5*rng.Float64())
		best := 0.0
		for d := h.Range; d > 0; d -= h.Range / 5000 {
			best = max(best, d*h.Carries(d))
		}
		if got := trafficDistance(&h); got < best*(1-1e-12) || h.Exponent >= 1 && got > best*1.01 {
			t.Errorf("%+v: %g, but the best hop gives %g", h, got, best)
		}
	}
}

func TestRoundUp(t *testing.T) {
	for _, c := range []struct{ a, b, cost, want float64 }{
		{40, 65, 0, 0}, {40, 65, 41, 65}, {40, 65, 81, 105}, {40, 65, 105.000001, 105}, {40, 65, 1e7 + 2, 1e7 + 5},
		{0.1, 0.25, 0.29, 0.3}, {math.Pi, 5, 6, 2 * math.Pi}, {3, math.Inf(1), 4, 6},
	} {
		p := &network.Problem{Types: []network.Hardware{{Price: c.a}, {Price: c.b}}}
		if got := RoundUp(p, c.cost); math.Abs(got-c.want) > 1e-12*c.want {
			t.Errorf("%+v: got %g", c, got)
		}
	}
}
