package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/model"
)

const (
	unlimited   = "Unlimited"
	aboutTheGap = "The gap may be in the bound, in the plan or in both; a longer time limit may narrow it."
)

// A fact is a named value, with an optional remark.
type fact struct{ Name, Value, Remark string }

func whole(n int) string { return planmap.Amount(float64(n)) }

// figures are the numbers at the top of the page.
func figures(m *planmap.Map) []fact {
	p := m.Plan
	facts := []fact{
		{"Relays to install", whole(p.Added), "in this plan"},
		{"Lower bound", whole(p.LowerBound), "no plan can add fewer"},
		{"Gap", whole(p.Added - p.LowerBound), gapRemark(p, float64(p.Added), float64(p.LowerBound))},
	}
	if p.Cost > 0 {
		facts = append(facts[:1], costFigures(p)...)
	}
	facts = append(facts, candidateFigure(p)...)
	if p.Scenario.Budget > 0 {
		facts = budgetFigures(p)
	}
	if m.Routes.Depth > 0 {
		facts = append(facts, depthFigure(m))
	}
	if m.Limit != "" {
		facts = append(facts, highestShare(m))
	} else if len(m.Relays) > 0 {
		busiest := slices.MaxFunc(m.Relays, func(a, b planmap.Relay) int { return cmp.Compare(a.Workload, b.Workload) })
		load := fact{"Highest load", planmap.Amount(busiest.Workload), "no limit is set"}
		if busiest.Limited {
			load.Remark = "of a capacity of " + planmap.Amount(busiest.Hardware.Capacity)
		}
		facts = append(facts, load)
	}
	if p.Lifetime != nil {
		facts = append(facts, fact{"Lifetime", planmap.Days(p.Lifetime.Days), planmap.Days(p.Scenario.LifetimeDays) + " required"})
	}
	return facts
}

func gapRemark(p *model.Plan, value, bound float64) string {
	switch {
	case planmap.Proved(p):
		return "proved optimal"
	case bound > 0:
		return percent(value-bound, bound) + " over the bound"
	}
	return "not proved optimal"
}

// percent gives part/all to one decimal, and never rounds a gap away.
func percent(part, all float64) string {
	share := 100 * part / all
	if part > 0 && share < 0.05 {
		return "under 0.1%"
	}
	return fmt.Sprintf("%.1f%%", share)
}

// notes say what is proved about each phase and about the whole.
func notes(p *model.Plan) []string {
	if p.Scenario.Budget > 0 {
		return budgetNotes(p)
	}
	var out []string
	if len(p.Scenario.Sensors) > 0 {
		note := fmt.Sprintf("The plan adds %s to serve sensors.", planmap.Count(p.FirstPhase.Count, "relay"))
		if p.FirstPhase.LowerBound > 0 {
			note += fmt.Sprintf(" Any plan needs at least %s for that.", whole(p.FirstPhase.LowerBound))
		}
		out = append(out, note)
	}
	if len(p.Scenario.AllBases()) == 0 && gis.Surveyed(p.Scenario) {
		out = append(out, "There is no base station, so no relay is needed just to forward traffic, and the map shows no links between them.")
	} else if !p.Scenario.Routed() {
		out = append(out, "Relays have no range limit here, so none is needed just to forward traffic, and the map shows no links between them.")
	} else {
		out = append(out, secondPhaseNote(p))
	}
	if p.Cost > 0 {
		out = append(out, costNote(p))
	} else if !planmap.Proved(p) {
		out = append(out, fmt.Sprintf("The fewest possible lies between %s and %s. %s", whole(p.LowerBound), whole(p.Added), aboutTheGap))
	}
	if len(p.Scenario.Sites) > 0 {
		out = append(out, "Relays may stand only on the given sites, and the bounds hold for those.")
	}
	if text := planmap.Candidates(p); text != "" {
		out = append(out, text+" That proves nothing about other spots. The bound on all plans must allow for any spot, so it may lie far below the best.")
	}
	return out
}

func secondPhaseNote(p *model.Plan) string {
	second, given := p.SecondPhase, "Any plan needs at least %s."
	if len(p.Scenario.Sensors) > 0 {
		given = "With the sensors served as they are here, that takes at least %s."
	}
	base := "the base station"
	if len(p.Scenario.AllBases()) > 1 {
		base = "a base station"
	}
	if p.Scenario.Survive > 0 {
		base += " or to stand by"
	}
	if second.Count == 0 {
		return "The plan adds no relay just to carry traffic to " + base + "."
	}
	note := fmt.Sprintf("The plan adds %s just to carry traffic to %s.", planmap.Count(second.Count, "relay"), base)
	if second.LowerBound > 0 {
		note += " " + fmt.Sprintf(given, whole(second.LowerBound))
	}
	if second.OptimalOnSites && second.Count > second.LowerBound {
		note += " No fewer will do on the sites that were tried, which proves nothing about other sites."
	}
	return note
}

