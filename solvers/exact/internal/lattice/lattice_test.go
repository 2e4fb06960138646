package lattice

import (
	"flag"
	"math"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/solvers/exact/internal/plantest"
)

var (
	seeds  = flag.Int("seeds", 24, "planted plans")
	cycles = flag.Int("cycles", 3, "cycles for each")
)

func TestNoCertificateExceedsAPlantedPlan(t *testing.T) {
	near := 0
	for seed := range testkit.Seeds(*seeds) {
		rng := scenarios.Rand(seed)
		p, cost, lost := plantest.Planted(rng, plantest.OpenFeatures(rng))
		best := 0.0
		New(p, Options{Threads: 1 + seed%2, Lost: lost, Cycles: *cycles}).Run(t.Context(), func(c *Certificate) {
			best = max(best, c.Cost(lost))
			if !(best <= cost) || p.Budget > 0 && c.Lost(p.Budget) > lost {
				t.Fatalf("seed %d %v: cost %g and loss %g, but a plan has %g and %g", seed, p.Features().Names(), best, c.Lost(p.Budget), cost, lost)
			}
		})
		if best > 0.8*cost {
			near++
		}
	}
	t.Log(near, "bounds came within a fifth")
	if near < testkit.Scaled(*seeds/5) {
		t.Error("too few bounds came near for the test to mean anything")
	}
}

// Three arms at 120° are a Steiner tree.
func TestTheBoundReachesASteinerTree(t *testing.T) {
	fork := geom.Polar(3, 0.3)
	p := &network.Problem{Range: 1, Capacity: math.Inf(1)}
	for _, turn := range []float64{-math.Pi / 3, math.Pi / 3} {
		p.Sensors = append(p.Sensors, network.Sensor{Disc: geom.Disc{Centre: fork.Add(geom.Polar(3.4, 0.3+turn)), Radius: 0.4}})
	}
	best := 0.0
	prover := New(p, Options{Cycles: 2})
	for range 4 { // each goes on from the last
		prover.Run(t.Context(), func(c *Certificate) { best = max(best, c.Cost(0)) })
	}
	if best <= 8.5 || best > 9 {
		t.Errorf("a bound of %g for a tree of 9 relays", best)
	}
}

// Whatever dual values it is given, the certified ones charge no real relay more than its price.
func TestCertifiedValuesHoldOffTheLattice(t *testing.T) {
	tightest := 0.0
	for seed := range testkit.Seeds(12) {
		rng := scenarios.Rand(seed)
		p, _, _ := plantest.Planted(rng, network.Catalogue*network.Features(seed%2))
		l := newLevel(newInstance(p, 2), finenesses[seed%3])
		dual := make([]float64, l.duals)
		for i := range dual {
			if i >= l.tolls || l.free[i] {
				dual[i] = 3 * rng.Float64()
			}
		}
		l.certify(t.Context(), dual)
		if over := l.overcharge(t.Context(), dual); over > 1e-5 {
			t.Fatalf("seed %d: the repair left an overcharge of %g", seed, over)
		}
		for range 2000 {
			k := l.kinds[rng.IntN(len(l.kinds))]
			near := l.sources[rng.IntN(len(l.sources))]
			from := l.hull.Clamp(near.Centre.Add(geom.Polar(near.Radius*float64(rng.IntN(4)), 7*rng.Float64())))
			to := l.hull.Clamp(from.Add(geom.Polar(k.reach, 7*rng.Float64())))
			charge := 0.0
			for c := range l.windows {
				fall := positive(l.potential(dual, c, l.place(from)) - l.potential(dual, c, l.place(to)))
				if c == l.traffic {
					fall *= k.capacity
				}
				charge += fall
			}
			for j, d := range l.demands {
				switch {
				case !d.Holds(from, 0):
				case d.commodity == covering:
					charge += dual[l.values+j]
				case l.potential(dual, d.commodity, l.place(from)) < dual[l.values+j]-1e-9:
					t.Fatalf("seed %d: demand %d can start below its value at %v", seed, j, from)
				}
			}
			tightest = max(tightest, charge/k.price)
		}
	}
	if tightest > 1+1e-5 || tightest < 0.99 {
		t.Errorf("the greatest charge is %g of the price", tightest)
	}
}

func TestCertificatesAreKnapsacks(t *testing.T) {
	c := &Certificate{charges: []charge{{1, 4}, {2, 2}, {6, 2}}, fixed: 1, unreachable: 3, step: 1}
	if got := [3]float64{c.Lost(10), c.Lost(6), c.Lost(3)}; got != [3]float64{3, 5, 6} {
		t.Errorf("losses %v", got)
	}
	if got := c.Cost(4); math.Abs(got-7) > 1e-6 {
		t.Errorf("cost %g", got)
	}
	halves := &instance{p: &network.Problem{Weights: []float64{2.5, 1}}, sources: []source{{optional: true, weight: 2.5}, {optional: true, weight: 1}}}
	if got := halves.newCertificate([]float64{1, 1}).Lost(1); got != 1 {
		t.Errorf("with weights of 2.5 and 1, a loss of %.10g", got)
	}
}
