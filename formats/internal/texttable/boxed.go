package texttable

import (
	"strings"

	"github.com/relayplan/relayplan/formats/internal/sheet"
)

const (
	boxBars = "│┃║┆┇┊┋╎╏"
	bars    = "|" + boxBars
)

func isBoxDrawing(r rune) bool { return r >= 0x2500 && r <= 0x257f }

// isRule reports a line that is only drawn across a table, as +---+ or ╞═══╡ or |:-:| is.
func isRule(line string) bool {
	across := false
	for _, r := range line {
		switch {
		case isBoxDrawing(r):
			across = across || !strings.ContainsRune(boxBars, r)
		case !strings.ContainsRune("-=_+:| \t\n", r):
			return false
		}
	}
	for _, stroke := range []string{"--", "==", "__", ":-", "-:", "|-|"} {
		across = across || strings.Contains(line, stroke)
	}
	return across
}

// isBoxed reports whether a line with bars starts with one, or lies next to a rule.
func isBoxed(head string) bool {
	afterRule, afterBars, count := false, false, 0
	for line := range strings.Lines(head) {
		line = strings.TrimSpace(line)
		rule := isRule(line)
		hasBars := !rule && !isComment(line) && strings.ContainsAny(line, bars)
		// A Markdown or psql header may start with a column called #.
		hasBars = hasBars || strings.HasPrefix(line, "# |")
		switch {
		case rule && afterBars, hasBars && afterRule, hasBars && strings.IndexAny(line, boxBars) == 0:
			return true
		case count == headRows:
			return false
		}
		afterRule, afterBars = rule, hasBars
		count++
	}
	return false
}

// splitBoxed splits at bars, and leaves out rules and the outer frame. Lines
// without a bar are outside the table, and so count as comments.
func splitBoxed(text string) sheet.Sheet {
	// In a frame of box characters, a plain bar is text.
	seps := "|"
	if strings.ContainsAny(head(text), boxBars) {
		seps = boxBars
	}
	return sheet.Sheet{Rows: func(yield func(sheet.Row, error) bool) {
		number, seen, framed := 0, false, false
		for line := range strings.Lines(text) {
			number++
			line = strings.TrimSpace(line)
			if isRule(line) {
				continue
			}
			row := sheet.Row{Line: number, Cells: boxedCells(line, seps)}
			if len(row.Cells) == 1 {
				row.Cells, row.Packed, row.Comment = strings.Fields(line), true, true
			} else {
				if !seen {
					seen, framed = true, strings.IndexAny(line, seps) == 0 && row.Cells[len(row.Cells)-1] == ""
				}
				row.Cells = unframe(row.Cells, framed)
			}
			if isFilled(row.Cells) && !yield(row, nil) {
				return
			}
		}
	}}
}

// unframe drops the empty cells that the outer bars of a framed table leave.
func unframe(cells []string, framed bool) []string {
	if framed && cells[0] == "" {
		cells = cells[1:]
	}
	if framed && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func boxedCells(line, seps string) []string {
	var cells []string
	start := 0
	for i, r := range line {
		if strings.ContainsRune(seps, r) && (r != '|' || !strings.HasSuffix(line[:i], `\`)) {
			cells = append(cells, unmark(line[start:i]))
			start = i + len(string(r))
		}
	}
	return append(cells, unmark(line[start:]))
}

// unmark removes Markdown's escapes, and its bold or code marks round a whole cell.
func unmark(text string) string {
	text = sheet.Trim(strings.ReplaceAll(text, `\|`, "|"))
	for _, mark := range []string{"**", "`"} {
		if len(text) > 2*len(mark) && strings.HasPrefix(text, mark) && strings.HasSuffix(text, mark) {
			text = sheet.Trim(text[len(mark) : len(text)-len(mark)])
		}
	}
	return text
}
