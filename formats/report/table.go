package report

import (
	"html/template"
	"slices"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/internal/planstats"
	"github.com/relayplan/relayplan/model"
)

// A column gives a cell for each relay or sensor, by its index in the plan. It is left
// out of a table in which all its cells are empty. The map's details of a relay
// are read from its row, so a new column shows in both.
type column struct {
	Name string
	// Kind is the cells' CSS class: "number" sorts by value, "text" and the shorter "name" by letters.
	Kind string
	cell func(relay int) string
}

type table struct {
	Title, Note string
	// Install marks the relays to add, and Sensors a table whose rows are not relays.
	Install, Sensors bool
	Columns          []column
	Rows             []row
}

type row struct {
	Index int
	// Symbol has the CSS classes of its marker.
	ID, Symbol string
	Cells      []cell
}

type cell struct{ Kind, Text string }

// tables gives the relays to install, then those that already stand, then any sensors.
func tables(m *planmap.Map, failures *planstats.Failures) []table {
	all := columns(m, failures)
	var out []table
	for _, t := range []table{{Title: "Relays to install", Install: true}, {Title: "Relays already installed"}} {
		for i, r := range m.Relays {
			if (r.Role != model.Existing) == t.Install {
				next := row{Index: i, ID: planmap.Visible(r.ID), Symbol: string(r.Role) + " load" + strconv.Itoa(r.Class)}
				if r.TypeIndex != planmap.NoType {
					next.Symbol += " " + rimClass(m.Types[r.TypeIndex])
				}
				t.Rows = append(t.Rows, next)
			}
		}
		t.fill(all)
		if len(t.Rows) > 0 {
			out = append(out, t)
		}
	}
	return append(out, sensorTables(m)...)
}

// fill adds the columns in which some row has something to say.
func (t *table) fill(columns []column) {
	for _, c := range columns {
		if !slices.ContainsFunc(t.Rows, func(r row) bool { return c.cell(r.Index) != "" }) {
			continue
		}
		t.Columns = append(t.Columns, c)
		for k := range t.Rows {
			r := &t.Rows[k]
			r.Cells = append(r.Cells, cell{c.Kind, c.cell(r.Index)})
		}
	}
}

// Markup is the row's cells, escaped here because the template is slow over so many.
func (r row) Markup() template.HTML {
	var out strings.Builder
	for _, c := range r.Cells {
		out.WriteString(`<td class="` + c.Kind + `">` + template.HTMLEscapeString(c.Text) + "</td>")
	}
	return template.HTML(out.String())
}
