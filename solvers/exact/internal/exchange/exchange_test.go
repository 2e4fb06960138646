package exchange_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/exact/internal/exchange"
	"github.com/relayplan/relayplan/solvers/exact/internal/plantest"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func sample(name string) string {
	return string(must(os.ReadFile(filepath.Join("testdata", "v1", name))))
}

// importText imports a solution of one of the version-1 samples.
func importText(t *testing.T, name, side, solution string) (*model.Plan, []string, error) {
	s, err := relayplan.ReadSide(strings.NewReader(sample(name)), strings.NewReader(side))
	if err != nil {
		return nil, nil, err
	}
	imported, err := s.ReadSolution(strings.NewReader(solution))
	if err != nil {
		return nil, nil, err
	}
	return imported.Plan(t.Context(), relayplan.Options{Method: "ber"})
}

// The samples must never be regenerated: they stand for files that users hold.
func TestVersion1StaysReadable(t *testing.T) {
	for name, want := range map[string]int{"cover.lp": 2, "flow.lp": 4} {
		plan, doubts, err := importText(t, name, sample(name+".map.json"), sample(name+".sol"))
		if err != nil || doubts != nil {
			t.Fatalf("%s: %v %v", name, doubts, err)
		}
		if plan.FirstPhase.Count != 2 || name == "flow.lp" && (plan.Added != want || !plan.SecondPhase.OptimalOnSites) {
			t.Errorf("%s: %+v", name, plan)
		}
	}
}

func TestCompressedSolutions(t *testing.T) {
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	must(w.Write([]byte(sample("cover.lp.sol"))))
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	side, whole := sample("cover.lp.map.json"), packed.String()
	if plan, _, err := importText(t, "cover.lp", side, whole); err != nil || plan.FirstPhase.Count != 2 {
		t.Errorf("got %+v, %v", plan, err)
	}
	for n := 2; n < len(whole); n++ {
		_, _, err := importText(t, "cover.lp", side, whole[:n])
		if bad := (*model.InputError)(nil); !errors.As(err, &bad) || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("%d bytes: got %v", n, err)
		}
	}
}

func TestDamagedSideFiles(t *testing.T) {
	for _, c := range []struct{ name, old, new, want string }{
		{"cover.lp", `"version": 1`, `"version": 2`, "newer relayplan"},
		{"cover.lp", `"model": "cover"`, `"model": "other"`, "is not one of"},
		{"cover.lp", `"column":0`, `"column":999`, "regions[0]"},
		{"cover.lp", `"sensors":[0`, `"sensors":[-1`, "regions[0]"},
		{"cover.lp", "]\n}", "", "damaged"},
		{"flow.lp", `"column":0,`, ``, "sites[0]"},
		{"flow.lp", `"first_phase"`, `"lost"`, "part of the first phase"},
		{"flow.lp", `"sites"`, `"lost"`, "cannot carry"},
		{"cover.lp", `"regions"`, `"lost"`, "no relay to sensors[0]"},
		{"cover.lp", `"capacity": 5`, `"capacity": 1`, "can carry"},
	} {
		_, _, err := importText(t, c.name, strings.ReplaceAll(sample(c.name+".map.json"), c.old, c.new), sample(c.name+".sol"))
		if bad := (*model.InputError)(nil); !errors.As(err, &bad) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s as %s: got %v, want %q", c.old, c.new, err, c.want)
		}
	}
}

// roundTrip exports s, and imports the values that choose gives as an optimum.
func roundTrip(t *testing.T, s *model.Scenario, name string, choose func(*relayplan.Program) []float64) (*model.Plan, []string) {
	t.Helper()
	e := must(relayplan.NewProgram(t.Context(), s, relayplan.ExportOptions{Model: name}))
	return comeBack(t, e, choose(e), relayplan.Options{Method: "ber"})
}

// comeBack writes e, and imports the values as an optimum.
func comeBack(t *testing.T, e *relayplan.Program, values []float64, settings relayplan.Options) (*model.Plan, []string) {
	t.Helper()
	var text, side, solution bytes.Buffer
	if err := e.Write(&text, &side); err != nil {
		t.Fatal(err)
	}
	fmt.Fprintf(&solution, "Optimal - objective value %g\n", e.MIP.Cost(values))
	for j, c := range e.MIP.Columns {
		fmt.Fprintf(&solution, "%d %s %g 0\n", j, c.Name, values[j])
	}
	imported := must(must(relayplan.ReadSide(&text, &side)).ReadSolution(&solution))
	plan, doubts, err := imported.Plan(t.Context(), settings)
	if err != nil {
		t.Fatal(err)
	}
	return plan, doubts
}

