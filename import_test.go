package relayplan_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/model"
)

func TestImportKeepsItsWarnings(t *testing.T) {
	// Four sensors in a row have three regions, of which the outer two are enough.
	scenario := &model.Scenario{}
	for i := range 4 {
		scenario.Sensors = append(scenario.Sensors, model.Sensor{ID: fmt.Sprint(i), At: model.Point{X: 8 * float64(i)}, Range: 5, Traffic: 1})
	}
	var program, side bytes.Buffer
	if err := relayplan.Export(t.Context(), scenario, &program, &side, relayplan.ExportOptions{Model: "cover"}); err != nil {
		t.Fatal(err)
	}
	solution := "Optimal - objective value 3\n0 region_0 1 1\n1 region_1 1 1\n2 region_2 1 1\n"
	plan, err := relayplan.Import(t.Context(), &program, &side, strings.NewReader(solution), nil)
	if err != nil {
		t.Fatal(err)
	}
	if plan.LowerBound != 2 || len(plan.Warnings) != 1 || !strings.Contains(plan.Warnings[0], "calls 3 optimal") {
		t.Errorf("bound %d, warnings %q", plan.LowerBound, plan.Warnings)
	}
}
