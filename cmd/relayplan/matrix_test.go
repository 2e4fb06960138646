package main

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/internal/atomicfile"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/programs"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
)

// sensorRow is n sensors of range 10, step apart, in a zigzag east of the origin.
func sensorRow(n int, step, capacity float64, traffic func(int) float64) *model.Scenario {
	s := &model.Scenario{}
	s.Relay.Capacity = capacity
	for i := range n {
		at := model.Point{X: 40 + step*float64(i), Y: step * float64(i%3)}
		s.Sensors = append(s.Sensors, model.Sensor{ID: fmt.Sprint("s ", i), At: at, Range: 10, Traffic: traffic(i)})
	}
	return s
}

type matrixCase struct {
	name, model, form string
	scenario          *model.Scenario
}

func matrixCases() []matrixCase {
	one, mixed := func(int) float64 { return 1 }, func(i int) float64 { return 1 + float64(i%4)/2 }
	hosted := sensorRow(10, 4, 6, mixed)
	hosted.Relays = []model.ExistingRelay{{ID: "old", At: model.Point{X: 44, Y: 3}, Load: 2.5}}
	relays := &model.Scenario{Base: &model.Point{}, Relays: []model.ExistingRelay{
		{ID: "a", At: model.Point{X: 35, Y: 4}, Load: 60}, {ID: "b", At: model.Point{X: 33, Y: -7}, Load: 70},
	}}
	relays.Relay.Range, relays.Relay.Capacity = 15, 100
	both := sensorRow(6, 5, 0, one)
	both.Base, both.Relay.Range = &model.Point{X: 1, Y: 2}, 25
	options := func(seed int, options scenarios.Option) *model.Scenario {
		return scenarios.WithOptions(scenarios.Rand(seed), 3, 2, options)
	}
	unrouted := sensorRow(6, 5, 4, mixed)
	unrouted.Sites = []model.Site{{At: model.Point{X: 45, Y: 5}, Limit: 2}, {At: model.Point{X: 60, Y: 5}}}
	return []matrixCase{
		{"catalogue-on-sites", "joint", "usable sites", options(2, scenarios.Sites|scenarios.Catalogue|scenarios.MaxSensors)},
		{"adaptive-on-sites", "joint", "usable sites", options(2, scenarios.Sites|scenarios.Adaptive|scenarios.Direct)},
		{"unrouted-on-sites", "joint", "usable sites", unrouted},
		{"catalogue-on-cells", "cells", "flows", options(2, scenarios.Catalogue)},
		{"listed", "cover", "each DEFR", hosted},
		{"compact", "cover", "compact", sensorRow(26, 0.8, 10, one)},
		{"flow", "flow", "sites", relays},
		{"flow-after-cover", "flow", "first phase", both},
		{"joint", "joint", "sites", both},
		{"cells", "cells", "cuts", relays},
		{"cells-with-sensors", "cells", "cuts", both},
	}
}

// TestSolverMatrix takes each model through every solver's own program, in every
// format that it reads, and back. The race detector gets a sample of these.
func TestSolverMatrix(t *testing.T) {
	for _, c := range matrixCases() {
		t.Run(c.name, func(t *testing.T) {
			input := filepath.Join(t.TempDir(), "scenario.json")
			if err := atomicfile.Write(input, func(w io.Writer) error { return relayjson.WriteScenario(w, c.scenario) }); err != nil {
				t.Fatal(err)
			}
			want := optimumInProcess(t, c)
			exported := map[string]string{}
			runs := programs.All()
			for k := range testkit.Seeds(len(runs)) {
				run := runs[k]
				if exported[run.Format] == "" {
					exported[run.Format] = filepath.Join(filepath.Dir(input), run.Format+run.Extension())
					execute(t, "export", input, "--model", c.model, "--format", run.Format, "-o", exported[run.Format])
				}
				t.Run(run.String(), func(t *testing.T) {
					file := exported[run.Format]
					checkImported(t, c, execute(t, "import", file, run.Solve(t, file), "--json", "--time-limit=unlimited"), want)
				})
			}
		})
	}
}

func optimumInProcess(t *testing.T, c matrixCase) float64 {
	t.Helper()
	export, err := relayplan.NewProgram(t.Context(), c.scenario, relayplan.ExportOptions{Model: c.model})
	if err != nil || !strings.Contains(export.Form, c.form) {
		t.Fatalf("%v: %+v is not of the form %q", err, export, c.form)
	}
	solution, err := testkit.Solvers(t)[0].Solve(t.Context(), export.MIP, solvers.Options{})
	if err != nil || solution.Status != solvers.Optimal {
		t.Fatalf("status %v: %v", solution.Status, err)
	}
	return export.MIP.Cost(solution.Values)
}

func checkImported(t *testing.T, c matrixCase, text io.Reader, want float64) {
	t.Helper()
	plan, err := relayjson.ReadPlan(text)
	if err == nil {
		err = model.Check(plan)
	}
	if err != nil {
		t.Fatal(err)
	}
	got, proved := plan.FirstPhase.Count, plan.Status == model.Optimal
	switch c.model {
	case "flow":
		got, proved = plan.SecondPhase.Count, plan.SecondPhase.OptimalOnSites
	case "joint":
		got, proved = plan.Added, plan.SecondPhase.OptimalOnSites
	case "cells":
		got = plan.LowerBound
	}
	cost := float64(got)
	if len(c.scenario.Sites) > 0 {
		proved = plan.Status == model.Optimal
	}
	if len(c.scenario.RelayTypes) > 0 {
		cost = plan.Cost
	}
	if math.Abs(cost-want) > 1e-9 || !proved {
		t.Errorf("imported a cost of %g (proved: %t), but the optimum is %g", cost, proved, want)
	}
}

// execute runs a command line in this process, and returns its output.
func execute(t *testing.T, args ...string) io.Reader {
	t.Helper()
	var out, messages bytes.Buffer
	root := newRootCommand()
	root.SetArgs(args)
	root.SetOut(&out)
	root.SetErr(&messages)
	if code := run(root); code != 0 {
		t.Fatalf("%q: exit code %d\n%s", args, code, &messages)
	}
	return &out
}
