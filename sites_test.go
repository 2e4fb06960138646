package relayplan_test

import (
	"errors"
	"math"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

func TestSmallScenariosOnSitesAreSettled(t *testing.T) {
	const most = 4
	plans, none := 0, 0
	for k := range testkit.Seeds(int(scenarios.AllOptions+1) / 2) {
		seed := 2*k + 1
		s := scenarios.WithOptions(scenarios.Rand(seed), 3, 2, scenarios.Option(seed))
		want := scenarios.Cheapest(t, scenarios.Frame(t, s).Problem, most)
		plan, err := relayplan.Plan(t.Context(), s, relayplan.Options{Method: relayplan.Exact, Solver: testkit.Solvers(t)[0], Threads: 1})
		if infeasible := (*model.InfeasibleError)(nil); errors.As(err, &infeasible) && math.IsInf(want, 1) {
			none++
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		got := max(plan.Cost, float64(plan.Added))
		plans++
		if plan.Status != model.Optimal || got > want+1e-9 || plan.Added <= most && got < want-1e-9 {
			t.Errorf("seed %d: cost %g, %s; want %g", seed, got, plan.Status, want)
		}
	}
	if plans < testkit.Scaled(30) || none < testkit.Scaled(3) {
		t.Errorf("%d plans, and %d scenarios without one", plans, none)
	}
}