func everyColumn(e *relayplan.Program) []float64 {
	values := make([]float64, len(e.MIP.Columns))
	for j, c := range e.MIP.Columns {
		if c.Integer {
			values[j] = c.Upper
		}
	}
	return values
}

func sensorsAt(capacity, traffic float64, xs ...float64) *model.Scenario {
	s := &model.Scenario{}
	s.Relay.Capacity = capacity
	for i, x := range xs {
		s.Sensors = append(s.Sensors, model.Sensor{ID: fmt.Sprint(i), At: model.Point{X: x}, Range: 1, Traffic: 1})
	}
	s.Sensors[0].Traffic = traffic
	return s
}

func TestOptimumIsABoundOnlyIfToleranceCannotBeatIt(t *testing.T) {
	for name, c := range map[string]struct {
		scenario *model.Scenario
		want     int
	}{
		"discs apart":         {sensorsAt(0, 1, 0, 2.1), 2},
		"discs nearly touch":  {sensorsAt(0, 1, 0, 2+1e-9), 1},
		"traffic over":        {sensorsAt(2, 1.5, 0, 0), 2},
		"traffic barely over": {sensorsAt(2, 1+1e-7, 0, 0), 1},
	} {
		bound := isBound(t, must(relayplan.NewProgram(t.Context(), c.scenario, relayplan.ExportOptions{Model: "cover"})))
		plan, _ := roundTrip(t, c.scenario, "cover", everyColumn)
		if plan.Added != 2 || plan.LowerBound != c.want || bound != (c.want == 2) {
			t.Errorf("%s: added %d, bound %d, optimum is a bound: %t", name, plan.Added, plan.LowerBound, bound)
		}
	}
}

func TestFalseClaimsAreDropped(t *testing.T) {
	plan, doubts := roundTrip(t, sensorsAt(0, 1, 0, 1.5, 3, 4.5), "cover", everyColumn)
	if plan.LowerBound != 2 || len(doubts) != 1 {
		t.Errorf("cover: bound %d, doubts %q", plan.LowerBound, doubts)
	}
	plan, _ = roundTrip(t, must(generate.Spec{Kind: generate.Small, Size: 4}.Scenario()), "flow", everyColumn)
	if plan.SecondPhase.OptimalOnSites {
		t.Error("relays on every site are called optimal")
	}
}

// The heuristic's relays stand whole hops apart, and the side file holds them in
// the scenario's coordinates, which round.
func TestFullHopsSurviveTheSideFile(t *testing.T) {
	for seed := range testkit.Seeds(uint64(40)) {
		s := must(generate.Spec{Kind: generate.Small, Size: 5, Seed: seed}.Scenario())
		move := func(p *model.Point) { p.X, p.Y = p.X+3e7, p.Y-1e7 }
		s.Geographic = seed%2 == 0
		if s.Geographic {
			move = func(p *model.Point) { p.X, p.Y = 140+p.X/1e5, -34+p.Y/1e5 }
		}
		move(s.Base)
		for i := range s.Relays {
			move(&s.Relays[i].At)
		}
		plan, _ := roundTrip(t, s, "flow", func(e *relayplan.Program) []float64 {
			p := scenarios.Frame(t, s).Problem
			return must(exchange.HeuristicStart(p, plantest.Constructed(p)))
		})
		if !plan.SecondPhase.OptimalOnSites {
			t.Errorf("seed %d: the claim was lost", seed)
		}
	}
}

func TestJointSolutionsComeBack(t *testing.T) {
	for seed := range testkit.Seeds(10) {
		optimum := 0.0
		plan, doubts := roundTrip(t, scenarios.SensorField(scenarios.Rand(seed), 4, 1.8), "joint", func(e *relayplan.Program) []float64 {
			solution := must(testkit.Solvers(t)[0].Solve(t.Context(), e.MIP, solvers.Options{}))
			optimum = solution.Objective
			return solution.Values
		})
		if float64(plan.Added) != optimum || !plan.SecondPhase.OptimalOnSites || doubts != nil {
			t.Errorf("seed %d: %d relays for an optimum of %g; %v", seed, plan.Added, optimum, doubts)
		}
	}
}

// isBound reports whether the side file calls the optimum a bound.
func isBound(t *testing.T, e *relayplan.Program) bool {
	t.Helper()
	var side strings.Builder
	if err := e.Write(io.Discard, &side); err != nil {
		t.Fatal(err)
	}
	return strings.Contains(side.String(), `"optimum_is_bound": true`)
}
