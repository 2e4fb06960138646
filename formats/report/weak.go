package report

import (
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/internal/planstats"
)

// A pointer is a line of a panel whose Name selects something on the map.
type pointer struct {
	// Kind and Index are an item of details.js.
	Kind              string
	Index             int
	Name, Note, Value string
}

// weakPoints is the panel of weakest links and single points of failure.
type weakPoints struct {
	Links, Relays []pointer
	Verdict, More string
}

// newWeakPoints takes nil for failures that were not worked out.
func newWeakPoints(m *planmap.Map, failures *planstats.Failures) *weakPoints {
	w := &weakPoints{}
	if k := planmap.Weakest(m.Margins.Links); k >= 0 {
		name := m.Name(planmap.Receiver(m.Links[k].From)) + " → " + m.Name(m.Links[k].To)
		w.Links = append(w.Links, pointer{"link", k, name, "Weakest relay link", planmap.MarginText(m.Margins.Links[k])})
	}
	if k := planmap.Weakest(m.Margins.Assignments); k >= 0 {
		i := slices.IndexFunc(m.Sensors, func(s planmap.Sensor) bool { return s.Assignment == k })
		name := planmap.Visible(m.Plan.Assignments[k].Sensor) + " → " + m.Name(m.Sensors[i].To)
		w.Links = append(w.Links, pointer{"uplink", i, name, "Weakest sensor link", planmap.MarginText(m.Margins.Assignments[k])})
	}
	const named = 5
	switch {
	case len(m.Relays) == 0 && w.Links == nil:
		return nil
	case len(m.Relays) == 0:
	case failures == nil:
		w.Verdict = "The plan is too large or too dense to work out its single points of failure."
	case len(failures.Points) == 0:
		w.Verdict = "No relay is a single point of failure: whichever one fails, the rest of the network still has a path, capacity and hops aside."
	default:
		n := len(failures.Points)
		w.Verdict = fmt.Sprintf("Single points of failure: %s of %s. With no way round it, each would cut off:", whole(n), planmap.Count(len(m.Relays), "relay"))
		for _, point := range failures.Points[:min(n, named)] {
			w.Relays = append(w.Relays, pointer{Kind: "relay", Index: point.Relay, Name: m.Name(planmap.Receiver(point.Relay)), Value: cutOff(point)})
		}
		if n > named {
			w.More = "For the other " + whole(n-named) + ", see “" + cutsOffTitle + "” in the table."
		}
	}
	return w
}

func cutOff(point planstats.Point) string {
	sensors, relays := planmap.Count(point.Sensors, "sensor"), planmap.Count(point.ExistingRelays, "installed relay")
	switch {
	case point.ExistingRelays == 0:
		return sensors
	case point.Sensors == 0:
		return relays
	}
	return sensors + ", " + relays
}

// A baseRow is one line of the panel of bases.
type baseRow struct {
	Index                            int
	Name, Position, Senders, Traffic string
}

// baseRows is empty for one base, which is among the inputs.
func baseRows(m *planmap.Map) (rows []baseRow) {
	if len(m.Bases) < 2 {
		return nil
	}
	axes := newAxes(m)
	for b, base := range m.Rule.Bases() {
		arrivals := m.Routes.Bases[b]
		rows = append(rows, baseRow{b, planmap.Visible(base.ID), axes.position(base.At), senders(arrivals), planmap.Amount(arrivals.Traffic)})
	}
	return rows
}

func senders(a planstats.Arrivals) string {
	switch {
	case a.Sensors == 0:
		return planmap.Count(a.Relays, "relay")
	case a.Relays == 0:
		return planmap.Count(a.Sensors, "sensor")
	}
	return planmap.Count(a.Relays, "relay") + " and " + planmap.Count(a.Sensors, "sensor")
}
