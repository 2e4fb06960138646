package exact

import (
	"context"
	"errors"
	"flag"
	"strings"
	"testing"
	"time"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
	"github.com/relayplan/relayplan/solvers/exact/internal/lattice"
	"github.com/relayplan/relayplan/solvers/exact/internal/plantest"
)

var plantedSeeds = flag.Int("planted", 80, "planted plans on open ground")

func TestNoOpenBoundExceedsAPlantedPlan(t *testing.T) {
	set := stage.NewSet(Stages())
	testkit.UntilProved(t, testkit.Scaled(*plantedSeeds/8), 10*time.Millisecond, func(t *testing.T, limit time.Duration) (met int) {
		for seed := range testkit.Seeds(*plantedSeeds) {
			rng := scenarios.Rand(seed)
			p, cost, _ := plantest.Planted(rng, plantest.OpenFeatures(rng)&^network.Budget)
			s := stage.NewProblemState(p, stage.Settings{Threads: 1})
			err := set.Run(t.Context(), s, stage.Step{Stage: "band bound"}, stage.Step{Stage: "tree bound"}, stage.Step{Stage: "cost bound"})
			simple := s.LeastCost()
			if p.Uniform() && err == nil {
				s.Best = &network.Layout{Relays: make([]geom.Point, len(p.Fixed)+int(cost)+2)} // leaves room to overshoot
				ctx, cancel := context.WithTimeout(t.Context(), limit)
				err = set.Run(ctx, s, stage.Step{Stage: "cell proof", BoundOnly: true})
				cancel()
			}
			if err != nil || s.LeastCost() > cost+1e-9 {
				t.Fatalf("seed %d %v: bounds %g and %g for a plan of %g; %v", seed, s.Features.Names(), simple, s.LeastCost(), cost, err)
			}
			if s.LeastCost() == cost && simple < cost && s.Features.Has(network.Bases|network.Survival) {
				met++
			}
		}
		return met
	})
}

// The best plan on some sites is a plan on open ground too.
func TestNoOpenBoundExceedsBruteForceOnSites(t *testing.T) {
	const mask = scenarios.MixAll &^ (scenarios.MixSitePrices | scenarios.MixMeasured | scenarios.MixUnrouted)
	set, met := stage.NewSet(Stages()), 0
	for seed := range testkit.Seeds(*plantedSeeds) {
		rng := scenarios.Rand(seed)
		scenario := scenarios.Mixed(rng, mask.Draw(rng))
		best := scenarios.BruteForce(scenario)
		if !best.Feasible {
			continue
		}
		scenario.Sites = nil
		s := stage.NewState(scenarios.Frame(t, scenario), stage.Settings{})
		err := set.Run(t.Context(), s, stage.Step{Stage: "open feasibility"}, stage.Step{Stage: "band bound"}, stage.Step{Stage: "tree bound"}, stage.Step{Stage: "cost bound"})
		p, cost, lost := s.Problem, s.LeastCost(), s.Proof.Lost
		lattice.New(p, lattice.Options{Lost: best.Lost, Cycles: 2}).Run(t.Context(), func(c *lattice.Certificate) {
			cost = max(cost, bounds.RoundUp(p, c.Cost(best.Lost)))
			if p.Budget > 0 {
				lost = max(lost, c.Lost(bounds.RoundDown(p, p.Budget)))
			}
		})
		if err != nil || !(cost <= best.Cost+1e-9 && lost <= best.Lost+1e-9) {
			t.Fatalf("seed %d %v: cost %g and loss %g, but a plan has %g and %g; %v", seed, s.Features.Names(), cost, lost, best.Cost, best.Lost, err)
		}
		if cost == best.Cost && cost > s.LeastCost() {
			met++
		}
	}
	if met < testkit.Scaled(*plantedSeeds/20) {
		t.Errorf("the lattice met only %d plans", met)
	}
}

