package placement

import (
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/internal/routing"
	"github.com/relayplan/relayplan/model"
)

// explain words the proof that the picks fail.
func (x *graph) explain(picks []pick, r routing.Result) []string {
	var cut []string
	for _, i := range r.Cut {
		cut = append(cut, x.idOf(picks, i))
	}
	cut = slices.Compact(cut)
	who, relays := x.sources(r.Sensors, r.Fixed), named("relay", cut)
	var reason string
	switch r.Verdict {
	case routing.CutOff:
		return x.explainGaps(picks, r)
	case routing.TooDeep:
		reason = fmt.Sprintf("too many hops: the shortest routes from %s have up to %d, and the limit is %d", who, r.Hops, x.g.Problem.MaxHops)
	case routing.Fragile:
		reason = fmt.Sprintf("single point of failure: without %s, no path to a base is left for %s", relays, who)
	case routing.Overloaded:
		reason = fmt.Sprintf("overloaded: %s can pass %.10g, which is %.6g less than the traffic of %.10g from %s", relays, r.Room, r.Demand-r.Room, r.Demand, who)
	case routing.Crowded:
		reason = fmt.Sprintf("overloaded: %s can take %s, which is %.0f too few for %s", relays, count(int(r.Room), "sensor"), r.Demand-r.Room, who)
	default:
		reason = "overloaded: no way to give each sensor one relay and to route the traffic keeps every limit at once"
		if cut != nil {
			reason += "; room runs out at " + relays
		}
	}
	return append([]string{reason}, x.roundingHint(x.nearMiss(picks))...)
}

// idOf names a relay by its number in a routing check.
func (x *graph) idOf(picks []pick, i int) string {
	existing := x.Frame.Scenario.Relays
	if i < len(existing) {
		return existing[i].ID
	}
	return x.relays[picks[i-len(existing)].relay].ID
}

// mayBeRounding is the longest shortfall that rounded positions may explain.
func (s *Set) mayBeRounding() float64 {
	if s.onOwnSites {
		return 0
	}
	return min(2*s.rounding(), surveyShare*s.Frame.Problem.Cell())
}

// nearMiss words the hop that falls short by least, if it does by no more than rounding may explain.
func (x *graph) nearMiss(picks []pick) string {
	p, margin := x.g.Problem, x.mayBeRounding()
	if margin == 0 {
		return ""
	}
	ends := x.endsOf(picks)
	grid, least, text := ends.grid(p.Cell()), margin, ""
	consider := func(from device) {
		for i := range grid.Near(from.at, from.Range+margin) {
			if over := ends[i].at.Dist(from.at) - from.Range; over > 0 && over < least && !x.Frame.Rule.Hop(from.End, ends[i].End).Holds {
				least = over
				text = "a near miss: " + x.missingHop(from, ends[i])
			}
		}
	}
	for k := range p.Sensors {
		consider(x.sensor(k))
	}
	for _, from := range ends {
		if p.Routed() && from.Kind != model.BaseEnd {
			consider(from)
		}
	}
	return text
}

// roundingHint follows a near miss, if there is one, with its likely cause.
func (s *Set) roundingHint(miss string) []string {
	if miss == "" {
		return nil
	}
	return []string{miss, s.roundingAdvice()}
}

func (s *Set) roundingAdvice() string {
	return fmt.Sprintf("the positions have %s at most, and were taken as exact; if they were rounded, which can move a relay by %.2g%s, give them in full",
		count(s.decimals, "decimal"), s.rounding(), s.unit())
}
