// Package texttable splits text into rows of cells: at a delimiter, at fixed
// widths, or at the bars of a drawn table.
package texttable

import (
	"regexp"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
	"github.com/relayplan/relayplan/formats/internal/sheet"
)

const (
	// The delimiter is detected from the first headBytes, and the header lies in the first headRows.
	headBytes = 256 << 10
	headRows  = 200
)

// delimiters are in the order of their rarity inside a cell. The last stands for runs of blanks.
var delimiters = []string{"\t", ";", "|", ",", " "}

// content says how to know the table that is wanted.
type content struct {
	// isData tells a row of data from a header or title.
	isData func(cells []string) bool
	// fit scores a way of splitting the text.
	fit func(sheet.Sheet) float64
	// named reports whether a split gives the wanted header.
	named func(sheet.Sheet) bool
}

// Positions splits a table of positions in UTF-8 text whose lines end in LF. The
// delimiter is one character, or comma, semicolon, tab, pipe or space; if empty, it
// is detected. Errors are *model.InputError.
func Positions(text, delimiter string, opt sheet.Options) (s sheet.Sheet, warnings []string, err error) {
	text, warnings = waypointsOnly(withoutColours(text))
	s, err = content{
		isData: holdsPosition,
		fit:    func(s sheet.Sheet) float64 { return sheet.Fit(s, opt) },
		named:  func(s sheet.Sheet) bool { return sheet.Rank(s, opt) == 3 },
	}.split(text, delimiter)
	return s, warnings, err
}

// Any is as Positions for a table of anything that has a number in its rows. It
// detects the delimiter that gives most rows the same number of cells.
func Any(text, delimiter string) (sheet.Sheet, error) {
	return anything.split(withoutColours(text), delimiter)
}

var anything = content{isData: holdsNumber, fit: regularity, named: func(sheet.Sheet) bool { return true }}

// Candidates returns each way of splitting the text, for a reader that knows its header when it sees it.
func Candidates(text string) []sheet.Sheet {
	text, declared := cutDeclaration(withoutColours(text))
	switch {
	case declared != "":
		return []sheet.Sheet{split(text, declared)}
	case isBoxed(head(text)):
		return []sheet.Sheet{splitBoxed(text)}
	}
	return []sheet.Sheet{split(text, "\t"), split(text, ";"), split(text, "|"), split(text, ","), anything.splitSpaced(text)}
}

var colourCode = regexp.MustCompile("\x1b\\[[0-9;]*m")

// withoutColours removes the codes that a table saved from a terminal may have.
func withoutColours(text string) string {
	if !strings.Contains(text, "\x1b[") {
		return text
	}
	return colourCode.ReplaceAllString(text, "")
}

func head(text string) string { return text[:min(len(text), headBytes)] }

func (c content) split(text, delimiter string) (sheet.Sheet, error) {
	sep, err := parseDelimiter(delimiter)
	if err != nil {
		return sheet.Sheet{}, err
	}
	text, declared := cutDeclaration(text)
	if sep == "" {
		sep = declared
	}
	if sep == "" || strings.ContainsAny(sep, bars) {
		if isBoxed(head(text)) && (sep != "" || c.fit(splitBoxed(head(text))) > 0) {
			return splitBoxed(text), nil
		}
	}
	if sep == "" {
		sep = c.detect(head(text))
	}
	if sep == " " {
		return c.splitSpaced(text), nil
	}
	return split(text, sep), nil
}

// detect returns the delimiter that fits best. Ties go to the rarer inside a cell.
func (c content) detect(head string) string {
	best, bestFit, triedWhole := ",", 0.0, false
	for _, sep := range delimiters {
		if sep != " " && !strings.Contains(head, sep) { // all these leave the lines whole, and would tie
			if triedWhole {
				continue
			}
			triedWhole = true
		}
		fit := c.fit(split(head, sep))
		if fit > bestFit {
			best, bestFit = sep, fit
		}
	}
	// A header that stays whole, such as "name lat lon", can pass for that of a column of positions.
	if best != " " && (c.splitsHeader(split(head, best)) || !c.isSpaced(head)) {
		return best
	}
	// Spaces inside cells can give more numbers than the true delimiter does.
	for _, sep := range delimiters[:len(delimiters)-1] {
		if s := split(head, sep); strings.Contains(head, sep) && c.isGrid(s) && c.named(s) {
			return sep
		}
	}
	return " "
}

// isSpaced reports whether blanks give the wanted header, and the first row of data several cells.
func (c content) isSpaced(head string) bool {
	s := split(head, " ")
	rows := top(s)
	i := slices.IndexFunc(rows, func(row sheet.Row) bool { return c.isData(row.Cells) })
	return i > 0 && len(rows[i-1].Cells) > 1 && len(rows[i].Cells) > 1 && c.named(s)
}

// splitsHeader reports whether the first row, or another above the data, has several cells.
func (c content) splitsHeader(s sheet.Sheet) bool {
	for i, row := range top(s) {
		if len(row.Cells) > 1 {
			return i == 0 || !c.isData(row.Cells)
		}
	}
	return false
}

// isGrid reports whether the first rows of data all have as many cells as a row above them.
func (c content) isGrid(s sheet.Sheet) bool {
	var above []int
	width := 0
	for _, row := range top(s) {
		switch isData := c.isData(row.Cells); {
		case !isData && width == 0:
			above = append(above, len(row.Cells))
		case !isData || row.Comment:
		case width == 0:
			width = len(row.Cells)
		case width != len(row.Cells):
			return false
		}
	}
	// A row of data may end in a delimiter that the header lacks, or the reverse.
	return width > 1 && (slices.Contains(above, width) || width > 3 && (slices.Contains(above, width-1) || slices.Contains(above, width+1)))
}

// top copies the first rows, up to any error.
func top(s sheet.Sheet) []sheet.Row {
	var rows []sheet.Row
	for row, err := range s.Rows {
		if err != nil || len(rows) == headRows {
			break
		}
		row.Cells = slices.Clone(row.Cells)
		rows = append(rows, row)
	}
	return rows
}

// regularity counts the first rows that have the commonest number of cells above one.
func regularity(s sheet.Sheet) float64 {
	count, most := map[int]int{}, 0
	for _, row := range top(s) {
		if len(row.Cells) > 1 && !row.Comment {
			count[len(row.Cells)]++
			most = max(most, count[len(row.Cells)])
		}
	}
	return float64(most)
}

func holdsNumber(cells []string) bool { return slices.ContainsFunc(cells, cell.IsCoordinate) }

func holdsPosition(cells []string) bool {
	first := slices.IndexFunc(cells, cell.IsCoordinate)
	return first >= 0 && holdsNumber(cells[first+1:]) || slices.ContainsFunc(cells, cell.IsPair)
}
