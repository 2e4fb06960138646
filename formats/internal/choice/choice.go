// Package choice picks one of a file's sheets, layers or lists, as --sheet says.
package choice

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/model"
)

// Named returns the index of the part that has the wanted name, or else that
// number, counted from 1. The noun is what the format calls a part.
func Named(noun string, names []string, wanted string) (int, error) {
	i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), strings.TrimSpace(wanted)) })
	if i >= 0 {
		return i, nil
	}
	n, err := strconv.Atoi(wanted)
	if err == nil && n >= 1 && n <= len(names) {
		return n - 1, nil
	}
	return 0, &model.InputError{Place: "--sheet", Cause: fmt.Sprintf("no %s is called %q; the %ss are %s", noun, wanted, noun, Quoted(names))}
}

// Ask is the error for several parts that suit equally.
func Ask(noun string, names []string) error {
	return &model.InputError{Cause: fmt.Sprintf("the %ss %s could each hold the positions; choose one with --sheet NAME", noun, Quoted(names))}
}

// Unread warns of the parts that were passed over, if there are any.
func Unread(noun string, names []string) []string {
	if len(names) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("other %ss were not read: %s; --sheet NAME picks one", noun, Quoted(names))}
}

// Quoted lists the first few names, each in quotes.
func Quoted(names []string) string {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = fmt.Sprintf("%.60q", name)
	}
	return sheet.List(texts, 20)
}
