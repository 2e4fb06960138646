package geom

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSpanningTreeEqualsPrimOnAllPairs(t *testing.T) {
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		points := make([]Point, 3+rng.IntN(40))
		for i := range points { // on a coarse grid, for ties and twins
			points[i] = Point{float64(rng.IntN(12)), float64(rng.IntN(12))}
		}
		roots := 1 + rng.IntN(3)
		gaps := slices.Repeat([]float64{math.Inf(1)}, len(points))
		clear(gaps[:roots])
		want := 0.0
		for left := slices.Clone(points); len(left) > 0; {
			k := slices.Index(gaps, slices.Min(gaps))
			want += gaps[k]
			for j := range left {
				gaps[j] = min(gaps[j], left[j].Dist(left[k]))
			}
			left = slices.Delete(left, k, k+1)
			gaps = slices.Delete(gaps, k, k+1)
		}
		parent, order := SpanningTree(points, roots)
		got := 0.0
		for k, i := range order[roots:] {
			got += points[i].Dist(points[parent[i]])
			if !slices.Contains(order[:roots+k], parent[i]) {
				t.Fatalf("seed %d: point %d comes before its parent", seed, i)
			}
		}
		if len(order) != len(points) || math.Abs(got-want) > 1e-9 {
			t.Fatalf("seed %d: length %g on %d points, want %g on %d", seed, got, len(order), want, len(points))
		}
	}
}

func TestNoStepFromTheFermatPointGains(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	random := func() Point { return Point{float64(rng.IntN(6)), float64(rng.IntN(6))} }
	for range 300 {
		a, b, c := random(), random(), random()
		sum := func(p Point) float64 { return p.Dist(a) + p.Dist(b) + p.Dist(c) }
		at := Fermat(a, b, c)
		for angle := range 12 {
			if !(sum(at) <= sum(at.Add(Polar(1e-3, float64(angle))))+1e-12) {
				t.Fatalf("%v is not best for %v, %v and %v", at, a, b, c)
			}
		}
	}
}
