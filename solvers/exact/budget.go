package exact

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/infeasible"
)

func budgetStages() []stage.Stage {
	committed := func(s *stage.State) bool { return s.Problem.Budget > 0 && len(s.Problem.Fixed) > 0 }
	return []stage.Stage{{
		Name: "budget feasibility", Doing: "linking the existing relays", Honours: onGraph,
		Applies: stage.All(routed, framedOpen, committed), Run: linkExisting,
	}}
}

// linkExisting solves the problem without its sensors and its budget. Sensors may go unserved,
// so there is a plan if and only if that optimum is within the budget.
func linkExisting(ctx context.Context, t *stage.Turn) error {
	p := t.Problem
	bare := p.SecondPhase(p.NewLayout())
	bare.Budget = 0
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	derived := t.Derive(bare, nil)
	affordable := func() bool { return derived.Best != nil && bare.Cost(derived.Best) <= p.Budget }
	derived.Progress = func(string, int, int) {
		if affordable() || infeasible.OverBudget(p, derived.LeastCost()) != "" {
			stop()
		}
	}
	if err := t.Follow(ctx, derived, stage.Solve); err != nil && !errors.Is(err, stage.ErrNoPlanFound) {
		return err
	}
	if affordable() {
		plan := *derived.Best
		plan.Assign = slices.Repeat([]int{network.Unserved}, len(p.Sensors))
		t.Offer(&plan)
		return nil
	}
	if reason := infeasible.OverBudget(p, derived.LeastCost()); reason != "" {
		return &model.InfeasibleError{Reasons: []string{reason}}
	}
	if derived.Best != nil {
		return beyondBudgetError{budget: p.Budget, found: bare.Cost(derived.Best)}
	}
	return nil
}

// beyondBudgetError says what the cheapest plan found needs, which proves nothing of others.
type beyondBudgetError struct{ budget, found float64 }

func (e beyondBudgetError) Error() string {
	return fmt.Sprintf("no plan was found within the budget of %.8g, though one may exist; "+
		"every existing relay must be linked to a base, and the best way found needs a budget of %.8g", e.budget, e.found)
}

func (beyondBudgetError) Unwrap() error { return stage.ErrNoPlanFound }
