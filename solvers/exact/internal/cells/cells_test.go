package cells

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

func randomSector(rng *rand.Rand) Sector {
	inner, from := max(0, 4*rng.Float64()-0.5), math.Pi*(2*rng.Float64()-1)
	return NewSector(inner, inner+rng.Float64(), from, min(math.Pi, from+4*rng.Float64()*rng.Float64()))
}

// outline samples the sector's edges.
func outline(s Sector) (points []geom.Point) {
	for k := 0.0; k <= 60; k++ {
		radius, angle := s.Inner+(s.Outer-s.Inner)*k/60, s.From+(s.To-s.From)*k/60
		points = append(points, geom.Polar(radius, s.From), geom.Polar(radius, s.To), geom.Polar(s.Inner, angle), geom.Polar(s.Outer, angle))
	}
	return points
}

func TestWithinIsTheLeastDistance(t *testing.T) {
	rng := scenarios.Rand(1)
	for range 200 {
		a, b := randomSector(rng), randomSector(rng)
		least, others := math.Inf(1), outline(b)
		for _, p := range outline(a) {
			for _, q := range others {
				least = min(least, p.Dist2(q))
			}
		}
		least = math.Sqrt(least)
		if !a.Within(&b, least+1e-12) || !b.Within(&a, least+1e-12) {
			t.Fatalf("%+v and %+v have points %g apart", a, b, least)
		}
		nested := a.Holds(&b) || b.Holds(&a)
		if below := least - (a.Size()+b.Size())/60; below > 0 && !nested && a.Within(&b, below) {
			t.Fatalf("%+v and %+v are not within %g", a, b, below)
		}
	}
}

func TestTilingCoversTheHull(t *testing.T) {
	for seed := range 4 * 60 { // 60 for each core, the first of which is empty
		rng := scenarios.Rand(seed)
		p := scenarios.Frame(t, scenarios.AwkwardField(rng, 1+seed%5, 4)).Problem
		field, _ := NewField(p)
		tiles, ok := field.Tiling(Resolution{Across: 2, Along: float64(1 + seed%3), Aligned: seed%2 == 0, Core: float64(seed / 60)}, 1e5)
		if !ok {
			t.Fatal("too many tiles")
		}
		hull := p.Hull()
		for range 50 {
			at := At(hull.Clamp(geom.Polar(6*rng.Float64(), 7*rng.Float64())))
			if !slices.ContainsFunc(tiles, func(s Sector) bool { return s.Holds(&at) }) {
				t.Fatalf("seed %d: no tile holds %+v", seed, at)
			}
		}
	}
}
