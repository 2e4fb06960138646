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

// A column gives a cell for each relay, by its index in the plan. It is left
// out of a table in which all its cells are empty. The map's details of a relay
// are read from its row, so a new column shows in both.
type column struct {
	Name string
	// Kind is the cells' CSS class: "number" sorts by value, "text" and the shorter "name" by letters.
	Kind string
	cell func(relay int) string
}

type table struct {
	Title   string
	Install bool
	Columns []column
	Rows    []row
}

type row struct {
	Index, Class int
	// Rim is the CSS class of its type, if it has one.
	ID, Rim string
	Role    model.Role
	Cells   []cell
}

type cell struct{ Kind, Text string }

// columns lists what follows a relay's id.
func columns(m *planmap.Map) []column {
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
	for _, extra := range gis.Extras(m.Plan.Scenario) {
		all = append(all, extraColumn(m, extra))
	}
	return append(all,
		column{"Sends to", "text", func(i int) string { return strings.Join(hops[i], ", ") }},
		column{"Same spot as", "text", func(i int) string { return shared[i] }},
	)
}

// extraColumn shows a property that the other formats have too.
func extraColumn(m *planmap.Map, extra gis.Extra) column {
	c, number := column{Name: extra.Title, Kind: "number"}, planmap.Amount
	switch {
	case extra.Type == gis.Text:
		c.Kind = "name"
	case extra.Name == "price":
		number = planmap.Money
	case extra.Name == "days":
		number = func(days float64) string { return planmap.Amount(planmap.WholeDays(days)) }
	case extra.Name == "range" && m.Plan.Scenario.Geographic:
		c.Name += " (m)"
	}
	c.cell = func(i int) string {
		value := extra.Value(m.Relays[i].Duty)
		if v, ok := value.(float64); ok {
			return number(v)
		}
		return planmap.Visible(gis.String(value))
	}
	return c
}

// shareOf gives a whole percentage, which is 100 only for a full relay.
func shareOf(d gis.Duty) string {
	share := d.Share(100)
	if share < 100-1e-4 {
		share = min(share, 99)
	}
	return fmt.Sprintf("%.0f%%", share)
}

// tables gives the relays to install, then those that already stand.
func tables(m *planmap.Map) []table {
	all := columns(m)
	var out []table
	for _, t := range []table{{Title: "Relays to install", Install: true}, {Title: "Relays already installed"}} {
		for i, r := range m.Plan.Relays {
			if (r.Role != model.Existing) == t.Install {
				next := row{Index: i, Class: m.Relays[i].Class, ID: planmap.Visible(r.ID), Role: r.Role}
				if k := m.Relays[i].TypeIndex; k != planmap.NoType {
					next.Rim = rimClass(m.Types[k])
				}
				t.Rows = append(t.Rows, next)
			}
		}
		for _, c := range all {
			if !slices.ContainsFunc(t.Rows, func(r row) bool { return c.cell(r.Index) != "" }) {
				continue
			}
			t.Columns = append(t.Columns, c)
			for k, r := range t.Rows {
				t.Rows[k].Cells = append(r.Cells, cell{c.Kind, c.cell(r.Index)})
			}
		}
		if len(t.Rows) > 0 {
			out = append(out, t)
		}
	}
	return out
}

// nextHops names where each relay sends, with the flow if it splits its traffic.
func nextHops(m *planmap.Map) [][]string {
	ways := make([]int, len(m.Relays))
	for _, l := range m.Links {
		ways[l.From]++
	}
	hops := make([][]string, len(m.Relays))
	for _, l := range m.Links {
		hop := "base station"
		if l.To != planmap.ToBase {
			hop = planmap.Visible(m.Plan.Relays[l.To].ID)
		}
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
