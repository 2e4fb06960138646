// Package anytable gives the raw rows of a table in any format, for tables that
// hold something other than positions.
package anytable

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/charset"
	"github.com/relayplan/relayplan/formats/internal/jsonlist"
	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/formats/internal/texttable"
	"github.com/relayplan/relayplan/formats/internal/workbook"
)

// Options are the fields of formats.Options by the same names, and a test for the header.
type Options struct {
	Encoding, Delimiter, Sheet string
	// IsHeader, if not nil, recognises the wanted table among several sheets or lists.
	IsHeader func(cells []string) bool
}

// Table is every row that is not blank: titles, header, comments and data.
type Table struct {
	// Sheet can be read many times. Its rows give no errors, and keep their cells.
	sheet.Sheet
	// Name is that of the workbook's sheet or the JSON list, or else empty.
	Name     string
	Warnings []string
}

// Place names a row for an error, such as `line 4` or `sheet "Links", row 4`.
func (t *Table) Place(row sheet.Row) string {
	switch {
	case row.Line == 0: // the header that a JSON list is given
		return ""
	case t.Noun == "row":
		return fmt.Sprintf("sheet %q, row %d", t.Name, row.Line)
	}
	return fmt.Sprintf("%s %d", t.Noun, row.Line)
}

// Read reads a delimited, fixed-width or boxed text table, a workbook or a JSON
// list. Errors are *model.InputError.
func Read(data []byte, opt Options) (*Table, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return readWorkbook(data, opt)
	}
	text, warning, err := charset.Decode(data, opt.Encoding)
	if err != nil {
		return nil, err
	}
	t := &Table{}
	if start := strings.TrimSpace(text); strings.HasPrefix(start, "[") && jsonlist.Holds(start) || jsonlist.StartsObject(start) {
		err = t.takeList(text, opt)
	} else {
		t.Sheet, err = texttable.Any(text, opt.Delimiter)
	}
	if err != nil {
		return nil, err
	}
	if warning != "" {
		t.Warnings = append(t.Warnings, warning)
	}
	return t, t.load()
}

func (t *Table) takeList(text string, opt Options) error {
	lists, err := jsonlist.Lists(text)
	if err != nil {
		return err
	}
	l, err := jsonlist.Choose(lists, opt.Sheet, opt.rank)
	t.Sheet, t.Name, t.Warnings = l.Sheet, l.Name, l.Warnings
	return err
}

func readWorkbook(data []byte, opt Options) (*Table, error) {
	book, err := workbook.Open(data)
	if err != nil {
		return nil, err
	}
	defer book.Close()
	name, warnings, err := book.Choose(opt.Sheet, opt.rank)
	if err != nil {
		return nil, err
	}
	t := &Table{Sheet: book.Rows(name), Name: name}
	err = t.load()
	t.Warnings = append(warnings, book.Warnings(name)...)
	return t, err
}

// rank is 0 for an empty table, 3 for one with the wanted header in its first rows, and else 2.
func (opt Options) rank(s sheet.Sheet) int {
	seen := 0
	for row := range s.Rows {
		seen++
		if opt.IsHeader != nil && opt.IsHeader(row.Cells) {
			return 3
		}
		if seen == 200 {
			break
		}
	}
	return 2 * min(seen, 1)
}

// load reads all the rows into memory.
func (t *Table) load() error {
	var rows []sheet.Row
	for row, err := range t.Rows {
		if err != nil {
			return err
		}
		row.Cells = slices.Clone(row.Cells)
		rows = append(rows, row)
	}
	t.Rows = func(yield func(sheet.Row, error) bool) {
		for _, row := range rows {
			if !yield(row, nil) {
				return
			}
		}
	}
	return nil
}
