// Package xlsx reads sensor positions from a sheet of an Excel workbook.
package xlsx

import (
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/formats/internal/workbook"
	"github.com/relayplan/relayplan/formats/table"
)

// Read builds a scenario from the sheet with the given name or number. If that
// is empty, only one visible sheet may hold positions. Cells give their stored
// values, not the rounded ones on show. A merged cell counts in each of its rows,
// and a formula without a current value is calculated. Errors are *model.InputError.
func Read(data []byte, name string, opt table.Options) (*table.Result, error) {
	book, err := workbook.Open(data)
	if err != nil {
		return nil, err
	}
	defer book.Close()
	name, warnings, err := book.Choose(name, func(s sheet.Sheet) int { return sheet.Rank(s, opt) })
	if err != nil {
		return nil, err
	}
	res, err := sheet.Read(book.Rows(name), opt)
	if err != nil {
		return nil, fmt.Errorf("sheet %q: %w", name, err)
	}
	res.Note = fmt.Sprintf("sheet %q, %s", name, res.Note)
	res.Warnings = slices.Concat(warnings, book.Warnings(name), res.Warnings)
	return res, nil
}

// ReadRelayTypes is table.ReadRelayTypes for the first sheet that holds a catalogue.
func ReadRelayTypes(data []byte, opt table.Options) (*table.Result, error) {
	book, err := workbook.Open(data)
	if err != nil {
		return nil, err
	}
	defer book.Close()
	// The sheets are tried in order, so the last one to be read is the catalogue.
	var sheets []sheet.Sheet
	last := ""
	for _, name := range book.Names() {
		s := book.Rows(name)
		rows := s.Rows
		s.Rows = func(yield func(sheet.Row, error) bool) {
			last = name
			rows(yield)
		}
		sheets = append(sheets, s)
	}
	res, err := sheet.ReadCatalogue(opt, sheets...)
	if err != nil {
		return nil, err
	}
	res.Warnings = append(book.Warnings(last), res.Warnings...)
	return res, nil
}
