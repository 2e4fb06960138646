package network_test

import (
	"reflect"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

func TestALoneNamedBaseIsThePlainProblem(t *testing.T) {
	frame := scenarios.Frame(t, &model.Scenario{
		Bases: []model.Base{{ID: "r1", At: model.Point{X: 7}}}, Relay: model.RelaySpec{Range: 5},
		Sensors: []model.Sensor{{ID: "s", At: model.Point{X: 13}, Range: 2}},
	})
	l := &network.Layout{Relays: []geom.Point{{X: 5}}, Assign: []int{0}, Links: []network.Link{{To: network.Base}}}
	plan, err := frame.Plan("test", l, network.Proof{})
	if err != nil || !frame.Problem.Plain() || plan.Links[0] != (model.Link{From: "r2", To: "r1"}) {
		t.Errorf("got %+v, %v", plan, err)
	}
}

func TestABudgetLeavesOutWhatNoRelayCanServe(t *testing.T) {
	frame := scenarios.Frame(t, &model.Scenario{
		Base: &model.Point{}, DirectToBase: true, Relay: model.RelaySpec{Range: 5, Capacity: 4}, Budget: 1, LifetimeDays: 1,
		Energy: &model.Energy{Alpha1: 1, Alpha2: 1, Exponent: 2},
		Sensors: []model.Sensor{
			{ID: "heavy", At: model.Point{X: 6}, Range: 2, Traffic: 9},
			{ID: "flat", At: model.Point{X: 1}, Range: 2, Traffic: 2, Battery: 1},
			{ID: "direct", At: model.Point{X: 1}, Range: 2, Traffic: 9},
			{ID: "far", At: model.Point{X: 60}, Range: 2, Traffic: 1, Weight: new(5.0)},
			{ID: "near", At: model.Point{X: 6}, Traffic: 1, Battery: 5, Weight: new(0.5)},
		},
	})
	l := &network.Layout{Relays: []geom.Point{{X: 5}}, Assign: []int{network.Unserved, 0}, Links: []network.Link{{To: network.Base, Flow: 1}}}
	l, _ = frame.Problem.ServingFirst(l)
	for lost, want := range map[float64]model.Status{2: model.Feasible, 5: model.Optimal} {
		plan, err := frame.Plan("test", l, network.Proof{Total: 1, Lost: lost})
		if err != nil {
			t.Fatal(err)
		}
		if plan.Status != want || plan.Served != 1.5 || plan.ServedBound != 6.5-lost || plan.LowerBound != 0 || plan.Lifetime.Sensor != "near" ||
			!reflect.DeepEqual(plan.Unserved, []string{"heavy", "flat", "far"}) {
			t.Errorf("got %+v", plan)
		}
	}
	if _, err := frame.Plan("test", l, network.Proof{Lost: 5.5}); err == nil {
		t.Error("a bound that the plan beats was accepted")
	}
}

func TestFallbacksAndTheCheaperSiteOfASpot(t *testing.T) {
	frame := scenarios.Frame(t, &model.Scenario{
		Base: &model.Point{}, Relay: model.RelaySpec{Range: 5}, Survive: 1,
		Sensors: []model.Sensor{{ID: "s", At: model.Point{X: 11}, Range: 2}},
		Sites: []model.Site{
			{ID: "roof", At: model.Point{X: 5}, Price: 9}, {ID: "pole", At: model.Point{X: 5}, Price: 1, Limit: 1},
			{ID: "field", At: model.Point{X: 10}},
		},
	})
	sites := frame.Problem.Sites
	l := &network.Layout{
		Relays: []geom.Point{sites[2].At, sites[2].At, sites[1].At, sites[1].At}, Assign: []int{0},
		Links: []network.Link{{From: 0, To: 2}, {From: 1, To: 3}, {From: 2, To: network.Base}, {From: 3, To: network.Base}},
	}
	plan, err := frame.Plan("test", l, network.Proof{})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, r := range plan.Relays {
		got = append(got, r.Site+" "+r.Fallback)
	}
	if plan.Cost != 10 || plan.Assignments[0].Fallback != "r4" || got[1] != "pole " || got[2] != "roof " || plan.Relays[0].Fallback == "" || plan.Relays[3].Fallback == "" {
		t.Errorf("got %+v", plan)
	}
}

func TestASpareIsNoPartOfTheFirstPhase(t *testing.T) {
	frame := scenarios.Frame(t, &model.Scenario{Survive: 1, Sensors: []model.Sensor{{ID: "s", Range: 2}}})
	l := &network.Layout{Relays: []geom.Point{{}, {X: 1}}, Assign: []int{0}}
	plan, err := frame.Plan("test", l, network.Proof{Total: 2, FirstPhase: 2})
	if err != nil || plan.Status != model.Optimal || plan.FirstPhase.LowerBound != 1 || plan.Assignments[0].Fallback != "r2" {
		t.Errorf("got %+v, %v", plan, err)
	}
}
