// Package table reads sensor positions from delimited text: CSV, TSV, and
// tables set out with semicolons, bars, spaces, fixed widths or boxes.
// Most programs should call
// formats.Read, which also decodes the text.
package table

import (
	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/formats/internal/texttable"
)

// Options supply what a table does not say. Their fields are those of
// formats.Options, and Sites, which makes every row a site.
type Options = sheet.Options

// Result has the fields of formats.Input.
type Result = sheet.Result

// Read builds a scenario from UTF-8 text whose lines end in LF. The delimiter
// is one character, or comma, semicolon, tab, pipe or space; if empty, it is
// detected. Errors are *model.InputError.
func Read(text, delimiter string, opt Options) (*Result, error) {
	s, warnings, err := texttable.Positions(text, delimiter, opt)
	if err != nil {
		return nil, err
	}
	res, err := sheet.Read(s, opt)
	if err != nil {
		return nil, err
	}
	res.Warnings = append(warnings, res.Warnings...)
	return res, nil
}

// ReadRelayTypes returns a scenario that holds only the catalogue in UTF-8 text,
// a type a row. Of the options it uses Decimal. Errors are *model.InputError.
func ReadRelayTypes(text string, opt Options) (*Result, error) {
	return sheet.ReadCatalogue(opt, texttable.Candidates(text)...)
}