// A method is one bar of the comparison. Kind is its CSS class.
type method struct {
	Name, Detail, Kind, Added, Difference string
	// Share is the bar's length in percent.
	Share float64
}

var methodNames = map[string]string{
	"ntbf": "nearest to base first",
	"mrcf": "most spare capacity first",
	"ber":  "best-effort relaying",
}

// methods is empty where the heuristics were not run and the scenario has options
// that they know nothing of.
func methods(m *planmap.Map) []method {
	p := m.Plan
	if p.Scenario.Budget > 0 || len(p.Baselines) == 0 && optionInputs(m) != nil {
		return nil
	}
	most := max(p.Added, 1)
	for _, b := range p.Baselines {
		most = max(most, b.Added)
	}
	bar := func(name, detail, kind string, added int) method {
		m := method{Name: name, Detail: detail, Kind: kind, Added: whole(added), Share: 100 * float64(added) / float64(most)}
		if added > p.Added {
			m.Difference = "+" + whole(added-p.Added)
		} else if added < p.Added {
			m.Difference = "−" + whole(p.Added-added)
		}
		return m
	}
	out := []method{
		bar("Lower bound", "may not be reachable", "bound", p.LowerBound),
		bar("This plan", "method "+planmap.Visible(p.Method), "own", p.Added),
	}
	if planmap.Proved(p) && p.Added == p.LowerBound {
		out[0].Detail = "met by this plan"
	}
	for _, b := range slices.SortedStableFunc(slices.Values(p.Baselines), func(a, b model.Baseline) int { return a.Added - b.Added }) {
		out = append(out, bar(planmap.Visible(strings.ToUpper(b.Method)), methodNames[b.Method], "other", b.Added))
	}
	return out
}

// sensorRanges is empty if no sensor has a range.
func sensorRanges(m *planmap.Map) string {
	var ranges []float64
	for _, sensor := range m.Plan.Scenario.Sensors {
		if sensor.Range > 0 {
			ranges = append(ranges, sensor.Range)
		}
	}
	if ranges == nil {
		return ""
	}
	text, longest := m.Length(slices.Min(ranges)), m.Length(slices.Max(ranges))
	if longest != text {
		text += " to " + longest
	}
	if len(ranges) < len(m.Sensors) {
		text += ", where given"
	}
	return text
}

// inputs restate the scenario.
func inputs(m *planmap.Map) []fact {
	s := m.Plan.Scenario
	var out []fact
	add := func(name, value string) {
		if value != "" {
			out = append(out, fact{Name: name, Value: value})
		}
	}
	if len(s.Sensors) > 0 {
		traffic := 0.0
		for _, sensor := range s.Sensors {
			traffic += sensor.Traffic
		}
		add("Sensors", whole(len(s.Sensors)))
		add("Sensor range", sensorRanges(m))
		add("Traffic of all sensors", planmap.Amount(traffic))
	}
	if len(s.Relays) > 0 {
		add("Relays already installed", whole(len(s.Relays)))
	}
	if only, _ := s.Type(""); len(s.RelayTypes) == 0 {
		reach, capacity := unlimited, unlimited
		if gis.Surveyed(s) {
			reach = ""
		}
		if only.Radio == model.AdaptiveRadio {
			reach, capacity = "Set by its battery", "Set by its battery"
		}
		if only.Range > 0 {
			reach = m.Length(only.Range)
		}
		if only.Capacity > 0 {
			capacity = planmap.Amount(only.Capacity)
		}
		add("Relay range", reach)
		add("Relay capacity", capacity)
	}
	out = append(out, optionInputs(m)...)
	if len(m.Bases) == 1 {
		add("Base station", newAxes(m).position(s.AllBases()[0].At))
		add("It receives", planmap.Amount(m.Routes.Bases[0].Traffic)+" from "+senders(m.Routes.Bases[0]))
	}
	if s.Geographic {
		add("Coordinates", "WGS 84, latitude first")
	} else {
		add("Coordinates", "x to the right, y upward")
	}
	return out
}
