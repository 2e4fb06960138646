// Package installcsv writes the list of relays that a plan adds, as CSV.
package installcsv

import (
	"encoding/csv"
	"io"
	"slices"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/internal/csvtext"
	"github.com/relayplan/relayplan/model"
)

// Write writes a header and a row for each relay that p adds; p must pass
// model.Check. Text that a spreadsheet would run as a formula gets an apostrophe.
func Write(w io.Writer, p *model.Plan) error {
	m, err := gis.New(p)
	if err != nil {
		return err
	}
	out := csv.NewWriter(w)
	// The position follows the id.
	writeRow := func(cells []string, x, y string) error {
		if p.Scenario.Geographic {
			x, y = y, x
		}
		return out.Write(slices.Insert(cells, 1, x, y))
	}
	cells := make([]string, len(m.Relays.Fields))
	for i, field := range m.Relays.Fields {
		cells[i] = field.Name
	}
	x, y := "x", "y"
	if p.Scenario.Geographic {
		x, y = "lon", "lat"
	}
	if err := writeRow(cells, x, y); err != nil {
		return err
	}
	for f := range m.Relays.Features {
		if f.Role == model.Existing {
			continue
		}
		for i, v := range f.Values {
			cells[i] = gis.String(v)
			if m.Relays.Fields[i].Type == gis.Text {
				cells[i] = csvtext.Cell(cells[i])
			}
		}
		if err := writeRow(cells, gis.Number(f.At.X), gis.Number(f.At.Y)); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
