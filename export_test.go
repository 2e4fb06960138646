package relayplan_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/model"
)

func ExampleImport() {
	ctx := context.Background()
	scenario := &model.Scenario{Sensors: []model.Sensor{
		{ID: "west", At: model.Point{X: -4}, Range: 5, Traffic: 1},
		{ID: "east", At: model.Point{X: 4}, Range: 5, Traffic: 1},
	}}
	var program, side bytes.Buffer
	if err := relayplan.Export(ctx, scenario, &program, &side, relayplan.ExportOptions{Model: "cover"}); err != nil {
		log.Fatal(err)
	}

	solution := "Optimal - objective value 1\n0 region_0 1 1\n" // as CBC writes it
	plan, err := relayplan.Import(ctx, &program, &side, strings.NewReader(solution), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Added, plan.Status)
	// Output: 1 optimal
}
