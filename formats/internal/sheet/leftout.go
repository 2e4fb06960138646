package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
)

// lacksPosition reports whether a coordinate is absent, or words such as "no fix" stand for both.
func (l *layout) lacksPosition(row Row) bool {
	digits := false
	for _, r := range slices.Concat(positionForms...) {
		if !l.has(r) {
			continue
		}
		text := row.at(l.column[r])
		if isAbsent(text) {
			return true
		}
		digits = digits || hasDigit(text)
	}
	return !digits
}

// leaveOut notes a row that has no position. It reports false if the row may
// have one in the wrong cells, or may be the header of another table.
func (r *reader) leaveOut(row Row) bool {
	switch first := row.at(0); {
	case !r.lacksPosition(row), namesPosition(row, r.chosen) && row.width() > 1:
		return false
	case len(row.Cells) == 1 && (strings.ContainsAny(first, ",;|\t") || (Row{Cells: strings.Fields(first)}).count(cell.IsCoordinate) >= 2):
		return false
	case r.checkWidth(row) != nil && (row.width() > r.width || slices.ContainsFunc(row.Cells, cell.IsCoordinate)):
		return false
	}
	name := r.noun.place(row.Line)
	if id := row.at(r.column[roleID]); id != "" {
		name = fmt.Sprintf("%s (%s)", quote(id), name)
	}
	r.leftOut = append(r.leftOut, name)
	return true
}

// mayBeID reports whether a last row of prose is short enough to be a device's name.
func (r *reader) mayBeID(row Row) bool {
	parts := splitWords(row.at(0))
	return r.column[roleID] == 0 && len(parts) <= 4 && !footerWords[parts[0]] && !strings.Contains(row.at(0), ":")
}

func (r *reader) warnLeftOut() {
	switch n := len(r.leftOut); {
	case n == 1:
		r.warnf("1 row has no position and was left out: %s", r.leftOut[0])
	case n > 1:
		r.warnf("%d rows have no position and were left out: %s", n, List(r.leftOut, 50))
	}
}
