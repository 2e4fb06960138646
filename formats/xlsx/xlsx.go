// Package xlsx reads sensor positions from a sheet of an Excel workbook.
package xlsx

import (
	"bytes"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/relayplan/relayplan/formats/internal/archive"
	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/formats/internal/xmltree"
	"github.com/relayplan/relayplan/formats/table"
	"github.com/relayplan/relayplan/model"
)

// unzipped is above what package archive lets through, so that nothing goes to temporary files.
const unzipped = 1<<30 + 1

// Read builds a scenario from the sheet with the given name or number. If that
// is empty, only one visible sheet may hold positions. Cells give their stored
// values, not the rounded ones on show. Errors are *model.InputError.
func Read(data []byte, name string, opt table.Options) (*table.Result, error) {
	book, err := open(data)
	if err != nil {
		return nil, err
	}
	defer book.Close()
	var warnings []string
	if name == "" {
		name, warnings, err = onlySheet(book, opt)
	} else {
		name, err = namedSheet(book, name)
	}
	if err != nil {
		return nil, err
	}
	res, err := sheet.Read(rowsOf(book, name), opt)
	if err != nil {
		return nil, fmt.Errorf("sheet %q: %w", name, err)
	}
	res.Note = fmt.Sprintf("sheet %q, %s", name, res.Note)
	res.Warnings = append(warnings, res.Warnings...)
	return res, nil
}

// ReadRelayTypes is table.ReadRelayTypes for the first sheet that holds a catalogue.
func ReadRelayTypes(data []byte, opt table.Options) (*table.Result, error) {
	book, err := open(data)
	if err != nil {
		return nil, err
	}
	defer book.Close()
	var sheets []sheet.Sheet
	for _, name := range book.GetSheetList() {
		sheets = append(sheets, rowsOf(book, name))
	}
	return sheet.ReadCatalogue(opt, sheets...)
}

func open(data []byte) (*excelize.File, error) {
	if err := checkParts(data); err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: unzipped, UnzipXMLSizeLimit: unzipped})
	if err != nil {
		return nil, archive.Damaged(err)
	}
	return book, nil
}

// checkParts applies the limits on size and nesting. It also finds malformed
// XML, at which excelize would end a sheet in silence.
func checkParts(data []byte) error {
	zipped, err := archive.Open(data)
	if err != nil {
		return err
	}
	for _, f := range zipped.File {
		if ext := strings.ToLower(path.Ext(f.Name)); ext != ".xml" && ext != ".rels" || strings.HasPrefix(f.Name, "customXml/") {
			continue
		}
		part, err := f.Open()
		if err == nil {
			err = xmltree.Walk(part, nil)
			part.Close()
		}
		if err != nil {
			return archive.Damaged(fmt.Errorf("%.60q: %w", f.Name, err))
		}
	}
	return nil
}

func namedSheet(book *excelize.File, name string) (string, error) {
	names := book.GetSheetList()
	if i := slices.IndexFunc(names, func(s string) bool { return strings.EqualFold(strings.TrimSpace(s), strings.TrimSpace(name)) }); i >= 0 {
		return names[i], nil
	}
	if n, err := strconv.Atoi(name); err == nil && n >= 1 && n <= len(names) {
		return names[n-1], nil
	}
	return "", &model.InputError{Place: "--sheet", Cause: fmt.Sprintf("no sheet is called %q; the sheets are %s", name, quoted(names))}
}

// onlySheet finds the one sheet that suits best, and warns of the others that are not empty.
func onlySheet(book *excelize.File, opt table.Options) (name string, warnings []string, err error) {
	var best, filled []string
	bestRank := 0
	for _, name := range book.GetSheetList() {
		rank := sheet.Rank(rowsOf(book, name), opt)
		if rank == 0 {
			continue
		}
		filled = append(filled, name)
		if visible, _ := book.GetSheetVisible(name); !visible {
			rank = 1
		}
		if rank > bestRank {
			best, bestRank = nil, rank
		}
		if rank == bestRank {
			best = append(best, name)
		}
	}
	switch {
	case len(best) == 0:
		return "", nil, &model.InputError{Cause: "the workbook is empty: it has no rows"}
	case len(best) > 1:
		return "", nil, &model.InputError{Cause: fmt.Sprintf("the sheets %s could each hold the positions; choose one with --sheet NAME", quoted(best))}
	case len(filled) > 1:
		others := slices.DeleteFunc(filled, func(s string) bool { return s == best[0] })
		warnings = []string{fmt.Sprintf("other sheets were not read: %s; --sheet NAME picks one", quoted(others))}
	}
	return best[0], warnings, nil
}

func quoted(names []string) string {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = strconv.Quote(name)
	}
	return sheet.List(texts, 20)
}
