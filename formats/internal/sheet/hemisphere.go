package sheet

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
)

var (
	northWords = words("n north northern nord norte noord nördlich nördliche noerdliche nb с")
	southWords = words("s south southern süd sued sur sul zuid syd sør südlich südliche suedliche zb ю")
	eastWords  = words("e east eastern est este leste ost oost öst øst östlich östliche oestliche ol в")
	westWords  = words("w west western ouest oeste ovest väst vest westlich westliche wl з")

	// minusSign leaves out a hyphen between two words.
	minusSign    = regexp.MustCompile(`\PL-|-\PL|[−<]`)
	reversedSign = regexp.MustCompile(`(?i)(\+|positive[ :=]+)(w|west|s|south)\b|(^|[(\[ ,;])(w|west|s|south)[ =]*(\+[)\],;/]|positive)`)

	negativeWords      = words("neg negative negativ négatif negativo minus signed")
	hemisphereHeadings = words(`ns sn ew we eo oe ow wo northsouth eastwest nordsüd ostwest
		hem hemi hemis hemisphere hemisphäre hemisferio emisfero halbkugel halfrond`)
)

// hemisphereWord returns the axis and sign of a folded word. The sign is zero
// for the letter O, and the axis is Either if the word is no hemisphere.
func hemisphereWord(word string) (cell.Axis, float64) {
	switch {
	case northWords[word]:
		return cell.Latitude, 1
	case southWords[word]:
		return cell.Latitude, -1
	case eastWords[word]:
		return cell.Longitude, 1
	case westWords[word]:
		return cell.Longitude, -1
	case word == "o":
		return cell.Longitude, 0
	}
	return cell.Either, 0
}

func reversedAxis(heading string) cell.Axis {
	m := reversedSign.FindStringSubmatch(heading)
	if m == nil {
		return cell.Either
	}
	axis, _ := hemisphereWord(fold(m[2] + m[4]))
	return axis
}

// hemisphereIn reads one axis from a cell such as "W", "South" or "NW". Either takes the first.
func hemisphereIn(text string, want cell.Axis) (sign float64, ok bool) {
	parts := []string{fold(text)}
	if axis, _ := hemisphereWord(parts[0]); axis == cell.Either {
		parts = splitWords(text)
		if len(parts) == 1 && len(parts[0]) == 2 {
			parts = strings.Split(parts[0], "")
		}
	}
	var seen [3]bool
	for _, part := range parts {
		axis, s := hemisphereWord(part)
		if axis == cell.Either || seen[axis] {
			return 0, false
		}
		seen[axis] = true
		if !ok && (axis == want || want == cell.Either) {
			sign, ok = s, true
		}
	}
	return sign, ok
}

func isHemisphere(axis cell.Axis) func(string) bool {
	return func(text string) bool {
		_, ok := hemisphereIn(text, axis)
		return ok
	}
}

// hemisphere returns the sign of the one hemisphere of an axis that the heading names.
func (h heading) hemisphere(want cell.Axis) (sign float64, ok bool) {
	if h.reversed == want {
		return -1, true
	}
	for _, word := range h.all {
		axis, s := hemisphereWord(word)
		switch {
		case axis != want:
		case ok:
			return 0, false // "N/S" names neither
		default:
			sign, ok = s, true
		}
	}
	return sign, ok && !h.signed
}

// namesHemisphere reports whether the heading suits a column of hemispheres of an axis.
func (h heading) namesHemisphere(a axis) bool {
	return h.has(roles[a.degrees].words) || h.mentions(hemisphereHeadings) || hemisphereHeadings[strings.Join(h.all, "")]
}

// findHemispheres finds the columns of N or S and of E or W. Such letters may
// also say which way a sensor faces, so a column needs a heading that shows its
// meaning, or else both coordinates must have one beside them.
func (l *layout) findHemispheres(body []Row) {
	beside := [2]int{-1, -1}
	for k, a := range axes {
		if l.chosen[a.hemisphere] != "" {
			beside[k] = l.column[a.hemisphere]
			continue
		}
		last := max(l.column[a.degrees], l.column[a.minutes], l.column[a.seconds])
		for i := range l.width {
			if !l.isFree(i) && i != l.column[roleEastWest] || !mostly(body, i, isHemisphere(a.axis)) {
				continue
			}
			adjacent := i == last+1 || i == l.column[a.degrees]-1
			if l.header != nil && (l.headings[i].namesHemisphere(a) || adjacent && l.header[i] == "") && !l.has(a.hemisphere) {
				l.column[a.hemisphere] = i
			}
			// The two may also follow both coordinates.
			if adjacent || always(body, i+2*k-1, isHemisphere(axes[1-k].axis)) {
				beside[k] = i
			}
		}
	}
	for k, a := range axes {
		if !l.has(a.hemisphere) && min(beside[0], beside[1]) >= 0 {
			l.column[a.hemisphere] = beside[k]
		}
	}
}

