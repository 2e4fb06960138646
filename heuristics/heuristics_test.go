package heuristics_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/heuristics"
	"github.com/relayplan/relayplan/model"
)

func ExampleBER() {
	s := &model.Scenario{
		Base:  &model.Point{},
		Relay: model.RelaySpec{Range: 100},
		Sensors: []model.Sensor{
			{ID: "a", At: model.Point{X: 300, Y: 10}, Range: 30, Traffic: 1},
			{ID: "b", At: model.Point{X: 300, Y: -10}, Range: 30, Traffic: 1},
		},
	}
	for _, heuristic := range []func(context.Context, *model.Scenario) (*model.Plan, error){heuristics.GreedyCover, heuristics.NTBF, heuristics.MRCF, heuristics.BER} {
		plan, err := heuristic(context.Background(), s)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(plan.Method, plan.Added)
	}
	// Output:
	// greedy 1
	// ntbf 3
	// mrcf 3
	// ber 3
}

func TestOptionsAreRefusedByName(t *testing.T) {
	s := &model.Scenario{Sensors: []model.Sensor{{ID: "a", Range: 1}}, Sites: []model.Site{{}}}
	_, err := heuristics.NTBF(t.Context(), s)
	if !errors.As(err, new(*model.InputError)) || !strings.Contains(err.Error(), "cannot honour sites") {
		t.Errorf("got %v", err)
	}
}
