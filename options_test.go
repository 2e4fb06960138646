package relayplan_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// Plan checks each plan, so an error is a broken option or a bound above a plan.
func TestEveryMixOfOptionsIsPlanned(t *testing.T) {
	testkit.UntilProved(t, testkit.Scaled(50), 30*time.Millisecond, planEveryMix)
}

// planEveryMix counts the plans that are proved optimal.
func planEveryMix(t *testing.T, limit time.Duration) (proved int) {
	planned := 0
	for seed := range testkit.Seeds(int(scenarios.AllOptions + 1)) {
		options := scenarios.Option(seed)
		s := scenarios.WithOptions(scenarios.Rand(seed), 3, 2, options)
		if options%3 == 0 {
			s = scenarios.OnEarth(s, -0.001, 20)
		}
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		plan, err := relayplan.Plan(ctx, s, relayplan.Options{})
		cancel()
		onSites := options&scenarios.Sites != 0
		_, infeasible := errors.AsType[*model.InfeasibleError](err)
		switch {
		case err == nil:
			planned++
			if plan.Status == model.Optimal {
				proved++
			}
		case onSites && errors.Is(err, stage.ErrNoPlanFound):
			continue
		case !infeasible:
			t.Fatalf("options %b: %v", options, err)
		}
		if !onSites || s.Geographic {
			continue
		}
		p := scenarios.Frame(t, s).Problem
		bound := math.Inf(1)
		if !infeasible {
			bound = max(plan.CostBound, float64(plan.LowerBound)*p.LeastPrice())
		}
		if least := scenarios.Cheapest(t, p, 4); bound > least*(1+1e-9) {
			t.Fatalf("options %b: a bound of %g for a cost of %g", options, bound, least)
		}
	}
	if planned < testkit.Scaled(90) {
		t.Errorf("only %d scenarios had a plan", planned)
	}
	return proved
}

func TestThePapersMethodsRefuseOptionsByName(t *testing.T) {
	for option, name := range map[scenarios.Option]string{
		scenarios.Sites: "sites", scenarios.KeepOut: "keep_out", scenarios.Adaptive: "adaptive",
		scenarios.Catalogue: "relay_types", scenarios.MaxSensors: "max_sensors",
	} {
		for _, method := range []relayplan.Method{relayplan.NTBF, relayplan.MRCF, relayplan.BER} {
			_, err := relayplan.Plan(t.Context(), scenarios.WithOptions(scenarios.Rand(1), 3, 2, option), relayplan.Options{Method: method})
			if bad := (*model.InputError)(nil); !errors.As(err, &bad) || !strings.Contains(err.Error(), name) || !strings.Contains(err.Error(), string(method)) {
				t.Errorf("%s with %s: %v", method, name, err)
			}
		}
	}
}

func TestSensorsThatAllSendDirectNeedNoRelay(t *testing.T) {
	for _, spec := range []model.RelaySpec{{}, {Range: 5, Capacity: 1}, {Range: 5, MaxSensors: 1}} {
		s := &model.Scenario{Base: &model.Point{}, Relay: spec, DirectToBase: true, Sensors: []model.Sensor{{ID: "s", At: model.Point{X: 3}, Range: 3, Traffic: 2}}}
		plan, err := relayplan.Plan(t.Context(), s, relayplan.Options{})
		if err != nil || plan.Added != 0 || plan.Status != model.Optimal || plan.Assignments[0].Relay != model.BaseID {
			t.Errorf("%+v: %+v, %v", spec, plan, err)
		}
	}
}

func TestRoutesDetourAwayFromTheBase(t *testing.T) {
	// A cup that opens away from the base, with walls too thick to send across.
	cup := []model.Point{{X: 2, Y: -4}, {X: 9, Y: -4}, {X: 9, Y: -2}, {X: 4, Y: -2}, {X: 4, Y: 2}, {X: 9, Y: 2}, {X: 9, Y: 4}, {X: 2, Y: 4}}
	s := &model.Scenario{
		Base: &model.Point{}, Relay: model.RelaySpec{Range: 1}, KeepOut: []model.Polygon{{Outer: cup}},
		Relays: []model.ExistingRelay{{ID: "e", At: model.Point{X: 5}}},
	}
	plan, err := relayplan.Plan(t.Context(), s, relayplan.Options{Method: relayplan.Search, Iterations: 500})
	if err != nil {
		t.Fatal(err)
	}
	farthest := 0.0
	for _, r := range plan.Relays {
		farthest = max(farthest, r.At.X)
	}
	if around := 2*math.Hypot(4, 2) + 2 + 7; farthest < 8.9 || float64(plan.Added) > around {
		t.Errorf("%d relays, the farthest at %g", plan.Added, farthest)
	}
}