func TestALongMeasuredLinkVoidsBoundsFromDistance(t *testing.T) {
	for from, want := range map[string]int{"near": 8, "far": 0} {
		scenario := &model.Scenario{
			Base: &model.Point{}, Relay: model.RelaySpec{Range: 100},
			Relays:       []model.ExistingRelay{{ID: "near", At: model.Point{X: 100}}, {ID: "far", At: model.Point{X: 1000}}},
			Measurements: &model.Measurements{Links: []model.MeasuredLink{{From: from, To: "base"}}},
		}
		s := stage.NewState(scenarios.Frame(t, scenario), stage.Settings{})
		err := stage.NewSet(Stages()).Run(t.Context(), s, stage.Step{Stage: "band bound"}, stage.Step{Stage: "tree bound"})
		if err != nil || s.Proof.Total != want {
			t.Errorf("with a link from %s: a bound of %d, want %d; %v", from, s.Proof.Total, want, err)
		}
	}
}

func TestSourcesTooFarOutAreNamed(t *testing.T) {
	field := func(change func(*model.Scenario)) (*stage.State, error) {
		s := &model.Scenario{
			Base: &model.Point{}, Relay: model.RelaySpec{Range: 100}, MaxHops: 7,
			Sensors: []model.Sensor{{ID: "edge", At: model.Point{X: 650}, Range: 50}, {ID: "far", At: model.Point{Y: 800}, Range: 50}},
		}
		change(s)
		state := stage.NewState(scenarios.Frame(t, s), stage.Settings{})
		return state, stage.NewSet(Stages()).Run(t.Context(), state, stage.Step{Stage: "open feasibility"})
	}
	for want, change := range map[string]func(*model.Scenario){
		`sensor "far" is too far out: any route from it to a base has at least 9 hops, and the limit is 7`: func(*model.Scenario) {},
		`relay "old" is too far out: any route from it to a base has at least 10 hops`: func(s *model.Scenario) {
			s.MaxHops = 9
			s.Relays = []model.ExistingRelay{{ID: "old", At: model.Point{X: -901}}}
		},
		`sensor "far" is too far out: any route from it to a base has at least 9 hops, and the limit is 8`: func(s *model.Scenario) {
			s.MaxHops = 8
			s.Relays = []model.ExistingRelay{{ID: "mast", At: model.Point{Y: -300}, Range: 500}}
		},
		`sensor "far" is cut off: no relay that can be added, and no existing one within reach of it, has the capacity for traffic of 6`: func(s *model.Scenario) {
			s.MaxHops, s.Relay.Capacity = 0, 5
			s.Sensors[0].Traffic, s.Sensors[1].Traffic = 6, 6
			s.Relays = []model.ExistingRelay{{ID: "at the edge", At: model.Point{X: 600}, Capacity: 7, Load: 1}}
		},
		"linking the existing relays to a base takes at least 4 relays, and the budget is 3": func(s *model.Scenario) {
			s.Budget = 3
			s.Relays = []model.ExistingRelay{{ID: "old", At: model.Point{X: -500}}}
		},
	} {
		var none *model.InfeasibleError
		if _, err := field(change); !errors.As(err, &none) || len(none.Reasons) != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := field(func(s *model.Scenario) { s.Bases = []model.Base{{ID: "north", At: model.Point{Y: 150}}} }); err != nil {
		t.Errorf("with a second base: %v", err)
	}
	masts := func(s *model.Scenario) {
		s.MaxHops = 3
		s.Sensors = s.Sensors[1:]
		s.Relays = []model.ExistingRelay{{ID: "upper", At: model.Point{Y: 750}, Range: 350}, {ID: "lower", At: model.Point{Y: 400}, Range: 400}}
	}
	if _, err := field(masts); err != nil {
		t.Errorf("over two relays with long ranges: %v", err)
	}
	if state, err := field(func(s *model.Scenario) { s.Budget = 6 }); err != nil || state.Proof.Lost != 1 {
		t.Errorf("under a budget: %g lost, %v", state.Proof.Lost, err)
	}
}
