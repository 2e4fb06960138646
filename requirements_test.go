package relayplan_test

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

func TestCountedSearchUnderRequirementsRepeats(t *testing.T) {
	rng := scenarios.Rand(1)
	s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 2.5, Capacity: 6}, MaxHops: 6, Budget: 8}
	for k := range 100 {
		at := model.Point{X: float64(k%10) + rng.Float64() - 5, Y: float64(k/10) + rng.Float64() - 5}
		s.Sites = append(s.Sites, model.Site{At: at, Limit: 1})
		if k%4 == 0 {
			s.Sensors = append(s.Sensors, model.Sensor{ID: strings.Repeat("s", k+1), At: at, Range: 1.2, Traffic: 1})
		}
	}
	var plans [2]*model.Plan
	for k := range plans {
		var err error
		plans[k], err = relayplan.Plan(t.Context(), s, relayplan.Options{Method: relayplan.Search, Iterations: 500, Threads: 2})
		if err != nil {
			t.Fatal(err)
		}
	}
	if !reflect.DeepEqual(plans[0], plans[1]) || plans[0].ServedBound >= float64(len(s.Sensors)) {
		t.Errorf("served %g..%g, and then %g..%g", plans[0].Served, plans[0].ServedBound, plans[1].Served, plans[1].ServedBound)
	}
}

func TestAMoatCutsOffOnlyThoseWithoutABaseInside(t *testing.T) {
	square := func(half float64) []model.Point {
		return []model.Point{{X: 20 - half, Y: -half}, {X: 20 + half, Y: -half}, {X: 20 + half, Y: half}, {X: 20 - half, Y: half}}
	}
	s := &model.Scenario{
		Base: &model.Point{}, Relay: model.RelaySpec{Range: 2},
		KeepOut: []model.Polygon{{Outer: square(9), Holes: [][]model.Point{square(3)}}},
		Sensors: []model.Sensor{{ID: "island", At: model.Point{X: 21}, Range: 1}},
		Bases:   []model.Base{{ID: "second", At: model.Point{Y: 5}}},
	}
	opt := relayplan.Options{Method: relayplan.Search, Iterations: 10, Threads: 1}
	_, err := relayplan.Plan(t.Context(), s, opt)
	if _, none := errors.AsType[*model.InfeasibleError](err); !none || !strings.Contains(err.Error(), `"island" is cut off`) {
		t.Errorf("with both bases outside: %v", err)
	}
	s.Budget = 50
	if plan, err := relayplan.Plan(t.Context(), s, opt); err != nil || plan.ServedBound != 0 {
		t.Errorf("with a budget: %+v, %v", plan, err)
	}
	s.Budget, s.Bases[0].At = 0, model.Point{X: 19}
	if plan, err := relayplan.Plan(t.Context(), s, opt); err != nil || plan.Added != 1 {
		t.Errorf("with a base inside: %+v, %v", plan, err)
	}
}

func TestABudgetThatCannotLinkTheExistingRelaysIsNamed(t *testing.T) {
	// Each relay is two hops out, and no place is within a hop of both. The bounds on distance alone miss that.
	s := &model.Scenario{
		Base: &model.Point{}, Relay: model.RelaySpec{Range: 100}, Budget: 1,
		Relays:  []model.ExistingRelay{{ID: "east", At: model.Point{X: 120}}, {ID: "west", At: model.Point{X: -120}}},
		Sensors: []model.Sensor{{ID: "s", At: model.Point{Y: 300}, Range: 10}},
	}
	_, err := relayplan.Plan(t.Context(), s, relayplan.Options{})
	if _, none := errors.AsType[*model.InfeasibleError](err); !none || !strings.Contains(err.Error(), "at least 2 relays, and the budget is 1") {
		t.Errorf("with a budget of 1: %v", err)
	}
	s.Budget = 2
	if plan, err := relayplan.Plan(t.Context(), s, relayplan.Options{Method: relayplan.Search, Iterations: 10}); err != nil || plan.Added != 2 {
		t.Errorf("with a budget of 2: %+v, %v", plan, err)
	}
}

func TestAFailureOnCandidatesGivesItsCauseAndClaimsNoProof(t *testing.T) {
	s := &model.Scenario{
		Base: &model.Point{}, Relay: model.RelaySpec{Range: 100}, MaxHops: 3,
		Obstacles: []model.Obstacle{{Polygon: model.Polygon{Outer: []model.Point{{X: 50, Y: -300}, {X: 55, Y: -300}, {X: 55, Y: 300}, {X: 50, Y: 300}}}}},
		Sensors:   []model.Sensor{{ID: "behind", At: model.Point{X: 120}, Range: 50}},
	}
	_, err := relayplan.Plan(t.Context(), s, relayplan.Options{Method: relayplan.Search, Iterations: 10})
	if _, none := errors.AsType[*model.InfeasibleError](err); err == nil || none || !strings.Contains(err.Error(), `"behind" is too far out`) {
		t.Errorf("got %v", err)
	}
}

func TestChainsToALongRangeMastAreProved(t *testing.T) {
	s := &model.Scenario{
		Base: &model.Point{}, Relay: model.RelaySpec{Range: 100},
		Relays: []model.ExistingRelay{{ID: "mast", At: model.Point{X: 4000}, Range: 5000}},
		Sensors: []model.Sensor{
			{ID: "north", At: model.Point{X: 4000, Y: 380}, Range: 10},
			{ID: "south", At: model.Point{X: 4000, Y: -380}, Range: 10},
			{ID: "beside", At: model.Point{X: 4010}, Range: 10},
		},
	}
	plan, err := relayplan.Plan(t.Context(), s, relayplan.Options{})
	if err != nil || plan.Added != 8 || plan.LowerBound != 8 {
		t.Errorf("got %+v, %v", plan, err)
	}
}
