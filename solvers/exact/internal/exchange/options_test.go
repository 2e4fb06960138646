package exchange_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/modelfile"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
)

func cost(plan *model.Plan) float64 { return max(plan.Cost, float64(plan.Added)) }

func TestJointOnSitesComesBackProved(t *testing.T) {
	solver, plans := testkit.Solvers(t)[0], 0
	for k := range testkit.Seeds(int(scenarios.AllOptions+1) / 2) {
		seed := 2*k + 1
		s := scenarios.WithOptions(scenarios.Rand(seed), 3, 2, scenarios.Option(seed))
		if seed%3 == 0 {
			s = scenarios.OnEarth(s, 179.999, 10)
		}
		e, err := relayplan.NewProgram(t.Context(), s, relayplan.ExportOptions{Model: "joint"})
		if none := (*model.InfeasibleError)(nil); errors.As(err, &none) {
			continue
		}
		solution := must(solver.Solve(t.Context(), must(e, err).MIP, solvers.Options{}))
		if solution.Values == nil {
			continue
		}
		plan, doubts := comeBack(t, e, solution.Values, relayplan.Options{Method: "auto", Solver: solver})
		plans++
		if math.Abs(cost(plan)-solution.Objective) > 1e-6 || plan.Status != model.Optimal || doubts != nil || !isBound(t, e) {
			t.Errorf("seed %d: cost %g for an optimum of %g, %s; %v", seed, cost(plan), solution.Objective, plan.Status, doubts)
		}
		plan, _ = comeBack(t, e, solution.Values, relayplan.Options{Method: "auto"})
		if cost(plan) < solution.Objective-1e-6 {
			t.Errorf("seed %d: without a solver, the cost is %g", seed, cost(plan))
		}
	}
	if plans < testkit.Scaled(30) {
		t.Errorf("only %d plans", plans)
	}
}

// Each plan is checked, and with it that no imported bound exceeds it.
func TestEveryModelHonoursOrNamesEachOption(t *testing.T) {
	solver := testkit.Solvers(t)[0]
	for option, c := range map[scenarios.Option]struct{ name, refusing string }{
		scenarios.Sites: {"sites", "flow"}, scenarios.KeepOut: {"keep_out", "flow"}, scenarios.MaxSensors: {"max_sensors", "flow"},
		scenarios.Adaptive: {"adaptive", "cover flow"}, scenarios.Catalogue: {"relay_types", "cover flow"}, scenarios.Direct: {},
		scenarios.Sites | scenarios.Catalogue: {"relay_types", "cover flow cells"},
	} {
		for _, name := range modelfile.Models {
			if name == "reduced" && option&scenarios.Sites == 0 {
				continue
			}
			e, err := relayplan.NewProgram(t.Context(), scenarios.WithOptions(scenarios.Rand(2), 3, 2, option), relayplan.ExportOptions{Model: name, Fineness: 1})
			if strings.Contains(c.refusing, name) {
				if bad := (*model.InputError)(nil); !errors.As(err, &bad) || !strings.Contains(err.Error(), c.name) || !strings.Contains(err.Error(), "use the joint") {
					t.Errorf("%s with %s: %v", name, c.name, err)
				}
				continue
			}
			solution := must(solver.Solve(t.Context(), must(e, err).MIP, solvers.Options{}))
			plan, doubts := comeBack(t, e, solution.Values, relayplan.Options{Method: "search", Iterations: 300, Solver: solver})
			if doubts != nil || name == "joint" && math.Abs(cost(plan)-solution.Objective) > 1e-6 {
				t.Errorf("%s with %s: cost %g for an optimum of %g; %v", name, c.name, cost(plan), solution.Objective, doubts)
			}
		}
	}
}

func TestFilesNumberSensorsAsTheScenarioDoes(t *testing.T) {
	s := sensorsAt(0, 1, 0.5, 5)
	s.Base, s.DirectToBase, s.Relay.Range = &model.Point{}, true, 3
	for name, row := range map[string]string{"cover": "cover_1", "joint": "serve_t1"} {
		var side bytes.Buffer
		if err := must(relayplan.NewProgram(t.Context(), s, relayplan.ExportOptions{Model: name})).Write(io.Discard, &side); err != nil {
			t.Fatal(err)
		}
		if text := side.String(); !strings.Contains(text, row) || !strings.Contains(text, `"sensors":[1]`) || strings.Contains(text, `"sensors":[0`) {
			t.Errorf("%s: %s", name, text)
		}
	}
}

func TestAFalseClaimOnSitesIsDropped(t *testing.T) {
	s := sensorsAt(0, 1, 0, 1)
	s.Sites = []model.Site{{}, {At: model.Point{X: 1}}}
	e := must(relayplan.NewProgram(t.Context(), s, relayplan.ExportOptions{Model: "joint"}))
	if plan, doubts := comeBack(t, e, everyColumn(e), relayplan.Options{Method: "auto"}); plan.LowerBound != 1 || len(doubts) != 1 {
		t.Errorf("bound %d, doubts %q", plan.LowerBound, doubts)
	}
}
