package sheet

import (
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
	"github.com/relayplan/relayplan/internal/units"
)

var angleUnits = words(degreeNames + " dms wgs wgs84")

// takeUnits makes a row part of the header if it gives the units of the
// position's columns, as in ",m,m", "-;[°N];[°W]" or ",deg,min,sec,deg,min,sec".
func (l *layout) takeUnits(row Row) bool {
	if row.count(cell.IsCoordinate) > 0 || row.count(cell.IsPair) > 0 || row.Packed && row.width() != l.width {
		return false
	}
	// A spreadsheet leaves off the empty cells under a wide last heading.
	if slices.ContainsFunc(row.Cells[min(l.width, len(row.Cells)):], isRemark) {
		return false
	}
	named := 0
	for i, h := range l.headings {
		switch text := row.at(i); {
		case h.rank(rolePosition) > 0 && (isUnit(text) || parseHeading(text).order() != cell.Either):
			named += 2
		case !slices.ContainsFunc(axisRoles, func(r role) bool { return h.rank(r) > 0 }):
		case isUnit(text):
			named++
		case isRemark(text):
			return false
		}
	}
	// Dashes alone are a row of units only if no id suggests a device without a position.
	if named < 2 {
		if slices.ContainsFunc(row.Cells, isRemark) || l.headings[0].rank(roleID) > 0 && strings.Trim(row.at(0), blanks) != "" {
			return false
		}
		l.warnLines([]int{row.Line}, "read as a row of units")
	}
	l.addUnits(row)
	return true
}

// explains reports whether a row that could pass for a header, such as
// "degrees_north,degrees_east", only says more about the one above it.
func explains(row, header Row) bool {
	named := 0
	for i, h := range parseHeadings(header.Cells) {
		switch text := row.at(i); {
		case h.rank(rolePosition) > 0 && parseHeading(text).order() != cell.Either:
			return true
		case (h.rank(roleLat) > 0 || h.rank(roleLon) > 0) && isUnit(text) && !parseHeading(text).mentions(stems):
			named++
		}
	}
	return named >= 2
}

// addUnits reads each cell of a row as if it stood in brackets after its column's heading.
func (l *layout) addUnits(row Row) {
	l.width = max(l.width, row.width())
	l.header = slices.Concat(l.header, make([]string, l.width-len(l.header)))
	texts := slices.Clone(l.header)
	for i := range texts {
		if strings.Trim(row.at(i), blanks) != "" {
			texts[i] += " (" + row.at(i) + ")"
		}
	}
	l.headings, l.headerLine = parseHeadings(texts), row.Line
}

// blanks make up a cell that stands for no unit.
const blanks = "-[]()"

// isRemark reports whether a cell holds something other than a unit.
func isRemark(text string) bool { return strings.Trim(text, blanks) != "" && !isUnit(text) }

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
	h := parseHeading(text)
	_, isScale := angleScales[fold(text)]
	return strings.Contains(text, "°") || lengthUnit(text) > 0 || h.mentions(angleUnits) || h.part != whole || h.packing != unpacked || isScale ||
		isHemisphere(cell.Either)(text) || hemisphereHeadings[fold(text)]
}
