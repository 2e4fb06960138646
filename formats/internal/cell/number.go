// Package cell reads the numbers, angles and positions that people write in
// one cell of a table. Its errors complete a sentence that begins with the
// cell's text.
package cell

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Mark is a decimal mark.
type Mark byte

// The decimal marks.
const (
	Unknown Mark = 0
	Point   Mark = '.'
	Comma   Mark = ','
)

var (
	// ErrAmbiguous is the error for a number such as 1,234 whose mark is Unknown.
	ErrAmbiguous = errors.New("may have a decimal mark or a thousands separator; say which mark is decimal with --decimal point or --decimal comma")

	errNotNumber = errors.New("is not a number")
	errNotFinite = errors.New("is not a finite number")
)

// groupers separate thousands and are never a decimal mark.
const groupers = " '’\u00a0\u202f\u2009"

var minusSigns = strings.NewReplacer("−", "-", "–", "-")

// Number reads a finite number with either decimal mark, and with or without
// thousands separators. The given mark decides only where the text does not.
func Number(text string, mark Mark) (float64, error) {
	own, ambiguous := MarkOf(text)
	if ambiguous {
		if mark == Unknown {
			return 0, ErrAmbiguous
		}
		own = mark
	}
	if own == Comma || !isPlain(text) {
		var ok bool
		text, ok = plain(text, own)
		if !ok {
			return 0, errNotNumber
		}
	}
	v, err := strconv.ParseFloat(text, 64)
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return 0, errNotFinite
	case err != nil:
		return 0, errNotNumber
	}
	return v, nil
}

// MarkOf returns the decimal mark that a number shows, directly or by its
// thousands separators. A number such as 1.234 or 1,234 shows none and is ambiguous.
func MarkOf(text string) (mark Mark, ambiguous bool) {
	last := max(strings.LastIndexByte(text, '.'), strings.LastIndexByte(text, ','))
	if last < 0 {
		return Unknown, false
	}
	whole, fraction := strings.TrimLeft(text[:last], "+-−–"), text[last+1:]
	if strings.IndexByte(whole, text[last]) >= 0 {
		return Mark(text[last]).other(), false
	}
	if len(fraction) == 3 && isDigits(fraction) && isLeadingGroup(whole) {
		return Unknown, true
	}
	return Mark(text[last]), false
}

func (m Mark) other() Mark {
	if m == Comma {
		return Point
	}
	return Comma
}

func isDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != ""
}

func isLeadingGroup(s string) bool {
	return len(s) <= 3 && isDigits(s) && s[0] != '0'
}

// isPlain reports whether text has only the characters of a number like -1.5e3.
func isPlain(text string) bool {
	for i := range len(text) {
		if c := text[i]; (c < '0' || c > '9') && c != '.' && c != '-' && c != 'e' {
			return false
		}
	}
	return true
}

// plain rewrites a number for strconv, with a point and no separators.
func plain(text string, mark Mark) (string, bool) {
	if mark == Unknown {
		mark = Point
	}
	text = minusSigns.Replace(text)
	unsigned := strings.TrimLeft(text, "+-")
	whole, fraction, found := strings.Cut(unsigned, string(rune(mark)))
	if !isDigits(whole) {
		var ok bool
		whole, ok = ungroup(whole, groupers+string(rune(mark.other())))
		if !ok {
			return "", false
		}
	}
	if found {
		whole += "." + fraction
	}
	// strconv also reads hexadecimal and underscores, which no table means.
	return text[:len(text)-len(unsigned)] + whole, !strings.ContainsAny(whole, "xX_")
}

// ungroup removes separators that stand between groups of three digits.
func ungroup(whole, separators string) (string, bool) {
	if !strings.ContainsAny(whole, separators) {
		return whole, true
	}
	groups := strings.Split(strings.Map(func(r rune) rune {
		if strings.ContainsRune(separators, r) {
			return ' '
		}
		return r
	}, whole), " ")
	for _, g := range groups[1:] {
		if len(g) != 3 || !isDigits(g) {
			return "", false
		}
	}
	return strings.Join(groups, ""), isLeadingGroup(groups[0])
}

// decimal reads a number too small to have a thousands separator.
func decimal(text string) (float64, error) {
	if strings.Count(text, ".")+strings.Count(text, ",") > 1 || strings.Contains(text, " ") {
		return 0, errNotNumber
	}
	return Number(strings.Replace(text, ",", ".", 1), Point)
}
