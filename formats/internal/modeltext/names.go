package modeltext

import (
	"slices"
	"strconv"
	"strings"
)

// Objective is the name of the objective row.
const Objective = "obj"

const (
	columnPrefix = "x"
	rowPrefix    = "r"
	// longestName is well within what the solvers read and print.
	longestName = 32
	digits      = "0123456789"
)

// keywords are the words, in lower case and sorted, that some reader reserves.
var keywords = slices.Sorted(strings.FieldsSeq(Objective + `
	min minimize minimise minimum max maximize maximise maximum subject such st to that
	bound bounds free gen general generals int integer integers bin binary binaries
	semi semis sec sin sos sos1 sos2 s1 s2 end
	name rows columns rhs ranges bnd marker endata objsense objname objsence
	qsection qmatrix quadobj qcmatrix csection delayedrows modelcuts usercuts
	indicators sets gencons pwlobj pwlnam pwlcon`))

// ColumnNumber returns the number, counted from 1, in a column's positional name.
func ColumnNumber(name string) (int, bool) {
	rest, ok := strings.CutPrefix(name, columnPrefix)
	n, err := strconv.Atoi(rest)
	return n, ok && err == nil && rest[0] > '0'
}

// namer returns a function that keeps a name if it is safe and new, and
// otherwise gives the positional name for the index.
func namer(prefix string, descriptive bool) func(name string, index int) string {
	taken := map[string]struct{}{}
	return func(name string, index int) string {
		if descriptive && safe(name) {
			before := len(taken)
			if taken[name] = struct{}{}; len(taken) > before {
				return name
			}
		}
		return prefix + strconv.Itoa(index+1)
	}
}

func safe(name string) bool {
	if name == "" || len(name) > longestName {
		return false
	}
	for i, c := range []byte(name) {
		letter := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
		follower := c == '_' || '0' <= c && c <= '9'
		if !letter && (i == 0 || !follower) {
			return false
		}
	}
	name = strings.ToLower(name)
	_, reserved := slices.BinarySearch(keywords, name)
	stem := strings.TrimRight(name, digits)
	positional := stem != name && (stem == columnPrefix || stem == rowPrefix)
	return !reserved && !positional && !numberLike(name)
}

// numberLike reports whether a reader may take the start of name for a number or an exponent.
func numberLike(name string) bool {
	exponent := name[0] == 'e' && (len(name) == 1 || strings.IndexByte(digits, name[1]) >= 0)
	return exponent || strings.HasPrefix(name, "inf") || strings.HasPrefix(name, "nan")
}
