package sheet

import (
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
	"github.com/relayplan/relayplan/internal/units"
)

var angleUnits = words("deg degree degrees grad grados degrés gradi graden dd dms wgs wgs84")

// takeUnits makes a row part of the header if it gives the units of the
// position's columns, as in ",m,m" or "-;[deg];[deg]".
func (l *layout) takeUnits(row Row) bool {
	if row.count(cell.IsCoordinate) > 0 || row.count(cell.IsPair) > 0 || row.width() > l.width || row.Packed && row.width() != l.width {
		return false
	}
	named := 0
	for i, h := range l.headings {
		isAxis := slices.ContainsFunc([]role{roleLat, roleLon, roleX, roleY}, func(r role) bool { return h.rank(r) > 0 })
		switch text := row.at(i); {
		case !isAxis:
		case isUnit(text):
			named++
		case strings.Trim(text, "-[]()") != "":
			return false
		}
	}
	// Dashes alone are a row of units only if no id suggests a device without a position.
	if named < 2 {
		if slices.ContainsFunc(row.Cells, func(c string) bool { return strings.Trim(c, "-[]()") != "" && !isUnit(c) }) {
			return false
		}
		l.warnLines([]int{row.Line}, "read as a row of units")
	}
	for i := range l.headings {
		if metres := lengthUnit(row.at(i)); metres > 0 {
			l.headings[i].metres = metres
		}
	}
	l.headerLine = row.Line
	return true
}

// lengthUnit is the length in metres of a unit such as "[km]" or "in m", or zero.
func lengthUnit(text string) float64 {
	parts := splitWords(text)
	if len(parts) == 0 {
		return 0
	}
	metres, _ := units.Metres(parts[len(parts)-1])
	return metres
}

func isUnit(text string) bool {
	return strings.Contains(text, "°") || lengthUnit(text) > 0 || parseHeading(text).has(angleUnits)
}
