package sheet

import (
	"errors"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
)

// axis has the roles of the columns that make up a longitude or a latitude.
type axis struct {
	axis                                  cell.Axis
	degrees, minutes, seconds, hemisphere role
	positive, negative                    string
}

var (
	axes = [2]axis{
		{cell.Longitude, roleLon, roleLonMinutes, roleLonSeconds, roleEastWest, "east", "west"},
		{cell.Latitude, roleLat, roleLatMinutes, roleLatSeconds, roleNorthSouth, "north", "south"},
	}
	axisRoles = []role{roleLat, roleLon, roleX, roleY}
)

// angleFormat is what a heading says of the angles below it. Zero means nothing.
type angleFormat struct {
	// sign is -1 for south or west, and NaN for the letter O in an unknown language.
	sign float64
	// scale is the unit in degrees.
	scale   float64
	packing packing
}

// findQualifiers finds all that changes the meaning of the position's columns.
func (l *layout) findQualifiers(body []Row) {
	if l.has(roleX) && !l.chosen.picks(roleX) && l.heading(roleX).inDegrees && l.heading(roleY).inDegrees {
		l.relabel(true)
	}
	if !l.has(roleLat) {
		l.findZone(body)
		return
	}
	if l.pairRole() >= 0 || l.builtIn {
		return
	}
	l.findParts(body)
	l.findHemispheres(body)
	for k, a := range axes {
		column := l.column[a.degrees]
		l.angles[k].sign = l.signFromHeading(body, column, a, func(text string) string { return text })
		if p := l.headings[column].packing; p == pointMinutesSeconds || !mostly(body, column, within(90*float64(2-k))) {
			l.angles[k].packing = p
		}
		for _, word := range l.headings[column].all {
			scale := angleScales[word]
			if scale > 0.1 || scale > 0 && !mostly(body, column, isDegrees) {
				l.angles[k].scale = scale
			}
		}
	}
	for k, a := range axes {
		isBare := func(text string) bool { return strings.Trim(text, "0123456789.,°") == "" }
		if l.has(axes[1-k].hemisphere) && !l.has(a.hemisphere) && l.angles[k].sign == 0 && always(body, l.column[a.degrees], isBare) {
			l.warnf("column %s has no hemisphere, though the other angle has, so %s was assumed", l.columnName(l.column[a.degrees]), a.positive)
		}
	}
}

// findParts finds the minutes and seconds of whole degrees: by their headings
// or else, if both angles have them, by their place and values.
func (l *layout) findParts(body []Row) {
	var runs [2]int
	for k, a := range axes {
		degrees := l.column[a.degrees]
		if !mostly(body, degrees, isWhole) {
			continue
		}
		l.findPart(a, a.minutes, minutes, degrees)
		if l.has(a.minutes) {
			l.findPart(a, a.seconds, seconds, l.column[a.minutes])
		}
		for runs[k] < sexagesimalRun(body, degrees) && l.mayBePart(a, degrees+runs[k]+1) {
			runs[k]++
		}
	}
	var assumed []string
	for _, a := range []axis{axes[1], axes[0]} {
		for n, r := range []role{a.minutes, a.seconds}[:min(runs[0], runs[1])] {
			if i := l.column[a.degrees] + n + 1; !l.has(r) && l.chosen[r] == "" && l.isFree(i) {
				l.column[r] = i
				assumed = append(assumed, r.String()+"="+l.columnName(i))
			}
		}
	}
	if assumed != nil {
		l.warnf("the degrees are whole numbers, so the columns after them were taken for their minutes and seconds: %s; --columns lat_min=none,lon_min=none ignores them",
			strings.Join(assumed, ", "))
	}
}

// findPart takes the column that names the axis and the part, or else the next one if it names the part.
func (l *layout) findPart(a axis, r role, part anglePart, previous int) {
	if l.chosen[r] != "" {
		return
	}
	var found []int
	for i, h := range l.headings {
		if h.part == part && l.isFree(i) && (h.rank(a.degrees) > 0 || i == previous+1 && l.mayBePart(a, i)) {
			found = append(found, i)
		}
	}
	l.take(r, prefer(found, func(i int) bool { return i == previous+1 }))
}

// mayBePart reports whether a column is, or is free to be, the minutes or seconds of an axis.
func (l *layout) mayBePart(a axis, i int) bool {
	if i >= len(l.headings) || !l.isFree(i) {
		return i == l.column[a.minutes] || i == l.column[a.seconds]
	}
	for r := range roleCount {
		if r != a.degrees && l.headings[i].rank(r) > 0 {
			return false
		}
	}
	return true
}

// sexagesimalRun counts the columns, up to two, that could be the minutes and seconds of the given one.
func sexagesimalRun(body []Row, degrees int) int {
	n := 0
	for n < 2 && always(body, degrees+n, isWhole) && always(body, degrees+n+1, within(60)) {
		n++
	}
	return n
}

// joinParts writes the degrees, minutes and seconds of a row as one angle.
func (r *reader) joinParts(row Row, a axis, degrees string) (string, error) {
	if !r.has(a.minutes) {
		return degrees, nil
	}
	parts := []string{degrees, row.at(r.column[a.minutes]), row.at(r.column[a.seconds])}
	if isAbsent(parts[2]) {
		parts = parts[:2]
		if r.has(a.seconds) && !strings.ContainsAny(withoutZeroFraction(parts[1]), ".,") {
			r.remark(row.Line, "the seconds are missing, and were taken as 0")
		}
	}
	if isAbsent(parts[1]) {
		if len(parts) == 2 && !isWhole(degrees) {
			return degrees, nil
		}
		return "", errorf(r.place(row.Line, a.minutes), "the minutes are missing; write 0 if there are none")
	}
	// Some tables sign every part. Within a degree of zero, the sign may be on the minutes alone.
	sign := ""
	for i, part := range parts {
		unsigned := strings.TrimLeft(part, "-−")
		if unsigned != part && (sign != "" || !isNotZero(strings.Join(parts[:i], ""))) {
			sign, part = "-", unsigned
		}
		number, unit, _ := strings.Cut(part, " ")
		if endings[fold(unit)] {
			part = number
		}
		parts[i] = withoutZeroFraction(secondMarks.Replace(part))
		if i > 0 && !within(60)(parts[i]) {
			from := []role{a.minutes, a.seconds}[i-1]
			return "", r.cellError(row, from, row.at(r.column[from]), errors.New("is not a number from 0 to 60"))
		}
	}
	return sign + strings.Join(parts, " "), nil
}

var secondMarks = strings.NewReplacer(`"`, "", "″", "", "”", "")

// withoutZeroFraction turns 44.0 into 44.
func withoutZeroFraction(text string) string {
	if i := strings.IndexAny(text, ".,"); i > 0 && strings.Trim(text[i+1:], "0") == "" {
		return text[:i]
	}
	return text
}
