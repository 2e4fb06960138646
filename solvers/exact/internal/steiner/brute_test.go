package steiner

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/relayplan/relayplan/internal/testkit"
)

var priceLists = [][]float64{{1}, {0, 1, 1, 1}, {45, 70, 260}, {0, 0.1, 0.25, 1.3}, {math.Pi, math.E, 1}}

// randomGraph has up to most nodes. By chance it is symmetric, has several nodes a place,
// or has only sources with one host.
func randomGraph(seed, most int) *Graph {
	rng := rand.New(rand.NewPCG(uint64(seed), 7))
	prices := priceLists[rng.IntN(len(priceLists))]
	symmetric, terminals := rng.IntN(2) == 0, rng.IntN(2) == 0
	kinds := 1 + rng.IntN(4)/3
	places := (most - rng.IntN(4)) / kinds
	density := 0.12 + 0.25*rng.Float64()
	g := &Graph{}
	linked := make([][]bool, places*kinds)
	for v := range linked {
		g.Cost = append(g.Cost, prices[rng.IntN(len(prices))])
		g.ToRoot = append(g.ToRoot, v == 0 || rng.IntN(8) == 0)
		g.Place = append(g.Place, int32(v/kinds))
		for p := range places {
			if symmetric && kinds == 1 && p < v {
				linked[v] = append(linked[v], linked[p][v])
			} else {
				linked[v] = append(linked[v], rng.Float64() < density)
			}
		}
	}
	list := func(has func(place int) bool, but int) (nodes []int32) {
		for v := range linked {
			if v != but && has(v/kinds) {
				nodes = append(nodes, int32(v))
			}
		}
		return nodes
	}
	for v := range linked {
		g.Out.Append(list(func(p int) bool { return linked[v][p] || p == v/kinds }, v))
	}
	for range 1 + rng.IntN(7) {
		a, b, c := rng.IntN(places), rng.IntN(places), rng.IntN(places)
		g.Sources.Append(list(func(p int) bool { return p == a || !terminals && (p == b || p == c) }, -1))
	}
	return g
}

// cheapest tries every set of an instance's options.
func cheapest(in *instance) float64 {
	heads := make([]uint, len(in.options))
	for a, v := range in.head {
		heads[in.owner[a]] |= 1 << v
	}
	hosts := make([]uint, in.sources())
	for s := range hosts {
		for _, v := range in.hosts.Of(int32(s)) {
			hosts[s] |= 1 << v
		}
	}
	least := math.Inf(1)
	for set := range uint(1) << len(in.options) {
		cost := in.offset
		for o, option := range in.options {
			cost += float64(set>>o&1) * option.cost
		}
		if cost >= least {
			continue
		}
		linked := uint(1)
		for before := uint(0); linked != before; {
			before = linked
			for o, option := range in.options {
				if set>>o&1 == 1 && heads[o]&linked != 0 {
					linked |= 1 << option.vertex
				}
			}
		}
		served := true
		for _, mask := range hosts {
			served = served && mask&linked != 0
		}
		if served {
			least = cost
		}
	}
	return least
}

func same(a, b float64) bool { return a == b || math.Abs(a-b) <= 2e-9*min(a, b) }

func TestEachReductionKeepsTheOptimum(t *testing.T) {
	byTest := func(test func(*instance) []bool) func(*instance, float64) *instance {
		return func(in *instance, _ float64) *instance {
			out, _ := in.without(test(in))
			return out
		}
	}
	reductions := map[string]func(in *instance, optimum float64) *instance{
		"unreachable": byTest((*instance).unreachable),
		"dominated":   byTest((*instance).dominated),
		"bypassed":    byTest((*instance).bypassed),
		"bottlenecks": byTest((*instance).bottlenecks),
		"contraction": func(in *instance, _ float64) *instance { return in.payTerminals().contract(make([]bool, in.sources())) },
		"sources":     func(in *instance, _ float64) *instance { return in.contract(in.impliedSources()) },
		"all":         func(in *instance, _ float64) *instance { return in.reduce(t.Context()) },
		"reduced costs": func(in *instance, optimum float64) *instance {
			d := ascent{instance: in, reduced: in.costs()}
			bound := d.run(t.Context())
			out, _ := in.without(in.tooDear(d.reduced, optimum-bound+1e-9))
			return out
		},
	}
	applied := map[string]int{}
	for seed := range testkit.Seeds(seeds) {
		in := newInstance(randomGraph(seed, 10), nil)
		want := cheapest(in)
		for name, reduce := range reductions {
			out := reduce(in, want)
			if got := cheapest(out); !same(got, want) {
				t.Fatalf("seed %d: %s turned the optimum %v into %v", seed, name, want, got)
			}
			if len(out.head) < len(in.head) {
				applied[name]++
			}
		}
	}
	for name := range reductions {
		if applied[name] == 0 && name != "bottlenecks" {
			t.Errorf("%s never applied", name)
		}
	}
}

const seeds = 400

func TestSolveAgreesWithBruteForce(t *testing.T) {
	for seed := range testkit.Seeds(seeds) {
		g := randomGraph(seed, 12)
		want := cheapest(newInstance(g, nil))
		got := Solve(t.Context(), g, Options{Seed: uint64(seed)})
		if !same(got.Bound, want) || (got.Tree == nil) != math.IsInf(want, 1) || got.Tree != nil && !same(got.Tree.Cost, want) {
			t.Fatalf("seed %d: got %v and %+v, want %v", seed, got.Bound, got.Tree, want)
		}
	}
}
