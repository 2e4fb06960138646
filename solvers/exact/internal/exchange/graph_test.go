package exchange_test

import (
	"errors"
	"flag"
	"math"
	"strings"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
)

var mixes = flag.Int("mixes", 30, "random scenarios to export and compare with brute force")

// spent is a plan's cost, or its relays if nothing has a price.
func spent(plan *model.Plan) float64 {
	if plan.Scenario.Priced() {
		return plan.Cost
	}
	return float64(plan.Added)
}

func TestJointOnTheGraphHasTheOptimumOfBruteForce(t *testing.T) {
	checkAgainstBruteForce(t, "joint", scenarios.MixAll)
}

// checkAgainstBruteForce exports, solves and imports random scenarios with features from the mask.
func checkAgainstBruteForce(t *testing.T, name string, mask scenarios.Mix) {
	t.Helper()
	solver := testkit.Solvers(t)[0]
	for seed := range testkit.Seeds(*mixes) {
		rng := scenarios.Rand(seed)
		s := scenarios.Mixed(rng, mask.Draw(rng))
		want := scenarios.BruteForce(s)
		e, err := relayplan.NewProgram(t.Context(), s, relayplan.ExportOptions{Model: name})
		if _, none := errors.AsType[*model.InfeasibleError](err); none && !want.Feasible {
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		solution := must(solver.Solve(t.Context(), e.MIP, solvers.Options{}))
		if want.Feasible != (solution.Status == solvers.Optimal) {
			t.Fatalf("seed %d: the solver ends with status %d; brute force: %+v", seed, solution.Status, want)
		}
		if !want.Feasible {
			continue
		}
		plan, doubts := comeBack(t, e, solution.Values, relayplan.Options{Threads: 1})
		proved := plan.Status == model.Optimal || want.Cost == 0 // free relays are judged by their number
		if math.Abs(spent(plan)-want.Cost) > 1e-9 || s.Budget > 0 && math.Abs(plan.Served-want.Served) > 1e-9 || !proved || doubts != nil {
			t.Fatalf("seed %d: %s, serves %g for %g; want %g for %g; %v", seed, plan.Status, plan.Served, spent(plan), want.Served, want.Cost, doubts)
		}
	}
}

// Brute force knows no adaptive radios, so the program and the branch and cut check each other.
func TestJointOnTheGraphAgreesWithMethodExactOnAdaptiveRadios(t *testing.T) {
	solver, plans := testkit.Solvers(t)[0], 0
	for seed := range testkit.Seeds(*mixes / 10) {
		s := scenarios.WithOptions(scenarios.Rand(seed), 3, 2, scenarios.Sites|scenarios.Adaptive)
		s.MaxHops = 4 + seed%3
		e, err := relayplan.NewProgram(t.Context(), s, relayplan.ExportOptions{Model: "joint"})
		if _, none := errors.AsType[*model.InfeasibleError](err); none {
			continue
		}
		solution := must(solver.Solve(t.Context(), must(e, err).MIP, solvers.Options{}))
		plan, err := relayplan.Plan(t.Context(), s, relayplan.Options{Method: relayplan.Exact, Threads: 1})
		if (err != nil) != (solution.Values == nil) {
			t.Fatalf("seed %d: the program's optimum is %g; method exact: %v", seed, solution.Objective, err)
		}
		if err != nil {
			continue
		}
		plans++
		if float64(plan.LowerBound) > solution.Objective+1e-6 || float64(plan.Added) < solution.Objective-1e-6 {
			t.Errorf("seed %d: the program's optimum is %g, and method exact gives %d..%d", seed, solution.Objective, plan.LowerBound, plan.Added)
		}
	}
	if plans == 0 {
		t.Error("no case has a plan")
	}
}

// requirements are the options that need the link graph, by the name that a refusal gives.
var requirements = map[string]func(*model.Scenario){
	"several bases": func(s *model.Scenario) { s.Bases = []model.Base{{ID: "east", At: model.Point{X: 7}}} },
	"max_hops":      func(s *model.Scenario) { s.MaxHops = 5 },
	"survive":       func(s *model.Scenario) { s.Survive = 1 },
	"budget":        func(s *model.Scenario) { s.Budget = 2 },
}

func onALine() *model.Scenario {
	return &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 2}, Sensors: []model.Sensor{
		{ID: "near", At: model.Point{X: 2.5}, Range: 1, Traffic: 1}, {ID: "far", At: model.Point{X: 6}, Range: 1, Traffic: 1},
	}}
}

