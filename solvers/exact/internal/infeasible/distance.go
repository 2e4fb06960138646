package infeasible

import (
	"fmt"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
)

// TooFar returns a *model.InfeasibleError that names the sources whose distance from the nearest
// base alone breaks the hop limit, and the sensors that are too far from any relay that can carry
// their traffic. It also says if the existing relays alone break the budget. Under a budget such
// sensors are no error, and it returns their weight. No link may be longer than its sender's range.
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
		heavy := tooHeavy(p, p.Sensors[i])
		switch {
		case p.Budget > 0 && (heavy || bounds.OutOfReach(p, hops)):
			lost += p.Weights[i]
		case heavy:
			cause := fmt.Sprintf("no relay that can be added, and no existing one within reach of "+subject+", has the capacity for traffic of %.6g", p.Sensors[i].Traffic)
			found.add("cut off", cause, false, s.Sensors[frame.Sensors[i]].ID)
		case p.MaxHops > 0 && hops > p.MaxHops:
			found.add("too far out", tooDeep(hops), false, s.Sensors[frame.Sensors[i]].ID)
		}
	}
	reasons := found.reasons()
	if p.Budget > 0 && len(p.Fixed) > 0 {
		bare := frame.Problem.SecondPhase(p.NewLayout())
		least := bounds.Cost(bare, max(bounds.Band(bare), bounds.Tree(bare)), nil)
		if reason := OverBudget(p, least); reason != "" {
			reasons = append(reasons, reason)
		}
	}
	if reasons != nil {
		return 0, &model.InfeasibleError{Reasons: reasons}
	}
	return lost, nil
}

// tooHeavy reports whether no relay that could serve a sensor of a relaxed problem has room for it.
func tooHeavy(p *network.Problem, sensor network.Sensor) bool {
	fits := func(h network.Hardware, load float64) bool { return load+sensor.Traffic <= h.Capacity*(1+2*tolerance) }
	kinds := p.Kinds()
	if slices.ContainsFunc(kinds, func(h network.Hardware) bool { return !math.IsInf(h.Price, 1) && fits(h, 0) }) {
		return false
	}
	return !slices.ContainsFunc(p.Fixed, func(f network.Fixed) bool { return sensor.Holds(f.At, 0) && fits(kinds[f.Type], f.Load) })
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
