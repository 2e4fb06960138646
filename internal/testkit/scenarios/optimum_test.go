package scenarios

import (
	"math"
	"testing"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
)

func TestOptimaPassTheChecker(t *testing.T) {
	feasible, infeasible := 0, 0
	for seed := range testkit.Seeds(200) {
		rng := Rand(seed)
		s := Mixed(rng, MixAll.Draw(rng))
		frame, best := Frame(t, s), BruteForce(s)
		if !best.Feasible {
			infeasible++
			continue
		}
		feasible++
		l := best.Layout(frame)
		plan, err := frame.Plan("test", l, network.Proof{Cost: best.Cost, Lost: frame.Problem.Lost(l)})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		cost := float64(plan.Added)
		if s.Priced() {
			cost = plan.Cost
		}
		if math.Abs(cost-best.Cost) > 1e-9 || frame.Problem.Cost(l) != best.Cost || s.Budget > 0 && (plan.Served != best.Served || plan.ServedBound != best.Served) {
			t.Errorf("seed %d: the plan costs %g and serves %g of at most %g, but the optimum is %+v", seed, cost, plan.Served, plan.ServedBound, best)
		}
	}
	if feasible < testkit.Scaled(100) || infeasible < testkit.Scaled(10) {
		t.Errorf("%d scenarios have a plan and %d have none", feasible, infeasible)
	}
}
