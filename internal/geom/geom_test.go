package geom

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func randomPoint(rng *rand.Rand, extent float64) Point {
	return Point{extent * (2*rng.Float64() - 1), extent * (2*rng.Float64() - 1)}
}

func TestGridMatchesAScan(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	grid, live := NewGrid(1, nil), map[int]Point{}
	for range 5000 {
		id := rng.IntN(400)
		if rng.IntN(4) == 0 {
			grid.Remove(id)
			delete(live, id)
		} else {
			live[id] = randomPoint(rng, 10)
			grid.Insert(id, live[id])
		}
		at, radius := randomPoint(rng, 10), []float64{0.5, 2, 1e12}[rng.IntN(3)]
		var want []int
		for id, p := range live {
			if p.Dist(at) <= radius {
				want = append(want, id)
			}
		}
		got := grid.Within(nil, at, radius)
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("within %g of %v: %v, want %v", radius, at, got, want)
		}
	}
}

func TestNearestSharedBeatsSampling(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for range 500 {
		discs := make([]Disc, 1+rng.IntN(5))
		for k := range discs {
			discs[k] = Disc{randomPoint(rng, 1), 0.5 + rng.Float64()}
		}
		shared := func(p Point, slack float64) bool {
			return !slices.ContainsFunc(discs, func(d Disc) bool { return !d.Holds(p, slack) })
		}
		target := randomPoint(rng, 4)
		got, ok := NearestShared(discs, target, 1e-12)
		if ok && !shared(got, 1e-11) {
			t.Fatalf("%v is not in all of %v", got, discs)
		}
		for range 500 {
			if p := randomPoint(rng, 2.5); shared(p, 0) && (!ok || p.Dist(target) < got.Dist(target)-1e-9) {
				t.Fatalf("%v is shared by %v and nearer %v than %v (%t)", p, discs, target, got, ok)
			}
		}
	}
}

func TestClampKeepsItsPointsAndShortensLinks(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	for range 500 {
		points := make([]Point, 1+rng.IntN(8))
		for k := range points {
			points[k] = Point{float64(rng.IntN(4)), float64(rng.IntN(4))}
		}
		hull := NewHull(points)
		for _, p := range points {
			if q := hull.Clamp(p); q.Dist(p) > 1e-12 {
				t.Fatalf("the hull of %v moves %v to %v", points, p, q)
			}
		}
		p, q := randomPoint(rng, 6), randomPoint(rng, 6)
		if a := hull.Clamp(p); a.Dist(hull.Clamp(q)) > p.Dist(q)+1e-12 || min(a.X, a.Y) < 0 || max(a.X, a.Y) > 3 {
			t.Fatalf("clamping %v and %v to %v went wrong", p, q, hull)
		}
	}
}
