// Package csvtext keeps users' text from being run as a formula when a
// spreadsheet opens a CSV file.
package csvtext

import (
	"regexp"
	"strings"
	"unicode"
)

var (
	// A spreadsheet set to another delimiter starts a new cell after a
	// semicolon, a tab or a line break.
	formula = regexp.MustCompile(`(^|[;\t\r\n])([\p{Z}"]*[=+\-@＝＋－＠])`)
	number  = regexp.MustCompile(`^[+-][0-9]+(\.[0-9]+)?$`)
)

// Cell returns text with an apostrophe wherever a formula could start, and with
// U+FFFD for control characters other than tabs and line breaks. Plain numbers
// stay as they are. Quoting is left to encoding/csv.
func Cell(text string) string {
	if number.MatchString(text) {
		return text
	}
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && !strings.ContainsRune("\t\r\n", r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
	return formula.ReplaceAllString(text, "$1'$2")
}
