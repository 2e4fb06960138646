package maxflow

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/simple"
)

func TestFlowsAndCutsMatchGonum(t *testing.T) {
	const tolerance, supply = 1e-13, 100.0
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 2 + rng.IntN(14)
		run, drained, theirs := New(n, tolerance), New(n, tolerance), simple.NewWeightedDirectedGraph(0, 0)
		for v := range n {
			theirs.AddNode(simple.Node(v))
		}
		for range 4 * n {
			u, v, capacity := rng.IntN(n), rng.IntN(n), rng.Float64()
			if u != v && !theirs.HasEdgeBetween(int64(u), int64(v)) {
				run.Add(u, v, capacity)
				drained.Raise(drained.Add(u, v, 0), capacity)
				theirs.SetWeightedEdge(theirs.NewWeightedEdge(simple.Node(u), simple.Node(v), capacity))
			}
		}
		want := network.MaxFlowDinic(theirs, simple.Node(0), simple.Node(n-1), tolerance)
		check := func(what string, got float64) {
			if math.Abs(got-want) > 1e-9 {
				t.Fatalf("seed %d: %s is %g, gonum's flow is %g", seed, what, got, want)
			}
		}
		cut := func(sourceSide func(v int64) bool) (capacity float64) {
			for edges := theirs.WeightedEdges(); edges.Next(); {
				if e := edges.WeightedEdge(); sourceSide(e.From().ID()) && !sourceSide(e.To().ID()) {
					capacity += e.Weight()
				}
			}
			return capacity
		}

		check("Run's flow", run.Run(0, n-1, math.Inf(1)))
		check("Run's cut", cut(func(v int64) bool { return !run.OnSinkSide(int(v)) }))

		excess := make([]float64, n)
		excess[0] = supply
		if !drained.Drain(t.Context(), excess, n-1) {
			t.Fatalf("seed %d: Drain did not finish", seed)
		}
		side := drained.SourceSide(excess)
		check("Drain's flow", supply-excess[0])
		check("Drain's cut", cut(func(v int64) bool { return side[v] }))
	}
}
