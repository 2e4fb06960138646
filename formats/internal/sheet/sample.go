package sheet

import (
	"slices"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
)

const (
	// sampleRows is how many rows decide the layout. The header is among them.
	sampleRows = 200
	// maxColumns is the width of a spreadsheet.
	maxColumns = 16384
)

// sample copies the first rows. It returns those before an error with it.
func sample(s Sheet) ([]Row, error) {
	var top []Row
	for row, err := range s.Rows {
		if err != nil {
			return top, err
		}
		if len(row.Cells) > maxColumns {
			return top, errorf(s.Noun.place(row.Line), "has %d cells; at most %d columns are read", len(row.Cells), maxColumns)
		}
		row.Cells = slices.Clone(row.Cells)
		top = append(top, row)
		if len(top) == sampleRows {
			break
		}
	}
	return top, nil
}

// Fit scores how much the first rows of s look like a table of positions, to
// compare ways of splitting one text. Zero means not at all.
func Fit(s Sheet, opt Options) float64 {
	// Read reports both errors once the split is chosen.
	top, _ := sample(s)
	chosen, _ := parseChoices(opt.Columns)
	score := 0.0
	for _, row := range top {
		if row.isData() {
			// Among splits that find a position, the one that leaves least text wins.
			score += 1 + float64(row.count(isNumeric))/float64(row.count(func(string) bool { return true }))
		}
	}
	if i := findHeader(top, chosen); i >= 0 && (score > 0 || top[i].width() == 1 || len(uncommented(top[i+1:])) < 3) {
		// Spaces that part the header otherwise than the data lie within cells.
		k := slices.IndexFunc(top[i:], Row.isData)
		if k >= 0 && top[i].Packed && top[i+k].width() != len(headerCells(top[i])) {
			score = 0
		}
		score += 2 * sampleRows
	}
	return score
}

// isNumeric leaves out a pair without points: "5 2" may be cut from "1,5 2,5".
func isNumeric(text string) bool {
	return cell.IsCoordinate(text) || strings.Contains(text, ".") && cell.IsPair(text)
}

func (r Row) count(is func(string) bool) int {
	n := 0
	for _, c := range r.Cells {
		if c != "" && is(c) {
			n++
		}
	}
	return n
}

// isData reports whether the row holds something like a position. A lone
// "1.5,2.5" does not count: it is two cells that were not split.
func (r Row) isData() bool {
	if r.width() == 1 {
		pair, _ := cell.SplitPair(r.Cells[0])
		return pair.WKT
	}
	return r.count(cell.IsCoordinate) >= 2 || r.count(cell.IsPair) >= 1
}

func uncommented(rows []Row) []Row {
	return slices.DeleteFunc(slices.Clone(rows), func(r Row) bool { return r.Comment })
}

// mostly reports whether at least half of the values of a column pass the test.
func mostly(rows []Row, column int, is func(string) bool) bool {
	filled, passed := 0, 0
	for _, row := range rows {
		if text := row.at(column); !isAbsent(text) {
			filled++
			if is(text) {
				passed++
			}
		}
	}
	return passed > 0 && 2*passed >= filled
}

func isFilled(rows []Row, column int) bool {
	return slices.ContainsFunc(rows, func(r Row) bool { return r.at(column) != "" })
}

// always reports whether a column has values, and all pass the test.
func always(rows []Row, column int, is func(string) bool) bool {
	return hasValues(rows, column) && !sometimes(rows, column, func(text string) bool { return !is(text) })
}

// sometimes reports whether any value of a column passes the test.
func sometimes(rows []Row, column int, is func(string) bool) bool {
	return slices.ContainsFunc(rows, func(r Row) bool { return !isAbsent(r.at(column)) && is(r.at(column)) })
}

func hasValues(rows []Row, column int) bool {
	return sometimes(rows, column, func(string) bool { return true })
}

// isDistinct reports whether every row has a value of its own in the column.
func isDistinct(rows []Row, column int) bool {
	seen := map[string]bool{"": true}
	for _, row := range rows {
		if seen[row.at(column)] {
			return false
		}
		seen[row.at(column)] = true
	}
	return true
}

// integers returns the column's values, or nil unless all are whole numbers.
func integers(rows []Row, column int) []int {
	var values []int
	for _, row := range rows {
		v, err := strconv.Atoi(row.at(column))
		if err != nil {
			return nil
		}
		values = append(values, v)
	}
	return values
}

// Rank compares the sheets of a workbook: 0 is empty, 1 is filled, 2 has rows
// like positions, and 3 has a header above them that names their columns.
func Rank(s Sheet, opt Options) int {
	// Read reports both errors once the sheet is chosen.
	top, err := sample(s)
	chosen, _ := parseChoices(opt.Columns)
	switch {
	case len(top) == 0 && err == nil:
		return 0
	case !slices.ContainsFunc(top, Row.isData):
		return 1
	case findHeader(top, chosen) < 0:
		return 2
	}
	return 3
}
