package sweep

import (
	"context"
	"errors"
	"io"
	"reflect"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// field has rates, and relays without a battery unless they are adaptive.
func field(seed int, options scenarios.Option) *model.Scenario {
	s := scenarios.WithOptions(scenarios.Rand(seed), 12, 4, options|scenarios.Lifetime)
	for i := range s.Sensors {
		s.Sensors[i].BytesPerHour, s.Sensors[i].Traffic = s.Sensors[i].Traffic/(8*24*100), 0
	}
	if options&(scenarios.Catalogue|scenarios.Adaptive) == 0 {
		s.Relay.Battery, s.Relay.Capacity = 0, 6
	}
	return s
}

func TestCurvesAreMonotoneAndEveryPlanHoldsForItsValue(t *testing.T) {
	improved := 0
	for seed := range testkit.Seeds(16) {
		d := Design{Over: Quantities()[seed%4], Options: relayplan.Options{Method: relayplan.Search, Iterations: 1, Threads: 1}}
		options := []scenarios.Option{0, scenarios.Direct, scenarios.Catalogue, scenarios.KeepOut}[seed/4]
		if options == scenarios.Catalogue && seed%2 == 0 {
			d.Type = "small"
		}
		for k := range 6 {
			d.Values = append(d.Values, map[Quantity]float64{RelayRange: 1, SensorRange: 0.5, Capacity: 6, Lifetime: 90}[d.Over]*(1+0.02*float64(k)))
		}
		s := field(seed, options)
		result, err := Run(t.Context(), s, d)
		if err != nil || !reflect.DeepEqual(s, field(seed, options)) {
			t.Fatalf("seed %d: %v, or the scenario changed", seed, err)
		}
		for i, row := range result.Rows {
			if row.Plan == nil {
				continue
			}
			plan := *row.Plan
			plan.Scenario = d.apply(s, row.Value)
			alone, err := relayplan.Plan(t.Context(), plan.Scenario, d.Options)
			if err := errors.Join(err, model.Check(&plan)); err != nil || price(&plan) > price(alone) {
				t.Fatalf("seed %d, value %g: %v, or dearer than alone", seed, row.Value, err)
			}
			if price(&plan) < price(alone) {
				improved++
			}
			easy, hard := row.Plan, result.Rows[max(0, i-1)].Plan
			if d.Over == Lifetime {
				easy, hard = hard, easy
			}
			if easy != nil && hard != nil && (price(easy) > price(hard) || easy.LowerBound > hard.LowerBound) {
				t.Errorf("seed %d: the curve turns at %g", seed, row.Value)
			}
		}
	}
	if improved == 0 {
		t.Error("no plan was passed on")
	}
}

func TestBoundsAreNotPassedOnWhenRangeCostsCapacity(t *testing.T) {
	s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Battery: 100}, Energy: &model.Energy{Alpha2: 1, Exponent: 2}}
	for _, id := range []string{"a", "b", "c"} {
		s.Sensors = append(s.Sensors, model.Sensor{ID: id, At: model.Point{X: 1}, Range: 1, Traffic: 1})
	}
	result, err := Run(t.Context(), s, Design{Over: RelayRange, Values: []float64{20, 1, 10, 1}})
	if err != nil || len(result.Rows) != 3 {
		t.Fatal(result, err)
	}
	if r := result.Rows; r[0].Plan.LowerBound != 1 || r[1].Plan.LowerBound != 3 || r[2].Status() != "infeasible" {
		t.Errorf("%+v", r)
	}
}

func TestAnInterruptKeepsTheRowsSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := Run(ctx, field(1, 0), Design{Over: Capacity, Values: []float64{6, 7, 8}, Options: relayplan.Options{Method: relayplan.BER}, Starting: func(value float64) {
		if value == 7 {
			cancel()
		}
	}})
	if err != nil || result.Rows[0].Status() != "skipped" || result.Rows[1].Plan == nil || result.Rows[2].Plan == nil {
		t.Fatal(result, err)
	}
	for _, rows := range [][]Row{result.Rows, result.Rows[:1], result.Rows[2:]} {
		if err := WriteSVG(io.Discard, &Result{Over: Capacity, Rows: rows}); err != nil {
			t.Error(err)
		}
	}
}
