package plane

import (
	"context"
	"math"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
	"github.com/relayplan/relayplan/solvers/exact/internal/cells"
	"github.com/relayplan/relayplan/solvers/exact/internal/plantest"
)

// Full relays share nothing, so each needs a chain of its own.
func TestACrowdedFieldIsBoundedByItsOptimum(t *testing.T) {
	for seed := range testkit.Seeds(8) {
		rng, want := scenarios.Rand(seed), 0
		s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 1, Capacity: 5}}
		for i := range 30 {
			hops := 2 + rng.IntN(3)
			want += hops - 1
			at := geom.Polar(float64(hops)-0.9*float64(rng.IntN(2))*rng.Float64(), 7*rng.Float64())
			s.Relays = append(s.Relays, model.ExistingRelay{ID: strconv.Itoa(i), At: model.Point(at), Load: 5})
		}
		p := scenarios.Frame(t, s).Problem
		if coreRadius(p) <= 0 {
			t.Fatalf("seed %d: the field has no core", seed)
		}
		ctx, cancel := context.WithCancel(t.Context())
		got := Prove(ctx, p, network.Result{Layout: crowd(p, want+3)}, Options{Threads: 1 + seed%3, Proved: func(bound int) {
			if bound >= want {
				cancel()
			}
		}})
		cancel()
		if got.Bound != want {
			t.Errorf("seed %d: bound %d, want %d", seed, got.Bound, want)
		}
	}
}

func TestTheRimBeatsTheBands(t *testing.T) {
	p := scenarios.Frame(t, scenarios.Generate(t, generate.Spec{Kind: generate.Field, Capacity: 125, Seed: 1})).Problem
	field, _ := cells.NewField(p)
	band, plan := bounds.Band(p), p.Added(plantest.BER(p))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := &prover{p: p, Options: Options{Proved: func(bound int) {
		if bound >= band+4 {
			cancel()
		}
	}}}
	r.root(ctx, annulusGraph(field, coreRadius(p)), &worker{}, plan)
	if r.Bound < band+4 || r.Bound > plan {
		t.Errorf("bound %d, with bands %d and a plan of %d", r.Bound, band, plan)
	}
	p.Capacity = math.Inf(1)
	if coreRadius(p) > 0 {
		t.Error("unlimited capacity has a core")
	}
}
