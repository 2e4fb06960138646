// Package infeasible proves that a scenario has no plan, and says why in its own terms.
package infeasible

import (
	"fmt"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/reach"
	"github.com/relayplan/relayplan/model"
)

// CutOff returns a *model.InfeasibleError that names each source that the survey
// cannot link to a base, and its gap. It returns nil if there is none. A budget excuses the sensors.
func CutOff(frame *network.Frame, survey *reach.Map) error {
	p, s := frame.Problem, frame.Scenario
	unit := lengthUnit(frame)
	where := func(at geom.Point) string { return position(frame, at) }
	var found findings
	for _, cut := range survey.CutOff {
		if !cut.Fixed && p.Budget > 0 {
			continue
		}
		gap, cause := cut.Gap, "every site lies in a keep-out area"
		if !gap.Own {
			cause = fmt.Sprintf("the shortest gap that would connect "+subject+" is %.6g%s, from %s to %s, and relays reach %.6g%s",
				gap.Length(), unit, where(gap.From), where(gap.To), p.Range, unit)
		} else if gap.Length() > 0 {
			cause = fmt.Sprintf("the nearest place for a relay, %s, is %.6g%s away, beyond the sensor range of %.6g%s",
				where(gap.To), gap.Length(), unit, s.Sensors[frame.Sensors[cut.Index]].Range, unit)
		}
		if cut.Fixed {
			found.add("cut off", cause, true, s.Relays[cut.Index].ID)
		} else {
			found.add("cut off", cause, false, s.Sensors[frame.Sensors[cut.Index]].ID)
		}
	}
	if found.groups == nil {
		return nil
	}
	return &model.InfeasibleError{Reasons: found.reasons()}
}
