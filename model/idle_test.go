package model_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/model"
)

// idling has batteries of 3600 J, of which 10 days at 1 mA take 864.
func idling() *model.Scenario {
	battery := model.Charge{MilliampHours: 1000, Volts: 1}
	return &model.Scenario{
		Base: &model.Point{}, LifetimeDays: 10, Energy: &model.Energy{Alpha2: 1, Exponent: 1},
		Relay:   model.RelaySpec{Range: 2, Charge: battery, IdleMilliamps: 1},
		Sensors: []model.Sensor{{ID: "s", At: model.Point{X: 5}, Traffic: 432, Charge: battery, IdleMilliamps: 2}},
	}
}

func TestIdlingComesOffTheBattery(t *testing.T) {
	s, err := idling().Resolve()
	if err != nil {
		t.Fatal(err)
	}
	if math.Abs(s.Relay.Capacity-(3600-864)/2) > 1e-9 || math.Abs(s.Sensors[0].Range-(3600.0-1728)/432) > 1e-9 {
		t.Errorf("got the capacity %g and the range %g", s.Relay.Capacity, s.Sensors[0].Range)
	}
	plan := &model.Plan{
		Scenario: s, Status: model.Feasible, Added: 1, FirstPhase: model.FirstPhase{Count: 1},
		Relays:      []model.Relay{{ID: "r", At: model.Point{X: 2}, Role: model.First, Workload: 432, Energy: 864 + 864}},
		Assignments: []model.Assignment{{Sensor: "s", Relay: "r"}}, Links: []model.Link{{From: "r", To: model.BaseID, Flow: 432}},
		Lifetime: &model.Lifetime{Days: 36000.0 / (1728 + 3*432), Sensor: "s", Relay: "r", RelayDays: 36000.0 / 1728},
	}
	if err := model.Check(plan); err != nil {
		t.Error(err)
	}
	plan.Relays[0].Energy = 864
	if model.Check(plan) == nil {
		t.Error("an energy without the idling was accepted")
	}
}

func TestIdlingAloneDrainsABattery(t *testing.T) {
	relay, sensor := idling(), idling()
	relay.Relay.IdleMilliamps = 5
	sensor.Sensors[0].IdleMilliamps = 5
	for _, s := range []*model.Scenario{relay, sensor} {
		_, err := s.Resolve()
		var none *model.InfeasibleError
		if !errors.As(err, &none) || !strings.Contains(err.Error(), "alone drains its 1000 mAh in 8.333 of the 10 days") {
			t.Errorf("got %v", err)
		}
	}
}
