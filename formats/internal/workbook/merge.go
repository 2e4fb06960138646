package workbook

import (
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/relayplan/relayplan/formats/internal/cell"
)

// block is a merged area with the value of its first cell.
type block struct {
	area
	text string
}

// merger gives the rows of a sheet, in order, the values of the merged cells that cover them.
type merger struct {
	waiting []area
	open    []block
	// above is the previous row, if it is the upper of a header's two, and groups are its merged headings.
	above  []string
	groups []block
	// inData says that a row with numbers has been seen.
	inData bool
}

// fill takes a row that is not blank. A row that is blank but for merged cells
// is a part of the one above, and no row of its own.
func (m *merger) fill(cells []string, line int) []string {
	m.open = slices.DeleteFunc(m.open, func(b block) bool { return b.last.row < line })
	for ; len(m.waiting) > 0 && m.waiting[0].first.row <= line; m.waiting = m.waiting[1:] {
		// Areas that do not overlap are at most one a column.
		a := m.waiting[0]
		if a.first.row == line && a.first.column <= len(cells) && cells[a.first.column-1] != "" && len(m.open) < excelize.MaxColumns {
			m.open = append(m.open, block{a, cells[a.first.column-1]})
		}
	}
	above, groups := m.above, m.groups
	m.above, m.groups = nil, nil
	if !m.inData && !slices.ContainsFunc(cells, isValue) {
		return m.heading(cells, line, above, groups)
	}
	// A lone merged cell is a title, whatever it holds.
	isTitle := count(cells) == 1
	m.inData = m.inData || !isTitle
	for _, b := range m.open {
		last := b.first.column
		// Text across several columns is one remark, but a number stands for each.
		if !isTitle && cell.IsCoordinate(b.text) {
			last = b.last.column
		}
		cells = widen(cells, last)
		for column := b.first.column; column <= last; column++ {
			cells[column-1] = b.text
		}
	}
	return cells
}

func isValue(text string) bool { return cell.IsCoordinate(text) || cell.IsPair(text) }

func widen(cells []string, width int) []string {
	return append(cells, make([]string, max(0, width-len(cells)))...)
}

// heading completes the lower row of a header that has merged headings over groups
// of columns. Under any other header, a row such as one of units stays as it is.
func (m *merger) heading(cells []string, line int, above []string, groups []block) []string {
	if groups == nil {
		m.above = slices.Clone(cells)
		for _, b := range m.open {
			if b.first.row == line && b.last.row == line && b.last.column > b.first.column && count(cells) > 1 {
				m.groups = append(m.groups, b)
			}
		}
		return cells
	}
	uses := map[string]int{}
	for _, text := range cells {
		uses[strings.ToLower(text)]++
	}
	cells = widen(cells, len(above))
	upper := widen(above, len(cells))
	grouped := make([]bool, len(cells))
	for _, b := range groups {
		for i := b.first.column - 1; i < min(b.last.column, len(cells)); i++ {
			grouped[i] = true
			// "Latitude" over "deg" is needed to tell it from the other "deg".
			if cells[i] != "" && uses[strings.ToLower(cells[i])] > 1 {
				cells[i] = b.text + " " + cells[i]
			}
		}
	}
	for i, text := range cells {
		if !grouped[i] && (text == "" || strings.ContainsAny(text[:1], "([")) {
			cells[i] = strings.TrimSpace(upper[i] + " " + text)
		}
	}
	return cells
}
