package sheet

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
)

// layout says where a table's data starts and what its columns hold.
type layout struct {
	opt    Options
	chosen choices
	noun   Noun
	// header is nil if the table has none.
	header   []string
	headings []heading
	// headerLine is the header's last line, or the one before the data.
	headerLine int
	width      int
	// column is -1 for a role that has none.
	column [roleCount]int
	// spareKind is a column such as "kind" that speaks where the role is empty, or -1.
	spareKind int
	// kindCodes has the roles that numbers stand for, if they do.
	kindCodes map[string]string
	// signedIDs says that every row starts with a comment sign, as ids like #12 do.
	signedIDs bool
	// body has the first rows of data, titles the rows above the header, and rows all rows.
	body, titles []Row
	rows         iter.Seq2[Row, error]
	// angles say how to read longitudes and latitudes, in that order.
	angles [2]angleFormat
	// builtIn says that the position is the format's own, which no property qualifies.
	builtIn bool
	// explained are the unused columns that have had a warning of their own.
	explained []int
	// questions are the roles whose columns the values leave open.
	questions []question
	warnings  []string
}

func (l *layout) warnf(format string, args ...any) {
	l.warnings = append(l.warnings, fmt.Sprintf(format, args...))
}

func (l *layout) has(r role) bool { return l.column[r] >= 0 }

func (l *layout) isFree(i int) bool { return i != l.spareKind && !slices.Contains(l.column[:], i) }

// findLayout works out the layout from a table's first rows.
func findLayout(s Sheet, top []Row, chosen choices, opt Options) (*layout, error) {
	if len(top) == 0 {
		return nil, errorf("", "the file is empty: it has no rows")
	}
	l := &layout{opt: opt, chosen: chosen, noun: s.Noun, spareKind: -1, body: top, rows: s.Rows}
	for r := range l.column {
		l.column[r] = -1
	}
	if s.Records != nil {
		return l, l.adoptRecords(s.Records, top)
	}
	l.signedIDs = !slices.ContainsFunc(uncommented(top), Row.isData) && slices.ContainsFunc(top, Row.isData)
	body, err := l.findBody(top)
	if err != nil {
		return nil, err
	}
	l.body = body
	if err := l.applyChoices(); err != nil {
		return nil, err
	}
	if l.header == nil {
		return l, l.guessColumns(body)
	}
	if err := l.namePosition(body); err != nil {
		return nil, err
	}
	return l, l.nameColumns(body)
}

// adoptRecords takes the header and, unless the user chose another, the position that a format gives.
func (l *layout) adoptRecords(records *Records, body []Row) error {
	l.header, l.headings, l.width = records.Header, parseHeadings(records.Header), len(records.Header)
	if err := l.applyChoices(); err != nil {
		return err
	}
	l.builtIn = len(l.chosen.forms()) == 0
	switch {
	case !l.builtIn:
		if err := l.namePosition(body); err != nil {
			return err
		}
	case records.Planar:
		l.column[roleX], l.column[roleY] = 0, 1
	default:
		l.column[roleLon], l.column[roleLat] = 0, 1
	}
	return l.nameColumns(body)
}

// findHeader returns the index of the row that names a position's columns, or
// -1. A title may mention coordinates too, so the last before the data wins.
func findHeader(top []Row, chosen choices) int {
	found := -1
	for i, row := range top {
		if found >= 0 && !row.Comment && row.isData() {
			break
		}
		if found >= 0 && found == i-1 && explains(row, top[found]) {
			continue
		}
		if namesPosition(row, chosen) && (found < 0 || top[found].Comment || !row.Comment && row.width() >= top[found].width()) {
			found = i
		}
	}
	if found >= 0 && top[found].Comment {
		// Prose in a comment is no header: one must have a name for each column.
		if rest := uncommented(top[found:]); len(rest) > 0 && rest[0].width() != len(headerCells(top[found])) {
			return -1
		}
	}
	return found
}

func namesPosition(row Row, chosen choices) bool {
	headings := parseHeadings(row.Cells)
	isNamed := func(r role) bool {
		return chosen.picks(r) && namedColumns(row.Cells, chosen[r]) != nil ||
			slices.ContainsFunc(headings, func(h heading) bool { return h.rank(r) > 0 })
	}
	for _, form := range positionForms {
		if len(form) == 1 && isNamed(form[0]) && !row.isData() && (row.width() > 1 || !strings.ContainsAny(row.Cells[0], ",;|\t")) ||
			len(form) == 2 && isNamed(form[0]) && isNamed(form[1]) {
			return row.count(cell.IsPair) == 0 && 2*row.count(cell.IsCoordinate) <= row.width()
		}
	}
	return false
}

