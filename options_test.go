package relayplan_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// Plan checks each plan, so an error is a broken option or a bound above a plan.
func TestEveryMixOfOptionsIsPlanned(t *testing.T) {
	planned := 0
	for seed := range testkit.Seeds(int(scenarios.AllOptions + 1)) {
		options := scenarios.Option(seed)
		s := scenarios.WithOptions(scenarios.Rand(seed), 3, 2, options)
		if options%3 == 0 {
			s = scenarios.OnEarth(s, -0.001, 20)
		}
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
		plan, err := relayplan.Plan(ctx, s, relayplan.Options{})
		cancel()
		if none := (*model.InfeasibleError)(nil); err != nil && !errors.As(err, &none) && options&scenarios.Sites == 0 {
			t.Fatalf("options %b: %v", options, err)
		}
		if err != nil {
			continue
		}
		planned++
		if options&scenarios.Sites == 0 || s.Geographic {
			continue
		}
		p := scenarios.Frame(t, s).Problem
		if least := scenarios.Cheapest(t, p, 4); max(plan.CostBound, float64(plan.LowerBound)*p.LeastPrice()) > least*(1+1e-9) {
			t.Fatalf("options %b: bounds %d and %g for a cost of %g", options, plan.LowerBound, plan.CostBound, least)
		}
	}
	if planned < testkit.Scaled(90) {
		t.Errorf("only %d scenarios had a plan", planned)
	}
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
