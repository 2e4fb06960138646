package exact

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
	"github.com/relayplan/relayplan/solvers/exact/internal/lattice"
	"github.com/relayplan/relayplan/solvers/exact/internal/plantest"
)

// raiseMasts turns the bases of a planted problem into masts that send to one new base, far away.
// Each gets a sensor at the edge of its range, which costs the planted plan nothing.
func raiseMasts(p *network.Problem) {
	const far = 50
	shift := geom.Point{X: far}
	p.Types = append(slices.Clone(p.Kinds()), network.Hardware{Price: math.Inf(1), Range: 2 * far, Capacity: math.Inf(1), MaxSensors: math.MaxInt})
	p.Range, p.Capacity = 2*far, math.Inf(1)
	for _, base := range p.Sinks() {
		p.Fixed = append(p.Fixed, network.Fixed{At: base.At, Type: len(p.Types) - 1})
		p.Sensors = append(p.Sensors, network.Sensor{Disc: geom.Disc{Centre: base.At.Add(geom.Point{Y: 0.5}), Radius: 0.5}, Traffic: 1})
	}
	p.Bases = nil
	for i := range p.Fixed {
		p.Fixed[i].At = p.Fixed[i].At.Add(shift)
	}
	for i := range p.Sensors {
		p.Sensors[i].Centre = p.Sensors[i].Centre.Add(shift)
	}
}

func TestTheMastBoundNeverExceedsAPlantedPlan(t *testing.T) {
	set, gained, met := stage.NewSet(Stages()), 0, 0
	simple := []stage.Step{{Stage: "cover"}, {Stage: "band bound"}, {Stage: "tree bound"}, {Stage: "cost bound"}}
	for seed := range testkit.Seeds(*plantedSeeds / 2) {
		rng := scenarios.Rand(seed)
		p, cost, _ := plantest.Planted(rng, plantest.OpenFeatures(rng)&(network.Catalogue|network.Bases))
		raiseMasts(p)
		s := stage.NewProblemState(p, stage.Settings{Threads: 1})
		s.Best = &network.Layout{Relays: make([]geom.Point, len(p.Fixed)+int(cost)+2)} // leaves room to overshoot
		s.Follow = func(ctx context.Context, derived *stage.State, _ stage.Task) error {
			q := derived.Problem
			lattice.New(q, lattice.Options{Cycles: 2}).Run(ctx, func(c *lattice.Certificate) {
				derived.Proof.Cost = max(derived.Proof.Cost, bounds.RoundUp(q, c.Cost(0)))
			})
			return set.Run(ctx, derived, simple...)
		}
		if err := set.Run(t.Context(), s, simple...); err != nil {
			t.Fatal(err)
		}
		before := s.LeastCost()
		if err := set.Run(t.Context(), s, stage.Step{Stage: "mast bound"}); err != nil || s.LeastCost() > cost+1e-9 {
			t.Fatalf("seed %d %v: a bound of %g for a plan of %g; %v", seed, s.Features.Names(), s.LeastCost(), cost, err)
		}
		if s.LeastCost() > before {
			gained++
			if s.LeastCost() == cost {
				met++
			}
		}
	}
	if gained < testkit.Scaled(*plantedSeeds/8) || met == 0 {
		t.Errorf("the bound gained on %d plans, and met %d", gained, met)
	}
}
