package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/model"
)

// writeSummary prints a plan's counts and bounds in a few lines.
func writeSummary(w io.Writer, p *model.Plan) error {
	var out strings.Builder
	for _, row := range slices.Concat([][2]string{
		{"Scenario", describeScenario(p.Scenario)},
		{"Radio", describeRadio(p.Scenario)},
		{"Antennas", describeAntennas(p)},
		{"Links", describeSurvey(p.Scenario)},
		{"Relays stand", describeGround(p.Scenario)},
		{"Direct to base", describeDirect(p)},
		{"Relays to add", fmt.Sprintf("%d (method %s)", p.Added, p.Method)},
		{"  first phase", describeFirstPhase(p)},
		{"  second phase", describeSecondPhase(p)},
		{"  by type", describeTypes(p)},
	}, boundRows(p), [][2]string{
		{"Lifetime", describeLifetime(p)},
		{"Busiest relay", describeBusiest(p)},
	}, routeRows(p), [][2]string{
		{"Baselines", describeBaselines(p.Baselines)},
		{"Saved", describeSaving(p)},
		{"Note", describeCaveat(p.Scenario)},
	}) {
		if row[1] != "" {
			fmt.Fprintf(&out, "%-16s%s\n", row[0], printable(row[1]))
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// writeLeftOut names the rows of each file that had no position, and so are not in the plan.
func writeLeftOut(w io.Writer, rows map[string][]string) error {
	var out strings.Builder
	for _, file := range slices.Sorted(maps.Keys(rows)) {
		n := len(rows[file])
		names := someOf(n, 10, func(i int) string { return rows[file][i] })
		fmt.Fprintf(&out, "%-16s%s\n", "Left out", printable(fmt.Sprintf("%s of %s without a position: %s", count(n, "row"), file, names)))
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func describeScenario(s *model.Scenario) string {
	devices := count(len(s.Sensors), "sensor")
	if len(s.Relays) > 0 {
		devices += ", " + count(len(s.Relays), "existing relay")
	}
	if n := len(s.AllBases()); n > 1 {
		devices += ", " + count(n, "base")
	}
	return devices + "; " + describeHardware(s)
}

func describeFirstPhase(p *model.Plan) string {
	if len(p.Scenario.Sensors) == 0 {
		return ""
	}
	if p.FirstPhase.LowerBound == 0 && p.FirstPhase.Count > 0 {
		return fmt.Sprintf("%d to serve sensors", p.FirstPhase.Count)
	}
	return fmt.Sprintf("%d to serve sensors (at least %d in any plan)", p.FirstPhase.Count, p.FirstPhase.LowerBound)
}

func describeSecondPhase(p *model.Plan) string {
	if !p.Scenario.Routed() {
		return ""
	}
	second := p.SecondPhase
	if p.Scenario.Budget > 0 {
		return fmt.Sprintf("%d only to forward", second.Count)
	}
	notes := fmt.Sprintf("at least %d", second.LowerBound)
	if len(p.Scenario.Sensors) > 0 {
		notes += " after this first phase"
	}
	if second.OptimalOnSites && second.Count > second.LowerBound {
		notes += "; the fewest on the sites tried"
	}
	return fmt.Sprintf("%d only to forward (%s)", second.Count, notes)
}

func describeGap(p *model.Plan) string {
	if p.Status == model.Optimal {
		return "0: the plan is optimal"
	}
	gap := p.Added - p.LowerBound
	if p.LowerBound == 0 {
		return "at most " + count(gap, "relay")
	}
	return fmt.Sprintf("at most %s (%.1f%% over the bound)", count(gap, "relay"), 100*float64(gap)/float64(p.LowerBound))
}

func describeBaselines(baselines []model.Baseline) string {
	var parts []string
	for _, b := range baselines {
		parts = append(parts, fmt.Sprintf("%s %d", strings.ToUpper(b.Method), b.Added))
	}
	return strings.Join(parts, ", ")
}

// describeSaving compares a plan with the paper's best way, unless it is one of the paper's.
func describeSaving(p *model.Plan) string {
	ber := slices.IndexFunc(p.Baselines, func(b model.Baseline) bool { return b.Method == "ber" })
	if ber < 0 || slices.ContainsFunc(p.Baselines, func(b model.Baseline) bool { return b.Method == p.Method }) {
		return ""
	}
	paper := p.Baselines[ber].Added
	if paper < p.Added && p.Method == "evaluate" {
		return ""
	}
	if paper <= p.Added {
		return "no relays over the paper's two phases with BER"
	}
	saved := paper - p.Added
	return fmt.Sprintf("%s (%.1f%%) over the paper's two phases with BER", count(saved, "relay"), 100*float64(saved)/float64(paper))
}
