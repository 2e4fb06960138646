package texttable

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/relayplan/relayplan/model"
)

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
