package report

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/internal/planstats"
)

// columns lists what follows a relay's id.
func columns(m *planmap.Map, failures *planstats.Failures) []column {
	relays, axes := m.Plan.Relays, newAxes(m)
	hops, shared := nextHops(m), sharedSpots(m)
	all := []column{
		{axes.names[0], "number", func(i int) string { return axes.coordinate(relays[i].At, 0) }},
		{axes.names[1], "number", func(i int) string { return axes.coordinate(relays[i].At, 1) }},
		{"Role", "text", func(i int) string { return planmap.RoleNames[relays[i].Role] }},
		{"Sensors", "number", func(i int) string {
			if len(m.Sensors) == 0 {
				return ""
			}
			return whole(m.Relays[i].Served)
		}},
		{"Load", "number", func(i int) string { return planmap.Amount(relays[i].Workload) }},
		{"Of " + cmp.Or(m.Limit, "capacity"), "number", func(i int) string {
			if !m.Relays[i].Limited {
				return ""
			}
			return shareOf(m.Relays[i].Duty)
		}},
	}
	addExtras := func(extras []gis.Extra[*gis.Duty]) {
		for _, extra := range extras {
			all = append(all, extraColumn(m, extra.Field, extra.Title, func(i int) any { return extra.Value(m.Relays[i].Duty) }))
		}
	}
	addExtras(gis.HardwareExtras(m.Plan.Scenario))
	all = append(all,
		column{"Sends to", "text", func(i int) string { return strings.Join(hops[i], ", ") }},
		column{"Same spot as", "text", func(i int) string { return shared[i] }},
	)
	addExtras(gis.NetworkExtras(m.Plan.Scenario))
	return append(all, cutsOff(m, failures))
}

const cutsOffTitle = "Cuts off"

// cutsOff counts the sensors that hang on each relay.
func cutsOff(m *planmap.Map, failures *planstats.Failures) column {
	if failures == nil || len(failures.Points) == 0 || len(m.Sensors) == 0 {
		return column{cell: func(int) string { return "" }}
	}
	sensors := make([]int, len(m.Relays))
	for _, point := range failures.Points {
		sensors[point.Relay] = point.Sensors
	}
	return column{cutsOffTitle, "number", func(i int) string { return whole(sensors[i]) }}
}

func tenths(v float64) string { return strconv.FormatFloat(v, 'f', 1, 64) }

// extraColumn shows a property that the other formats have too.
func extraColumn(m *planmap.Map, extra gis.Field, title string, valueOf func(int) any) column {
	c, number := column{Name: title, Kind: "number"}, planmap.Amount
	switch {
	case extra.Type == gis.Text:
		c.Kind = "name"
	case extra.Name == "price" || extra.Name == "site_price":
		number = planmap.Money
	case extra.Name == "ground_elevation":
		number = tenths
	case extra.Name == "margin":
		number = func(decibels float64) string { return tenths(gis.Floor(decibels, 1)) }
	case extra.Name == "range_margin" || extra.Name == "pdr":
		number = planmap.Percent
	case extra.Name == "days":
		number = func(days float64) string { return planmap.Amount(planmap.WholeDays(days)) }
	case extra.Name == "range" && m.InMetres():
		c.Name += " (m)"
	}
	c.cell = func(i int) string {
		value := valueOf(i)
		if v, ok := value.(float64); ok {
			return number(v)
		}
		return planmap.Visible(gis.String(value))
	}
	return c
}

// shareOf gives a whole percentage, which is 100 only for a full relay.
func shareOf(d *gis.Duty) string {
	share := d.Share(100)
	if share < 100-1e-4 {
		share = min(share, 99)
	}
	return fmt.Sprintf("%.0f%%", share)
}

// nextHops names where each relay sends, with the flow if it splits its traffic.
func nextHops(m *planmap.Map) [][]string {
	ways := make([]int, len(m.Relays))
	for _, l := range m.Links {
		ways[l.From]++
	}
	hops := make([][]string, len(m.Relays))
	for _, l := range m.Links {
		hop := m.Name(l.To)
		if ways[l.From] > 1 {
			hop += "\u00a0(" + planmap.Amount(l.Flow) + ")"
		}
		hops[l.From] = append(hops[l.From], hop)
	}
	return hops
}

// sharedSpots names the first few other relays on each relay's spot.
func sharedSpots(m *planmap.Map) []string {
	const named = 3
	out := make([]string, len(m.Relays))
	for _, spot := range m.Spots {
		for _, i := range spot {
			var names []string
			for _, other := range spot[:min(len(spot), named+1)] {
				if other != i && len(names) < named {
					names = append(names, planmap.Visible(m.Plan.Relays[other].ID))
				}
			}
			out[i] = strings.Join(names, ", ")
			if more := len(spot) - 1 - len(names); more > 0 {
				out[i] += " and " + whole(more) + " more"
			}
		}
	}
	return out
}