func parseHeadings(cells []string) []heading {
	headings := make([]heading, len(cells))
	for i, text := range cells {
		headings[i] = parseHeading(text)
		// After minutes, S is for seconds and not for south.
		if i > 0 && headings[i-1].part == minutes && slices.Contains(headings[i].all, "s") && !slices.Contains(headings[i].all, "n") {
			headings[i].part = seconds
		}
	}
	return headings
}

// headerCells returns a header's names, without a comment sign before them.
func headerCells(row Row) []string {
	cells := slices.Clone(row.Cells)
	if row.Comment {
		cells[0] = strings.TrimLeft(cells[0], "#%/ ")
		if cells[0] == "" && row.Packed {
			return cells[1:]
		}
	}
	return cells
}

// findBody sets the header, if there is one, and returns the sampled rows of data.
func (l *layout) findBody(top []Row) ([]Row, error) {
	isData := func(r Row) bool { return r.isData() && (l.signedIDs || !r.Comment) }
	header, first := findHeader(top, l.chosen), slices.IndexFunc(top, isData)
	if header >= 0 && first > header && top[header].width() == 1 && top[first].width() > 1 {
		header = -1 // a title such as "Sensor location"
	}
	if header < 0 && first < 0 {
		return nil, errorf(l.noun.place(top[0].Line), "found neither a header that names coordinates nor a row that holds two; the file begins %s. If it is a table, give --delimiter and --columns",
			quote(strings.Join(top[0].Cells, " ")))
	}
	if header < 0 && first > 0 && isUnknownHeader(top[first-1], top[first]) {
		header = first - 1
	}
	if header >= 0 {
		l.header, l.headerLine = headerCells(top[header]), top[header].Line
		l.headings, l.width = parseHeadings(l.header), len(l.header)
		l.titles = top[:header]
		l.warnSkipped(l.titles, isData)
		first = header + 1
		if first < len(top) && l.takeUnits(top[first]) {
			first++
		}
	} else {
		l.headerLine, l.width = top[first].Line-1, len(top[first].Cells)
		l.titles = top[:first]
		l.warnSkipped(l.titles, func(r Row) bool { return !r.Comment || r.isData() })
	}
	if l.signedIDs {
		return top[first:], nil
	}
	return uncommented(top[first:]), nil
}

// isUnknownHeader reports whether a row names the columns of the data below, in unknown words.
func isUnknownHeader(row, data Row) bool {
	return !row.Comment && row.width() >= data.width() && row.count(cell.IsCoordinate) == 0
}

// warnSkipped names the rows above the table that might have been part of it.
func (l *layout) warnSkipped(rows []Row, doubtful func(Row) bool) {
	var lines []int
	for _, row := range rows {
		if doubtful(row) {
			lines = append(lines, row.Line)
		}
	}
	l.warnLines(lines, "skipped as a title above the table")
}

func (l *layout) warnLines(lines []int, what string) {
	switch {
	case len(lines) == 1:
		l.warnf("%s: %s", l.noun.place(lines[0]), what)
	case len(lines) > 1:
		l.warnf("%ss %s: %s", l.noun, List(lines, 5), what)
	}
}

// columnName is a column's quoted name, or else its number.
func (l *layout) columnName(i int) string {
	if i < len(l.header) && l.header[i] != "" {
		return quote(l.header[i])
	}
	return strconv.Itoa(i + 1)
}

func (l *layout) describeColumns() string {
	if l.header == nil {
		return fmt.Sprintf("the table has %d columns and no header", l.width)
	}
	names := make([]string, l.width)
	for i := range names {
		names[i] = l.columnName(i)
	}
	return "the columns are " + List(names, 30)
}

// place names a role's cell on a line.
func (l *layout) place(line int, r role) string {
	return fmt.Sprintf("%s, column %s", l.noun.place(line), l.columnName(l.column[r]))
}

// heading is the heading of a role's column. It is empty if there is none.
func (l *layout) heading(r role) heading {
	if !l.has(r) || l.header == nil {
		return heading{}
	}
	return l.headings[l.column[r]]
}
