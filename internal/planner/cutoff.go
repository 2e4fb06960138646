package planner

import (
	"fmt"
	"math"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/reach"
	"github.com/relayplan/relayplan/internal/rebuild"
	"github.com/relayplan/relayplan/model"
)

// Survey maps the ground that can be linked to the base. The error is a
// *model.InfeasibleError that names each source that is cut off, and its gap.
func Survey(frame *network.Frame) (*reach.Map, error) {
	p, s, step := frame.Problem, frame.Scenario, math.Inf(1)
	for _, h := range p.Kinds() {
		step = min(step, rebuild.UsualHop(&h)/2)
	}
	survey := reach.New(p, step)
	if survey.CutOff == nil {
		return survey, nil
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
	var reasons []string
	for _, cut := range survey.CutOff {
		who, gap := "", cut.Gap
		if cut.Fixed {
			who = fmt.Sprintf("relay %q", s.Relays[cut.Index].ID)
		} else {
			who = fmt.Sprintf("sensor %q", s.Sensors[frame.Sensors[cut.Index]].ID)
		}
		switch {
		case gap.Own && gap.Length() == 0:
			reasons = append(reasons, who+" is cut off: every site lies in a keep-out area")
		case gap.Own:
			reasons = append(reasons, fmt.Sprintf("%s is cut off: the nearest place for its relay, %s, is %.6g%s away, and its range is %.6g%s",
				who, where(gap.To), gap.Length(), unit, s.Sensors[frame.Sensors[cut.Index]].Range, unit))
		default:
			reasons = append(reasons, fmt.Sprintf("%s is cut off: the shortest gap that would connect it is %.6g%s, from %s to %s, and relays reach %.6g%s",
				who, gap.Length(), unit, where(gap.From), where(gap.To), p.Range, unit))
		}
	}
	return survey, &model.InfeasibleError{Reasons: reasons}
}
