// Package table reads sensor positions from delimited text: CSV, TSV, and
// tables set out with semicolons, bars or spaces. Most programs should call
// formats.Read, which also decodes the text.
package table

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/model"
)

// Options supply what a table does not say. Their fields are those of
// formats.Options, and Sites, which makes every row a site.
type Options = sheet.Options

// Result has the fields of formats.Input.
type Result = sheet.Result

// Read builds a scenario from UTF-8 text whose lines end in LF. The delimiter
// is one character, or comma, semicolon, tab, pipe or space; if empty, it is
// detected. Errors are *model.InputError.
func Read(text, delimiter string, opt Options) (*Result, error) {
	sep, err := parseDelimiter(delimiter)
	if err != nil {
		return nil, err
	}
	text, declared := cutDeclaration(text)
	if sep == "" {
		sep = declared
	}
	if sep == "" {
		sep = detect(text, opt)
	}
	return sheet.Read(split(text, sep), opt)
}

// ReadRelayTypes returns a scenario that holds only the catalogue in UTF-8 text,
// a type a row. Of the options it uses Decimal. Errors are *model.InputError.
func ReadRelayTypes(text string, opt Options) (*Result, error) {
	text, declared := cutDeclaration(text)
	if declared != "" {
		return sheet.ReadCatalogue(opt, split(text, declared))
	}
	return sheet.ReadCatalogue(opt, split(text, "\t"), split(text, ";"), split(text, "|"), split(text, ","), split(text, " "))
}

func parseDelimiter(name string) (string, error) {
	switch strings.ToLower(name) {
	case "", "auto":
		return "", nil
	case "comma":
		return ",", nil
	case "semicolon":
		return ";", nil
	case "tab", `\t`:
		return "\t", nil
	case "pipe":
		return "|", nil
	case "space":
		return " ", nil
	}
	if !isDelimiter(name) {
		return "", &model.InputError{Place: "--delimiter", Cause: fmt.Sprintf("%q is not comma, semicolon, tab, pipe, space or one character to split at", name)}
	}
	return name, nil
}

func isDelimiter(s string) bool {
	return utf8.RuneCountInString(s) == 1 && s != `"` && s != "\n"
}

// cutDeclaration blanks a first line such as "sep=;", which spreadsheets obey,
// and returns the delimiter that it declares.
func cutDeclaration(text string) (rest, sep string) {
	line, _, _ := strings.Cut(text, "\n")
	declaration := strings.Trim(line, `"`)
	if len(declaration) > 4 && strings.EqualFold(declaration[:4], "sep=") {
		if r, _ := utf8.DecodeRuneInString(declaration[4:]); isDelimiter(string(r)) {
			return text[len(line):], string(r)
		}
	}
	return text, ""
}

// detect returns the delimiter under which the text looks most like a table
// of positions. Ties go to the one least likely to occur inside a cell.
func detect(text string, opt Options) string {
	head := text[:min(len(text), 256<<10)]
	best, bestFit, triedWhole := ",", 0.0, false
	for _, sep := range []string{"\t", ";", "|", ",", " "} {
		if sep != " " && !strings.Contains(head, sep) { // all these leave the lines whole, and would tie
			if triedWhole {
				continue
			}
			triedWhole = true
		}
		if fit := sheet.Fit(split(head, sep), opt); fit > bestFit {
			best, bestFit = sep, fit
		}
	}
	return best
}
