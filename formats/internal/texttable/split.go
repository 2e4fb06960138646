package texttable

import (
	"fmt"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/model"
)

// split presents text as rows of cells. Unlike encoding/csv it takes runs of
// spaces, spaces round quoted cells and the bare quotes of 40°25'26"N, while
// still refusing a quote that would swallow the rows after it.
func split(text, sep string) sheet.Sheet {
	rows := func(yield func(sheet.Row, error) bool) {
		s := scanner{rest: text, sep: sep, line: 1}
		for s.rest != "" {
			row, err := s.row()
			if err != nil {
				yield(row, err)
				return
			}
			if row.Packed && len(row.Cells) > 0 && isRule(row.Cells[0]) && isRule(strings.Join(row.Cells, " ")) {
				continue
			}
			if isFilled(row.Cells) && !yield(row, nil) {
				return
			}
		}
	}
	return sheet.Sheet{Rows: rows, Continental: sep == ";" && strings.Contains(text, sep)}
}

func isFilled(cells []string) bool {
	return slices.ContainsFunc(cells, func(c string) bool { return c != "" })
}

// scanner splits text into rows. The separator " " stands for any run of blanks.
type scanner struct {
	rest, sep string
	line      int
	cells     []string
}

func (s *scanner) row() (sheet.Row, error) {
	s.skipBlanks()
	row := sheet.Row{Line: s.line, Packed: s.sep == " ", Comment: isComment(s.rest)}
	s.cells = s.cells[:0]
	for {
		text, err := s.cell(row.Comment)
		if err != nil {
			return row, err
		}
		s.cells = append(s.cells, sheet.Trim(text))
		if row.Packed {
			s.skipBlanks()
		}
		if s.rest == "" || s.rest[0] == '\n' {
			break
		}
		if !row.Packed {
			s.rest = s.rest[len(s.sep):]
			s.skipBlanks()
		}
	}
	s.rest = strings.TrimPrefix(s.rest, "\n")
	s.line++
	row.Cells = s.cells
	return row, nil
}

func isComment(line string) bool {
	return strings.HasPrefix(line, "#") || strings.HasPrefix(line, "%") || strings.HasPrefix(line, "//")
}

func (s *scanner) skipBlanks() {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.sep != "\t") {
		s.rest = s.rest[1:]
	}
}

// cell reads up to the next separator or line end. In a comment, quotes that
// do not pair up on the line are plain text.
func (s *scanner) cell(inComment bool) (string, error) {
	// Spreadsheets write ="007" to keep a cell as text.
	if body, ok := strings.CutPrefix(strings.TrimPrefix(s.rest, "="), `"`); ok {
		end := closingQuote(body)
		lines := strings.Count(body[:max(end, 0)], "\n")
		after := *s
		after.rest = body[end+1:]
		tail := after.bare()
		switch {
		case end >= 0 && sheet.Trim(tail) == "" && (lines == 0 || !inComment):
			s.rest, s.line = after.rest, s.line+lines
			return strings.ReplaceAll(body[:end], `""`, `"`), nil
		case (end < 0 || lines > 0) && !inComment:
			return "", &model.InputError{Place: fmt.Sprintf("line %d", s.line), Cause: "a quote opens a cell and none closes it"}
		}
	}
	return s.bare(), nil
}

// closingQuote finds the first quote that is not doubled, or -1.
func closingQuote(text string) int {
	for i := 0; i < len(text); i++ {
		if text[i] == '"' {
			if !strings.HasPrefix(text[i+1:], `"`) {
				return i
			}
			i++
		}
	}
	return -1
}

// bare reads a cell in which quotes mean nothing.
func (s *scanner) bare() string {
	i := 0
	for ; i < len(s.rest); i++ {
		c := s.rest[i]
		if c == '\n' || c == s.sep[0] && strings.HasPrefix(s.rest[i:], s.sep) || c == '\t' && s.sep == " " {
			break
		}
	}
	text := s.rest[:i]
	s.rest = s.rest[i:]
	return text
}