func TestOnlyJointTakesTheRequirements(t *testing.T) {
	for name, require := range requirements {
		s := onALine()
		require(s)
		refused := func(who string, err error) {
			if _, bad := errors.AsType[*model.InputError](err); !bad || !strings.Contains(err.Error(), name) {
				t.Errorf("%s with %s: %v", who, name, err)
			}
		}
		for _, program := range []string{"cover", "flow", "cells"} {
			_, err := relayplan.NewProgram(t.Context(), s, relayplan.ExportOptions{Model: program})
			refused(program, err)
		}
		for _, method := range []relayplan.Method{relayplan.NTBF, relayplan.MRCF, relayplan.BER} {
			_, err := relayplan.Plan(t.Context(), s, relayplan.Options{Method: method})
			refused(string(method), err)
		}
	}
}

func TestJointOnCandidatesGivesAPlanAndNoBound(t *testing.T) {
	solver := testkit.Solvers(t)[0]
	for name, want := range map[string]int{"several bases": 2, "max_hops": 3, "survive": 6, "budget": 1} {
		s := onALine()
		requirements[name](s)
		e := must(relayplan.NewProgram(t.Context(), s, relayplan.ExportOptions{Model: "joint", Fineness: 1}))
		solution := must(solver.Solve(t.Context(), e.MIP, solvers.Options{}))
		plan, doubts := comeBack(t, e, solution.Values, relayplan.Options{Threads: 1})
		if plan.Added != want || doubts != nil || isBound(t, e) {
			t.Errorf("%s: %d relays, want %d; a bound: %v; %v", name, plan.Added, want, isBound(t, e), doubts)
		}
	}
}

func TestAFalseClaimOnTheGraphIsDropped(t *testing.T) {
	s := onALine()
	s.Budget = 3
	for _, x := range []float64{1.8, 3.6, 5.4} {
		s.Sites = append(s.Sites, model.Site{At: model.Point{X: x}, Limit: 1})
	}
	e := must(relayplan.NewProgram(t.Context(), s, relayplan.ExportOptions{Model: "joint"}))
	values := make([]float64, len(e.MIP.Columns))
	for j, c := range e.MIP.Columns {
		if strings.HasPrefix(c.Name, "lost_") {
			values[j] = 1
		}
	}
	plan, doubts := comeBack(t, e, values, relayplan.Options{Threads: 1})
	if plan.Served != 0 || plan.ServedBound != 2 || len(doubts) != 1 {
		t.Errorf("served %g..%g, want 0..2 and a warning: %v", plan.Served, plan.ServedBound, doubts)
	}
}

func TestJointUnderPathLossWithoutSitesBoundsOnlyItsCandidates(t *testing.T) {
	s := &model.Scenario{
		Base: &model.Point{}, Propagation: &model.Propagation{Frequency: 868e6, MaxLoss: 85, BaseHeight: 10},
		Sensors: []model.Sensor{{ID: "east", At: model.Point{X: 900}, Traffic: 1}, {ID: "north", At: model.Point{Y: 500}, Traffic: 1}},
	}
	e := must(relayplan.NewProgram(t.Context(), s, relayplan.ExportOptions{Model: "joint", Fineness: 1}))
	solution := must(testkit.Solvers(t)[0].Solve(t.Context(), e.MIP, solvers.Options{}))
	plan, doubts := comeBack(t, e, solution.Values, relayplan.Options{Threads: 1})
	if added := math.Round(solution.Objective); float64(plan.Added) != added || plan.CandidateBound != added || doubts != nil || isBound(t, e) {
		t.Errorf("%d relays and %g on the candidates, for an optimum of %g; %v", plan.Added, plan.CandidateBound, added, doubts)
	}
}
