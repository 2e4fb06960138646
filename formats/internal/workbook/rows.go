package workbook

import (
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/relayplan/relayplan/formats/internal/archive"
	"github.com/relayplan/relayplan/formats/internal/sheet"
)

// Rows streams a sheet. The file leaves out empty cells at the end of a row,
// so rows are filled out to the widest before them.
func (b *Book) Rows(name string) sheet.Sheet {
	return sheet.Sheet{Typed: true, Noun: "row", Rows: func(yield func(sheet.Row, error) bool) {
		s := &stream{book: b, notes: b.notesOn(name)}
		s.merger.waiting = s.notes.merged
		for {
			cells, err := s.next()
			if err != nil {
				yield(sheet.Row{}, err)
			}
			if err != nil || cells == nil || !yield(sheet.Row{Line: s.line, Cells: cells, Comment: isRemark(cells)}, nil) {
				return
			}
		}
	}}
}

// stream is one pass over a sheet.
type stream struct {
	book        *Book
	notes       *notes
	rows        *excelize.Rows
	merger      merger
	line, width int
}

// next returns the next row that is not blank, or nil at the end.
func (s *stream) next() (cells []string, err error) {
	defer recoverDamage(&err)
	if s.notes.err != nil {
		return nil, s.notes.err
	}
	if s.rows == nil {
		s.rows, err = s.book.file.Rows(s.notes.name)
	}
	for err == nil && s.rows.Next() {
		s.line++
		cells, err = s.rows.Columns()
		s.interpret(cells)
		if err == nil && count(cells) > 0 {
			cells = s.merger.fill(cells, s.line)
			s.width = max(s.width, len(cells))
			return append(cells, make([]string, s.width-len(cells))...), nil
		}
	}
	if err == nil {
		err = s.rows.Error()
	}
	if err != nil {
		return nil, archive.Damaged(err)
	}
	return nil, nil
}

// interpret replaces the stored values of a row with what they stand for.
func (s *stream) interpret(cells []string) {
	for i, text := range cells {
		cells[i] = sheet.Trim(s.book.valueOf(s.notes, at{i + 1, s.line}, text))
	}
	for _, c := range s.notes.styles[s.line] {
		if c.column <= len(cells) {
			cells[c.column-1] = c.format.show(cells[c.column-1])
		}
	}
}

// count is the number of cells that are not empty.
func count(cells []string) int {
	n := 0
	for _, text := range cells {
		if text != "" {
			n++
		}
	}
	return n
}

// isRemark reports a lone cell that starts with #. With others beside it, it is an id or an error value.
func isRemark(cells []string) bool {
	return strings.HasPrefix(cells[0], "#") && !slices.ContainsFunc(cells[1:], func(c string) bool { return c != "" })
}
