package xlsx

import (
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/relayplan/relayplan/formats/internal/archive"
	"github.com/relayplan/relayplan/formats/internal/sheet"
)

// rowsOf streams a sheet. The file leaves out empty cells at the end of a row,
// so rows are filled out to the widest before them.
func rowsOf(book *excelize.File, name string) sheet.Sheet {
	return sheet.Sheet{Typed: true, Noun: "row", Rows: func(yield func(sheet.Row, error) bool) {
		rows, err := book.Rows(name)
		width := 0
		for line := 1; err == nil && rows.Next(); line++ {
			var cells []string
			cells, err = rows.Columns()
			for i, text := range cells {
				cells[i] = sheet.Trim(text)
			}
			if err != nil || !slices.ContainsFunc(cells, func(c string) bool { return c != "" }) {
				continue
			}
			width = max(width, len(cells))
			cells = append(cells, make([]string, width-len(cells))...)
			if !yield(sheet.Row{Line: line, Cells: cells, Comment: isRemark(cells)}, nil) {
				return
			}
		}
		if err == nil {
			err = rows.Error()
		}
		if err != nil {
			yield(sheet.Row{}, archive.Damaged(err))
		}
	}}
}

// isRemark reports a lone cell that starts with #. With others beside it, it is an id or an error value.
func isRemark(cells []string) bool {
	return strings.HasPrefix(cells[0], "#") && !slices.ContainsFunc(cells[1:], func(c string) bool { return c != "" })
}