// labelByHemispheres makes x and y latitude and longitude if each has its hemisphere beside it.
func (l *layout) labelByHemispheres(body []Row) {
	for _, side := range []int{1, -1} {
		for k, a := range axes {
			first, second := l.column[roleX]+side, l.column[roleY]+side
			if always(body, first, isHemisphere(a.axis)) && always(body, second, isHemisphere(axes[1-k].axis)) {
				l.relabel(a.axis == cell.Longitude)
				l.column[a.hemisphere], l.column[axes[1-k].hemisphere] = first, second
				return
			}
		}
	}
}

// signFromHeading is -1 if a column's values count toward the south or the west.
func (l *layout) signFromHeading(body []Row, column int, a axis, value func(string) string) float64 {
	sign, ok := l.headings[column].hemisphere(a.axis)
	if !ok {
		return 0
	}
	if sign == 0 {
		sign = l.signOfO()
	}
	isPositive := func(text string) bool {
		v, _ := degreesOf(value(text))
		return v > 0
	}
	switch {
	case sign == 0:
		return math.NaN()
	case sign < 0 && l.headings[column].reversed != a.axis && !sometimes(body, column, isPositive):
		l.warnf("column %s says %s and its values are negative too; they were read as %[2]s", l.columnName(column), a.negative)
		return 0
	}
	return sign
}

// qualify applies what the heading and the other cells say to an angle of axes[k].
func (r *reader) qualify(row Row, k int, angle cell.Angle) (float64, error) {
	a, format := axes[k], r.angles[k]
	v := angle.Degrees
	if format.scale != 0 && !angle.Marked {
		v *= format.scale
	}
	if format.packing != unpacked && !angle.Marked {
		var ok bool
		v, ok = format.packing.degrees(v)
		if !ok {
			return 0, r.cellError(row, a.degrees, row.at(r.column[a.degrees]), errors.New("has over 59 minutes or seconds, in the notation of its heading"))
		}
	}
	text := row.at(r.column[a.hemisphere])
	if isAbsent(text) {
		switch {
		case angle.Axis != cell.Either:
		case math.IsNaN(format.sign):
			return 0, errorf(r.noun.place(r.headerLine), "the heading of the longitudes %v", cell.ErrEastOrWest)
		case format.sign < 0:
			v = -v
		case r.has(a.hemisphere) && v > 0:
			r.remark(row.Line, "a hemisphere is missing, so north or east was assumed")
		}
		return v, nil
	}
	sign, ok := hemisphereIn(text, a.axis)
	if sign == 0 {
		sign = r.letterO
	}
	switch {
	case !ok:
		return 0, errorf(r.place(row.Line, a.hemisphere), "%s is neither %s nor %s", quote(text), a.positive, a.negative)
	case sign == 0:
		return 0, r.cellError(row, a.hemisphere, text, cell.ErrEastOrWest)
	case v*sign < 0 && (v < 0 || angle.Axis != cell.Either):
		return 0, errorf(r.place(row.Line, a.hemisphere), "%s contradicts the angle, which is %s; --columns %s=none ignores the column",
			quote(text), describeAngle(v, " "+a.positive, " "+a.negative), a.hemisphere)
	}
	return sign * math.Abs(v), nil
}

// holdsSigns reports whether a column has only hemispheres of one axis, and some south or west.
func holdsSigns(body []Row, column int) bool {
	return slices.ContainsFunc(axes[:], func(a axis) bool {
		return always(body, column, isHemisphere(a.axis)) && sometimes(body, column, func(text string) bool {
			sign, _ := hemisphereIn(text, a.axis)
			return sign <= 0
		})
	})
}
