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
	return survey, &model.InfeasibleError{Reasons: reasons}
}
