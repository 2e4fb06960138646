package texttable

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/relayplan/relayplan/formats/internal/cell"
	"github.com/relayplan/relayplan/formats/internal/sheet"
)

const (
	// maxWidth is the longest line of a fixed-width table.
	maxWidth = 4096
	// filler stands in the further places of a character that takes several.
	filler = '\x00'
)

// measure is the number of places that the table's writer counted for a character.
type measure func(rune) int

func byCharacter(rune) int { return 1 }

func onScreen(r rune) int {
	if k := width.LookupRune(r).Kind(); k == width.EastAsianWide || k == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// measuresOf lists those that may differ on the text. C's printf pads by bytes.
func measuresOf(text string) []measure {
	if utf8.RuneCountInString(text) == len(text) {
		return []measure{byCharacter}
	}
	return []measure{byCharacter, utf8.RuneLen, onScreen}
}

// spread gives a line one element for each place.
func (m measure) spread(line string) []rune {
	places := make([]rune, 0, len(line))
	for _, r := range line {
		places = append(places, r)
		for range m(r) - 1 {
			places = append(places, filler)
		}
	}
	return places
}

// cut divides a line at the given places. The last cell runs to the end.
func cut(line []rune, starts []int) []string {
	cells := make([]string, len(starts))
	end := len(line)
	for i, start := range slices.Backward(starts) {
		start = min(start, end)
		cells[i] = sheet.Trim(strings.ReplaceAll(string(line[start:end]), string(filler), ""))
		end = start
	}
	return cells
}

func isWord(text string) bool { return text != "" && !cell.IsCoordinate(text) }

// band is a run of places between two that are blank in every line.
type band struct {
	start, end int
	// filled and words count the lines that have something in it, and something that is no number.
	filled, words int
	// apart says that in some line it is not just one space from the band before.
	apart bool
}

// body yields the lines of data, spread.
func (t *fixed) body(yield func([]rune) bool) {
	for _, line := range t.lines[t.start:t.end] {
		isData := strings.TrimSpace(line) != "" && !isRemark(line) && !isRule(line) && (t.header < 0 || line != t.lines[t.header])
		if isData && !yield(t.measure.spread(line)) {
			return
		}
	}
}

// bands finds those of the body together with some other lines, and counts the lines of the body.
func (t *fixed) bands(others ...[]rune) (bands []band, rows int) {
	var used [maxWidth]bool
	for _, lines := range []func(func([]rune) bool){t.body, slices.Values(others)} {
		for line := range lines {
			if len(line) >= maxWidth {
				return nil, 0
			}
			for i, r := range line {
				used[i] = used[i] || r != ' '
			}
		}
	}
	var starts []int
	for i := range used {
		if used[i] && (i == 0 || !used[i-1]) {
			starts = append(starts, i)
			bands = append(bands, band{start: i, end: i + slices.Index(used[i:], false)})
		}
	}
	for line := range t.body {
		rows++
		for i, text := range cut(line, starts) {
			if text == "" {
				continue
			}
			b := &bands[i]
			b.filled++
			if isWord(text) {
				b.words++
			}
			b.apart = b.apart || b.start < 2 || line[b.start] == ' ' || line[b.start-2] == ' '
		}
	}
	return bands, rows
}

// alignWithHeader sets the columns of a table whose headings stand above them,
// and reports whether the table is one.
func (t *fixed) alignWithHeader() bool {
	header := t.measure.spread(t.lines[t.header])
	for i := 0; i < len(header) && strings.ContainsRune("#%/ ", header[i]); i++ {
		header[i] = ' '
	}
	others := [][]rune{header}
	// Dashes with gaps between the columns show their whole widths.
	if below := t.lines[t.start]; isRule(below) && len(strings.Fields(below)) > 1 {
		others = append(others, t.measure.spread(below))
	}
	bands, _ := t.bands(others...)
	titled := func(b band) bool {
		return strings.TrimSpace(string(header[min(b.start, len(header)):min(b.end, len(header))])) != ""
	}
	// continues reports whether a band's heading is one space from the one before.
	continues := func(i int) bool {
		return i > 0 && i < len(bands) && bands[i].start < len(header) && header[bands[i].start] != ' ' && header[bands[i].start-2] != ' '
	}
	t.starts = nil
	for i, b := range bands {
		switch {
		case i == 0:
			t.starts = []int{0}
		case !titled(b) && b.apart:
			return false
		case !titled(b), continues(i) && strings.ContainsRune("([", header[b.start]):
		case continues(i) && b.filled == 0 && !continues(i+1) && len(others) == 1: // "Station name" over short names
		case continues(i) && bands[i-1].filled == 0 && !continues(i-1) && len(others) == 1: // "Radio range" over numbers set right
		default:
			t.starts = append(t.starts, b.start)
		}
	}
	t.names = cut(header, t.starts)
	return len(t.starts) > 1 && t.isSound()
}

// isSound reports whether no column looks like two that have run together.
func (t *fixed) isSound() bool {
	if slices.ContainsFunc(t.names, func(name string) bool { return strings.Contains(name, "  ") }) {
		return false
	}
	for line := range t.body {
		for i, text := range cut(line, t.starts) {
			words := strings.Fields(text)
			if len(words) > 1 && !slices.ContainsFunc(words, isWord) && !cell.IsCoordinate(text) && strings.Contains(t.names[i], " ") {
				return false
			}
			// Two blanks inside a name are a slip, but before a number they part two columns.
			if j := strings.LastIndex(text, "  "); j >= 0 && !isWord(text[j+2:]) && !cell.IsCoordinate(text) {
				return false
			}
		}
	}
	return true
}

// alignWithWords sets the columns from the body alone, and reports whether there
// is one for each word of the header, wherever that stands. The words may be nil.
func (t *fixed) alignWithWords(words []string) bool {
	bands, rows := t.bands()
	// The tail of a few long names is joined to them first, and then that of all names.
	for _, most := range []int{rows - 1, rows} {
		t.starts, t.names = nil, words
		for i, b := range bands {
			switch {
			case i == 0:
				t.starts = []int{0}
			case b.apart || b.filled > most || bands[i-1].words == 0 || b.words == 0:
				t.starts = append(t.starts, b.start)
			}
		}
		if words == nil {
			t.names = make([]string, len(t.starts))
		}
		if len(t.starts) > 1 && len(t.starts) == len(t.names) {
			return t.isSound() && t.keepsKinds()
		}
	}
	return false
}

// keepsKinds reports whether no column has a cell of several numbers that is no angle,
// which lines that merely happen to have blanks in the same places give.
func (t *fixed) keepsKinds() bool {
	for line := range t.body {
		for _, text := range cut(line, t.starts) {
			if strings.Contains(text, " ") && !strings.ContainsFunc(text, unicode.IsLetter) && !strings.ContainsAny(text, "°:") {
				return false
			}
		}
	}
	return true
}
