package steiner

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// planted returns a scenario that is built round a tree of relays, and the tree's cost.
// With limited set, the capacities are just enough for it.
func planted(rng *rand.Rand, relays int, limited bool) (*model.Scenario, float64) {
	near := func(at model.Point, angle, distance float64) model.Point {
		return model.Point{X: at.X + distance*math.Cos(angle), Y: at.Y + distance*math.Sin(angle)}
	}
	s := &model.Scenario{Base: &model.Point{}, RelayTypes: []model.RelayType{
		{Name: "small", Price: 45, RelaySpec: model.RelaySpec{Range: 1}}, {Name: "large", Price: 70, RelaySpec: model.RelaySpec{Range: 1.5}},
	}}
	places, parent, kind, load := []model.Point{{}}, []int{-1}, []int{0}, make([]float64, relays+1)
	cost := 0.0
	for v := 1; v <= relays; v++ {
		parent, kind = append(parent, max(0, v-1-rng.IntN(3))), append(kind, rng.IntN(2))
		from := places[parent[v]]
		places = append(places, near(from, math.Atan2(from.Y, from.X)+3*(rng.Float64()-0.5), 0.999*s.RelayTypes[kind[v]].Range))
		cost += s.RelayTypes[kind[v]].Price
		traffic := float64(1 + rng.IntN(3))
		s.Sensors = append(s.Sensors, model.Sensor{ID: string(rune('A' + v)), At: near(places[v], 7*rng.Float64(), 0.49), Range: 0.5, Traffic: traffic})
		for u := v; u > 0 && limited; u = parent[u] {
			load[u] += traffic
			s.RelayTypes[kind[u]].Capacity = max(s.RelayTypes[kind[u]].Capacity, load[u])
		}
		s.Sites = append(s.Sites, model.Site{At: places[v], Limit: 1})
		for range 3 {
			s.Sites = append(s.Sites, model.Site{At: near(places[v], 7*rng.Float64(), 0.1+rng.Float64()), Limit: rng.IntN(3)})
		}
	}
	return s, cost
}

// Each scenario is solved twice from different seeds, so each bound also meets the other run's plan.
func TestNoBoundExceedsAPlantedPlan(t *testing.T) {
	proved := 0
	for seed := range testkit.Seeds(seeds / 50) {
		s, upper := planted(scenarios.Rand(seed), 8+seed%8, seed%2 == 0)
		lower := 0.0
		for run := range uint64(2) {
			got, best, p := solveSites(t, s, Options{Seed: run, MostBranches: 10})
			lower = max(lower, got.Bound)
			if best != nil {
				upper = min(upper, p.Cost(best))
			}
		}
		if lower > upper {
			t.Errorf("seed %d: the bound %v exceeds a plan of %v", seed, lower, upper)
		}
		if lower == upper {
			proved++
		}
	}
	if proved < testkit.Scaled(seeds/100) {
		t.Errorf("only %d were proved", proved)
	}
}

// grid is a square of nodes of cost one, each linked to the eight round it, with the root
// at a corner and every so many nodes a terminal.
func grid(side, every int) *Graph {
	g := &Graph{}
	for v := range side * side {
		var row []int32
		for w := max(0, v-side-1); w < min(side*side, v+side+2); w++ {
			if dx, dy := w%side-v%side, w/side-v/side; w != v && dx*dx <= 1 && dy*dy <= 1 {
				row = append(row, int32(w))
			}
		}
		g.Out.Append(row)
		g.Cost, g.ToRoot = append(g.Cost, 1), append(g.ToRoot, v == 0)
		if v%every == every-1 {
			g.Sources.Append([]int32{int32(v)})
		}
	}
	return g
}

func TestOneThreadGivesTheSameResultEachTime(t *testing.T) {
	g := grid(9, 7)
	first := Solve(t.Context(), g, Options{Seed: 3})
	if again := Solve(t.Context(), g, Options{Seed: 3}); !reflect.DeepEqual(first, again) || first.Bound != first.Tree.Cost {
		t.Errorf("got %+v, then %+v", first, again)
	}
}

func TestSolveEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	got := Solve(ctx, grid(60, 17), Options{Threads: 2, Found: func(*Tree) { cancel() }})
	if got.Tree == nil || got.Bound <= 0 || got.Bound >= got.Tree.Cost {
		t.Errorf("got %+v, want a first tree and a gap", got)
	}
}

func TestWindowsImproveALargeTree(t *testing.T) {
	g := grid(24, 11)
	in := newInstance(g, nil).reduce(t.Context())
	s := newSearch(in, 1)
	s.load(nil)
	s.complete(t.Context())
	before := s.total()
	if paid := slices.DeleteFunc(slices.Clone(s.bought), s.free); len(paid) <= 2*windowSize {
		t.Fatalf("a tree of %d needs no windows", len(paid))
	}
	s.improveInWindows(t.Context(), 2)
	if tree := g.Connect(in.nodes(s.chosen(nil))); tree == nil || tree.Cost > s.total() || s.total() >= before {
		t.Errorf("a tree of %v became %+v, at %v", before, tree, s.total())
	}
}

func TestBottleneckTestKeepsTheOptimum(t *testing.T) {
	applied := 0
	for seed := range testkit.Seeds(seeds / 4) {
		rng := scenarios.Rand(seed)
		const terminals, nodes = 4, 10
		rows := make([][]int32, nodes)
		g := &Graph{Cost: make([]float64, nodes), ToRoot: make([]bool, nodes)}
		g.ToRoot[0] = true
		for v := terminals; v < nodes; v++ {
			g.Cost[v] = float64(1 + rng.IntN(3))
			for _, w := range rng.Perm(max(terminals, v-rng.IntN(20)))[:2+rng.IntN(4)/3] {
				rows[v], rows[w] = append(rows[v], int32(w)), append(rows[w], int32(v))
			}
		}
		for v, row := range rows {
			g.Out.Append(row)
			if v < terminals {
				g.Sources.Append([]int32{int32(v)})
			}
		}
		in := newInstance(g, nil)
		out, _ := in.without(in.bottlenecks())
		if got, want := cheapest(out), cheapest(in); got != want {
			t.Fatalf("seed %d: the optimum %v became %v", seed, want, got)
		}
		applied += len(in.head) - len(out.head)
	}
	if applied == 0 {
		t.Error("the test never applied")
	}
}

func TestBoundsRoundUpToASumOfPrices(t *testing.T) {
	for _, c := range []struct {
		prices           []float64
		bound, up, below float64
	}{
		{[]float64{0, 1}, 66.01, 67, 66},
		{[]float64{1}, 67 + 1e-12, 67, 66},
		{[]float64{45, 70, 260}, 91, 115, 90},
		{[]float64{45, 70, 260}, 20001, 20005, 20000},
		{[]float64{0.1, 0.25}, 0.11, 0.2, 0.1},
		{[]float64{math.Pi, 1}, 2.5, 2.5, 2.5},
	} {
		s := newSums(c.prices)
		if up, below := s.roundUp(c.bound), s.below(c.up); !same(up, c.up) || !same(below, c.below) || below >= c.up {
			t.Errorf("%v: %v rounds up to %v, with %v below; want %v and %v", c.prices, c.bound, up, below, c.up, c.below)
		}
	}
}
