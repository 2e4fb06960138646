package relayplan

import (
	"testing"

	"github.com/relayplan/relayplan/model"
)

// One added relay can connect both existing ones, but not from where the sensors draw it.
func TestABudgetThatOnlyJustConnectsTheExistingRelays(t *testing.T) {
	s := &model.Scenario{
		Base: &model.Point{X: 1407, Y: 1374}, Relay: model.RelaySpec{Range: 1000}, Budget: 1,
		Sensors: []model.Sensor{
			{ID: "east", At: model.Point{X: 3000, Y: 500}, Range: 500, Traffic: 1},
			{ID: "north", At: model.Point{X: 813, Y: 2970}, Range: 500, Traffic: 1},
		},
		Relays: []model.ExistingRelay{
			{ID: "short", At: model.Point{X: 1462, Y: 587}, Range: 400},
			{ID: "far", At: model.Point{X: 336, Y: 1066}},
		},
	}
	plan, err := Plan(t.Context(), s, Options{Method: Search, Iterations: 50, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	if plan.Added != 1 {
		t.Errorf("%d relays are added, not one", plan.Added)
	}
}
