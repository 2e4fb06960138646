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
