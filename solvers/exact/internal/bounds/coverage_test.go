package bounds

import (
	"math/bits"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

// leastLost tries every choice of relays for every subset of the sensors that share a point.
func leastLost(p *network.Problem) float64 {
	var shared []uint
	for set := range uint(1) << len(p.Sensors) {
		var discs []geom.Disc
		for rest := set; rest != 0; rest &= rest - 1 {
			discs = append(discs, p.Sensors[bits.TrailingZeros(rest)].Disc)
		}
		if _, ok := geom.NearestShared(discs, geom.Point{}, 1e-12); ok {
			shared = append(shared, set)
		}
	}
	var least func(relays int, from []uint, once, twice uint) float64
	least = func(relays int, from []uint, once, twice uint) (lost float64) {
		served := once
		if p.Survive {
			served = twice
		}
		for s, w := range p.Weights {
			if served>>s&1 == 0 {
				lost += w
			}
		}
		for k := 0; k < len(from) && relays > 0; k++ {
			lost = min(lost, least(relays-1, from[k:], once|from[k], twice|once&from[k]))
		}
		return lost
	}
	return least(int(p.Budget), shared, 0, 0)
}

func TestCoverageNeverExceedsBruteForceAndMostlyMeetsIt(t *testing.T) {
	met := 0
	for seed := range testkit.Seeds(100) {
		rng := scenarios.Rand(seed)
		p := &network.Problem{Range: 1, Capacity: 100, Budget: float64(1 + rng.IntN(3)), Survive: seed%4 == 0}
		for range 8 {
			p.Sensors = append(p.Sensors, network.Sensor{Disc: geom.Disc{Centre: geom.Point{X: 6 * rng.Float64(), Y: 6 * rng.Float64()}, Radius: 1}})
			p.Weights = append(p.Weights, float64(1+rng.IntN(4)))
		}
		want := leastLost(p)
		got := Coverage(t.Context(), p, want+2, 1)
		if got > want {
			t.Errorf("seed %d: the bound is %g, but a cover loses only %g", seed, got, want)
		}
		if got == want && want > 0 {
			met++
		}
	}
	if met < testkit.Scaled(70) {
		t.Errorf("the bound meets only %d optima", met)
	}
}
