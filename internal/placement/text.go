package placement

import (
	"fmt"
	"strings"

	"github.com/relayplan/relayplan/model"
)

// A note lists fewNames ids, and a reason mostNames. A failure gives mostReasons.
const fewNames, mostNames, mostReasons = 10, 100, 50

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// list quotes the first ids, and counts the rest.
func list(ids []string, most int) string {
	var quoted []string
	for _, id := range ids[:min(len(ids), most)] {
		quoted = append(quoted, fmt.Sprintf("%q", id))
	}
	text := strings.Join(quoted, ", ")
	if len(ids) > most {
		text += fmt.Sprintf(" and %d more", len(ids)-most)
	}
	return text
}

// named gives `relay "a"`, or `2 relays ("a", "b")`.
func named(noun string, ids []string) string {
	if len(ids) == 1 {
		return fmt.Sprintf("%s %q", noun, ids[0])
	}
	return fmt.Sprintf("%s (%s)", count(len(ids), noun), list(ids, mostNames))
}

func shortened(reasons []string) []string {
	if len(reasons) <= mostReasons {
		return reasons
	}
	return append(reasons[:mostReasons], fmt.Sprintf("and %d more like these", len(reasons)-mostReasons))
}

func (s *Set) unit() string {
	if s.Frame.Scenario.Geographic {
		return " m"
	}
	return ""
}

func (s *Set) length(v float64) string { return fmt.Sprintf("%.6g%s", v, s.unit()) }

func (s *Set) siteName(id string, at model.Point) string {
	if id != "" {
		return fmt.Sprintf("site %q", id)
	}
	if s.Frame.Scenario.Geographic {
		at.X, at.Y = at.Y, at.X
	}
	return fmt.Sprintf("the site at %.10g, %.10g", at.X, at.Y)
}

// sources names sensors and existing relays, by their numbers in the problem.
func (s *Set) sources(sensors, fixed []int) string {
	var sensorIDs, relayIDs, parts []string
	for _, k := range sensors {
		sensorIDs = append(sensorIDs, s.Frame.Scenario.Sensors[s.Frame.Sensors[k]].ID)
	}
	for _, i := range fixed {
		relayIDs = append(relayIDs, s.Frame.Scenario.Relays[i].ID)
	}
	if sensorIDs != nil {
		parts = append(parts, named("sensor", sensorIDs))
	}
	if relayIDs != nil {
		parts = append(parts, named("existing relay", relayIDs))
	}
	return strings.Join(parts, " and ")
}
