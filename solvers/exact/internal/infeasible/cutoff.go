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
// cannot link to the base, and its gap. It returns nil if there is none.
func CutOff(frame *network.Frame, survey *reach.Map) error {
	p, s := frame.Problem, frame.Scenario
	if survey.CutOff == nil {
		return nil
	}
	unit := ""
	if s.Geographic {
		unit = " m"
	}
	where := func(at geom.Point) string {
		ground := frame.FromPlane(at)
		if s.Geographic {
			return fmt.Sprintf("%.6f,%.6f", ground.Y, ground.X)
		}
		return fmt.Sprintf("%.8g,%.8g", ground.X, ground.Y)
	}
	var groups []*stranded
	byCause := map[string]*stranded{}
	for _, cut := range survey.CutOff {
		gap, cause := cut.Gap, "every site lies in a keep-out area"
		if !gap.Own {
			cause = fmt.Sprintf("the shortest gap that would connect IT is %.6g%s, from %s to %s, and relays reach %.6g%s",
				gap.Length(), unit, where(gap.From), where(gap.To), p.Range, unit)
		} else if gap.Length() > 0 {
			cause = fmt.Sprintf("the nearest place for a relay, %s, is %.6g%s away, beyond the sensor range of %.6g%s",
				where(gap.To), gap.Length(), unit, s.Sensors[frame.Sensors[cut.Index]].Range, unit)
		}
		if byCause[cause] == nil {
			byCause[cause] = &stranded{cause: cause}
			groups = append(groups, byCause[cause])
		}
		if g := byCause[cause]; cut.Fixed {
			g.relays = append(g.relays, s.Relays[cut.Index].ID)
		} else {
			g.sensors = append(g.sensors, s.Sensors[frame.Sensors[cut.Index]].ID)
		}
	}
	reasons := make([]string, len(groups))
	for i, g := range groups {
		reasons[i] = g.reason()
	}
	return &model.InfeasibleError{Reasons: reasons}
}
