package relayplan_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"time"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/formats"
	"github.com/relayplan/relayplan/formats/installcsv"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/highs"
)

// One sensor, 50 from the base, needs a chain of three relays.
func ExamplePlan() {
	scenario := &model.Scenario{
		Base:    &model.Point{},
		Relay:   model.RelaySpec{Range: 20, Capacity: 10},
		Sensors: []model.Sensor{{ID: "s1", At: model.Point{X: 50}, Range: 5, Traffic: 4}},
	}
	plan, err := relayplan.Plan(context.Background(), scenario, relayplan.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Added, "relays,", plan.Status)
	// Output: 3 relays, optimal
}

// A table of positions becomes a list of relays to install. The other packages
// under formats write maps and reports in the same way.
func ExamplePlan_files() {
	table := strings.NewReader("name,x,y\ngate,10,20\n")
	input, err := formats.Read("sensors.csv", table, formats.Options{SensorRange: new(30.0)})
	if err != nil {
		log.Fatal(err)
	}
	input.Scenario.Relay.Capacity = 4
	plan, err := relayplan.Plan(context.Background(), input.Scenario, relayplan.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := installcsv.Write(os.Stdout, plan); err != nil {
		log.Fatal(err)
	}
	// Output:
	// id,x,y,role,workload,utilisation,sensors,sends_to,distance_to_base,hops
	// r1,10,20,first,1,0.25,1,,,1
}

// With a solver, Exact works toward a proof until the context ends.
func ExamplePlan_exact() {
	solver, err := highs.Load()
	if err != nil {
		log.Fatal(err)
	}
	scenario := &model.Scenario{
		Base:  &model.Point{},
		Relay: model.RelaySpec{Range: 15, Capacity: 100},
		Relays: []model.ExistingRelay{
			{ID: "north", At: model.Point{X: 35, Y: 10}, Load: 40},
			{ID: "south", At: model.Point{X: 35, Y: -10}, Load: 50},
		},
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	plan, err := relayplan.Plan(ctx, scenario, relayplan.Options{Method: relayplan.Exact, Solver: solver})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Added, "added; no plan adds fewer than", plan.LowerBound)
	// Output: 2 added; no plan adds fewer than 2
}

// The type of the error tells a scenario with no plan from a malformed one.
func ExamplePlan_infeasible() {
	scenario := &model.Scenario{
		Relay:   model.RelaySpec{Capacity: 10},
		Sensors: []model.Sensor{{ID: "camera", Range: 5, Traffic: 25}},
	}
	_, err := relayplan.Plan(context.Background(), scenario, relayplan.Options{})
	if infeasible, ok := errors.AsType[*model.InfeasibleError](err); ok {
		fmt.Println("devices that cannot be served:", len(infeasible.Reasons))
	}
	// Output: devices that cannot be served: 1
}
