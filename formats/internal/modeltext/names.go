package modeltext

import (
	"hash/maphash"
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

// RowName returns the positional name of a row, counted from 1.
func RowName(number int) string { return rowPrefix + strconv.Itoa(number) }

// settleNames keeps each of n names if it is safe and new, and otherwise puts the
// positional name in its place.
func settleNames(n int, at func(int) *string, prefix string, descriptive bool) {
	keep := func(string) bool { return false }
	if descriptive {
		first := firstUse(n, at)
		keep = func(name string) bool { return safe(name) && first(name) }
	}
	for i := range n {
		if name := at(i); !keep(*name) {
			*name = prefix + strconv.Itoa(i+1)
		}
	}
}

// firstUse returns a function that reports whether it is given one of the n names
// for the first time. A map of millions of names outgrows the processor's cache, so
// only those that share a bit of a filter, about one in sixteen, go into one.
func firstUse(n int, at func(int) *string) func(name string) bool {
	seed, words := maphash.MakeSeed(), uint64(n/4+1)
	bitOf := func(name string) (word, bit uint64) {
		hash := maphash.String(seed, name)
		return hash / 64 % words, 1 << (hash % 64)
	}
	used, shared := make([]uint64, words), make([]uint64, words)
	for i := range n {
		word, bit := bitOf(*at(i))
		if used[word]&bit != 0 {
			shared[word] |= bit
		}
		used[word] |= bit
	}
	taken := make(map[string]bool, n/16)
	return func(name string) bool {
		if word, bit := bitOf(name); shared[word]&bit == 0 {
			return true
		}
		repeated := taken[name]
		taken[name] = true
		return !repeated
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
