package report

import (
	"fmt"

	"github.com/relayplan/relayplan/formats/internal/planmap"
)

// legend explains only what is on the map.
type legend struct {
	Entries   []entry
	LoadTitle string
	// LoadEdges has a label for each end of each class; it is empty if no relay has a load.
	LoadEdges []string
	Classes   int
	// Margins is empty if no link has a figure.
	MarginTitle string
	Margins     []entry
}

// An entry is a label with the CSS class of its symbol.
type entry struct{ Symbol, Label string }

func newLegend(m *planmap.Map, relief *planmap.Relief) legend {
	l := legend{Classes: len(planmap.LoadColours)}
	l.LoadTitle, l.LoadEdges = m.LoadScale()
	add := func(present bool, symbol, label string) {
		if present {
			l.Entries = append(l.Entries, entry{symbol, label})
		}
	}
	for _, role := range m.Roles() {
		add(true, string(role), planmap.RoleNames[role])
	}
	for _, t := range m.Types {
		add(true, "first "+rimClass(t), t.Legend())
	}
	add(m.HasNoLimit(), fmt.Sprint("first load", planmap.NoLimit), planmap.NoLimitLegend)
	add(len(m.Spots) < len(m.Relays), "shared", "Several on one spot")
	add(len(m.Bases) > 0, "base", "Base station")
	add(len(m.Sensors) > 0, "sensor", "Sensor and its link")
	add(m.Unserved() > 0, "unserved", planmap.UnservedLegend)
	add(len(m.Links) > 0, "link", m.LinkLegend())
	add(m.Plan.Scenario.Survive > 0, "fallback", planmap.FallbackLegend)
	add(len(m.Sites) > 0, "site", planmap.SiteLegend)
	add(len(m.KeepOut) > 0, "keep-out", planmap.KeepOutLegend)
	add(len(m.Obstacles) > 0, "obstacle", planmap.ObstacleLegend)
	add(len(m.Walls) > 0, "wall", planmap.WallLegend)
	if relief != nil {
		add(true, "relief", relief.Legend())
	}
	if m.Scale != nil {
		l.MarginTitle = m.Scale.Title
		for class, label := range m.Scale.Labels {
			l.Margins = append(l.Margins, entry{fmt.Sprint("margin", class), label})
		}
	}
	if m.HasUnrated {
		l.Margins = append(l.Margins, entry{fmt.Sprint("margin", planmap.Unrated), planmap.UnratedLegend})
	}
	return l
}
