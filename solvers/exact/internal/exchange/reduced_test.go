package exchange_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
)

func TestReducedHasTheOptimumOfBruteForce(t *testing.T) {
	const mask = scenarios.MixAll &^ (scenarios.MixHops | scenarios.MixSurvive | scenarios.MixBudget)
	solver := testkit.Solvers(t)[0]
	for seed := range testkit.Seeds(*mixes) {
		rng := scenarios.Rand(seed)
		s := scenarios.Mixed(rng, mask.Draw(rng))
		want := scenarios.BruteForce(s)
		e, err := relayplan.NewProgram(t.Context(), s, relayplan.ExportOptions{Model: "reduced"})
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
		if math.Abs(spent(plan)-want.Cost) > 1e-9 || want.Cost > 0 && plan.Status != model.Optimal || doubts != nil {
			t.Fatalf("seed %d: %s at %g, want %g; %v", seed, plan.Status, spent(plan), want.Cost, doubts)
		}
	}
}

func TestReducedRefusesOpenGroundAndTheRequirements(t *testing.T) {
	limited := onALine()
	limited.MaxHops = 5
	for cause, s := range map[string]*model.Scenario{"needs sites": onALine(), "max_hops": limited} {
		_, err := relayplan.NewProgram(t.Context(), s, relayplan.ExportOptions{Model: "reduced"})
		if _, bad := errors.AsType[*model.InputError](err); !bad || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want a refusal with %q", err, cause)
		}
	}
}
