package infeasible

import (
	"fmt"
	"math"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
)

// TooFar returns a *model.InfeasibleError that names the sources whose distance from the nearest
// base alone breaks the hop limit, or says that the existing relays alone break the budget.
// Under a budget such sensors are no error, and it returns their weight. No link may be longer
// than its sender's range.
func TooFar(frame *network.Frame) (lost float64, err error) {
	p, s := frame.Problem.Relaxed(), frame.Scenario
	var found findings
	tooDeep := func(hops int) string {
		return fmt.Sprintf("any route from "+subject+" to a base has at least %d hops, and the limit is %d; raise the limit, or add a base", hops, p.MaxHops)
	}
	for i, hops := range bounds.FixedHops(p) {
		if p.MaxHops > 0 && hops > p.MaxHops {
			found.add("too far out", tooDeep(hops), true, s.Relays[i].ID)
		}
	}
	for i, hops := range bounds.SensorHops(p) {
		switch {
		case p.Budget > 0 && bounds.OutOfReach(p, hops):
			lost += p.Weights[i]
		case p.MaxHops > 0 && hops > p.MaxHops:
			found.add("too far out", tooDeep(hops), false, s.Sensors[frame.Sensors[i]].ID)
		}
	}
	reasons := found.reasons()
	if p.Budget > 0 && len(p.Fixed) > 0 {
		bare := *frame.Problem
		bare.Sensors = nil
		least := bounds.Cost(&bare, max(bounds.Band(&bare), bounds.Tree(&bare)), nil)
		if reason := OverBudget(p, least); reason != "" {
			reasons = append(reasons, reason)
		}
	}
	if reasons != nil {
		return 0, &model.InfeasibleError{Reasons: reasons}
	}
	return lost, nil
}

// OverBudget words why p has no plan, if least exceeds its budget, and is otherwise empty.
// least is a bound on the cost of linking the existing relays to a base.
func OverBudget(p *network.Problem, least float64) string {
	if least <= p.Budget*(1+1e-6) || math.IsInf(least, 1) {
		return ""
	}
	need := fmt.Sprintf("takes at least %.8g relays", least)
	if p.Priced {
		need = fmt.Sprintf("costs at least %.8g", least)
	}
	return fmt.Sprintf("linking the existing relays to a base %s, and the budget is %.8g", need, p.Budget)
}
