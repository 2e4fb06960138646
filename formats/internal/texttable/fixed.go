package texttable

import (
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/sheet"
)

// maxHeaders is how many lines are tried as the header of a fixed-width table.
const maxHeaders = 4

// splitSpaced splits at runs of blanks, unless that fails to give every row the
// header's cells and the text keeps to fixed widths.
func (c content) splitSpaced(text string) sheet.Sheet {
	packed := split(text, " ")
	if strings.Contains(text, "\t") {
		return packed
	}
	lines := strings.Split(text, "\n")
	isData := func(line string) bool { return !isRemark(line) && c.isData(strings.Fields(line)) }
	end := len(lines)
	for end > 0 && !isData(lines[end-1]) {
		end--
	}
	first := slices.IndexFunc(lines[:end], isData)
	if first < 0 {
		return packed
	}
	headers := headerLines(lines[:min(end, headRows)], isData)
	for _, header := range headers {
		words := strings.Fields(strings.TrimLeft(lines[header], "#%/ "))
		// Where blanks give every row the header's cells, widths can only show an empty cell.
		regular := isRegular(packed, header+1, end, len(words))
		if regular && (strings.Contains(text, ` "`) || strings.Contains(text, "\n\"") || !hasSpacedText(packed, header+1)) {
			if c.named(packed) {
				return packed
			}
			continue
		}
		for _, m := range measuresOf(text) {
			t := &fixed{lines: lines, header: header, start: header + 1, end: end, measure: m}
			if t.alignWithHeader() && (!regular || len(t.starts) == len(words)) && c.named(t.sheet()) {
				return t.sheet()
			}
			if !regular && t.alignWithWords(words) && c.named(t.sheet()) {
				return t.sheet()
			}
		}
		if regular && c.named(packed) {
			return packed
		}
	}
	t := &fixed{lines: lines, header: -1, start: first, end: end, measure: byCharacter}
	if len(headers) == 0 && !isRegular(packed, first, end, 0) && t.alignWithWords(nil) {
		return t.sheet()
	}
	return packed
}

// isRemark reports a comment, but not a row whose id is like #12.
func isRemark(line string) bool {
	line = strings.TrimSpace(line)
	return isComment(line) && (len(line) < 2 || line[1] < '0' || line[1] > '9')
}

// headerLines returns the first few lines that are no data, but lie one or two above some.
func headerLines(lines []string, isData func(string) bool) []int {
	var found, above []int
	for i, line := range lines {
		switch {
		case strings.Trim(line, "#%/ ") == "" || isRule(strings.TrimLeft(line, "#%/ ")):
		case !isData(line):
			above = append(above, i)
		default:
			slices.Reverse(above)
			found = append(found, above[:min(len(above), 2)]...)
			above = nil
		}
	}
	return found[:min(len(found), maxHeaders)]
}

// isRegular reports whether the rows after one line, up to another, all have the
// given number of cells or, if that is zero, as many as the first.
func isRegular(s sheet.Sheet, after, last, width int) bool {
	for row, err := range s.Rows {
		switch {
		case err != nil:
			return false
		case row.Line <= after || row.Line > last || row.Comment:
		case width == 0:
			width = len(row.Cells)
		case len(row.Cells) != width:
			return false
		}
	}
	return true
}

// hasSpacedText reports whether a row after the given line has a word that is no
// number, followed by another cell. Only then can a cell with a space hide an empty one.
func hasSpacedText(s sheet.Sheet, after int) bool {
	for row := range s.Rows {
		if row.Line > after && len(row.Cells) > 3 && slices.ContainsFunc(row.Cells[:len(row.Cells)-1], isWord) {
			return true
		}
	}
	return false
}

// fixed is a table whose columns start at the same places in every line.
type fixed struct {
	lines []string
	// header is a line's index, or -1. The lines from start up to end are the body.
	header, start, end int
	measure            measure
	// starts are the places where the columns begin, and names their headings.
	starts []int
	names  []string
}

func (t *fixed) sheet() sheet.Sheet {
	return sheet.Sheet{Rows: func(yield func(sheet.Row, error) bool) {
		for i, line := range t.lines {
			row := sheet.Row{Line: i + 1}
			switch {
			case isRule(line):
			case i == t.header:
				row.Cells = slices.Clone(t.names)
			case i < t.start || isRemark(line):
				row.Cells, row.Packed, row.Comment = strings.Fields(line), true, isRemark(line)
			case i >= t.end && !t.keepsToColumns(t.measure.spread(line)):
				row.Cells = []string{sheet.Trim(line)}
			default:
				row.Cells = cut(t.measure.spread(line), t.starts)
			}
			if isFilled(row.Cells) && !yield(row, nil) {
				return
			}
		}
	}}
}

// keepsToColumns reports whether no word of a line runs from one column into the next.
func (t *fixed) keepsToColumns(line []rune) bool {
	return !slices.ContainsFunc(t.starts, func(at int) bool { return at > 0 && at < len(line) && line[at-1] != ' ' })
}
