package sheet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
)

// order returns the axis that the heading names first, or Either unless it names both.
func (h heading) order() cell.Axis {
	lat, lon := h.index(roles[roleLat].words), h.index(roles[roleLon].words)
	if lat < 0 || lon < 0 {
		name := strings.Join(h.all, "")
		lat, lon = strings.Index(name, "lat"), max(strings.Index(name, "lon"), strings.Index(name, "lng"))
	}
	switch {
	case lat < 0 || lon < 0:
		return cell.Either
	case lon < lat:
		return cell.Longitude
	}
	return cell.Latitude
}

// compassOrder is as order, for a heading such as "Position (°N, °W)".
func (h heading) compassOrder() cell.Axis {
	var named []cell.Axis
	for _, word := range h.all {
		if axis, sign := hemisphereWord(word); sign != 0 {
			named = append(named, axis)
		}
	}
	if len(named) != 2 || named[0] == named[1] {
		return cell.Either
	}
	return named[0]
}

func (h heading) index(v vocabulary) int {
	return slices.IndexFunc(h.all, func(w string) bool { return v[w] })
}

// hasYFirst reports whether the heading names y before x, or north before east.
func (h heading) hasYFirst() bool {
	x, y := h.index(roles[roleX].words), h.index(roles[roleY].words)
	return y >= 0 && y < x || slices.Contains(h.all, "yx") || h.compassOrder() == cell.Latitude
}

// pairFrame settles the order within a column of whole positions, and says what is known of their frame.
func (r *reader) pairFrame() frame {
	column, h := r.column[rolePosition], r.heading(rolePosition)
	first, frame := h.order(), geographic
	switch name := strings.Join(h.all, ""); {
	case first != cell.Either:
	case mostly(r.body, column, func(text string) bool { return pairOf(text).Zone != "" }):
		return planar
	case strings.HasSuffix(name, "xy") && !strings.Contains(name, "coordonnees"):
		return planar
	case h.compassOrder() != cell.Either && r.looksLikeDegreePairs(column):
		first = h.compassOrder()
	default:
		first, frame = r.orderFromValues(column), open
	}
	r.lonFirst = first == cell.Longitude
	if frame == geographic {
		for k, a := range axes {
			r.angles[k].sign = r.signFromHeading(r.body, column, a, func(text string) string {
				if a.axis == first {
					return pairOf(text).First
				}
				return pairOf(text).Second
			})
		}
	}
	return frame
}

func pairOf(text string) cell.Pair {
	pair, _ := cell.SplitPair(text)
	return pair
}

func (r *reader) looksLikeDegreePairs(column int) bool {
	return mostly(r.body, column, func(text string) bool {
		pair := pairOf(text)
		return within(180)(pair.First) && within(180)(pair.Second) && !isWhole(pair.First)
	})
}

// orderFromValues returns the axis that comes first in a column whose heading
// does not say. Unless the values prove it, the reason becomes a warning.
func (r *reader) orderFromValues(column int) cell.Axis {
	isSelfEvident := func(text string) bool {
		pair := pairOf(text)
		a, _ := cell.ParseAngle(pair.First, 1)
		return pair.WKT || a.Axis != cell.Either
	}
	switch {
	case mostly(r.body, column, isSelfEvident), r.isLongitude(column, func(p cell.Pair) string { return p.Second }):
		return cell.Latitude
	case r.isLongitude(column, func(p cell.Pair) string { return p.First }):
		r.orderDoubt = "the first number of each position is too large for a latitude, so it was read as the longitude"
		return cell.Longitude
	}
	first, reason := r.orderHint(column)
	name, other := "latitude", fmt.Sprintf("lonlat=%d", column+1)
	if first == cell.Longitude {
		name, other = "longitude", fmt.Sprintf("lat=%d,lon=%[1]d", column+1)
	}
	r.orderDoubt = fmt.Sprintf("the order in column %s was assumed to be %s first, as %s; for the other order, give --columns %s", r.columnName(column), name, reason, other)
	return first
}

// isLongitude reports whether one half of the pairs passes 90°, in most rows or in a field that lies across it.
func (r *reader) isLongitude(column int, half func(cell.Pair) string) bool {
	beyond := func(limit float64) func(string) bool {
		return func(text string) bool {
			v, _ := degreesOf(half(pairOf(text)))
			return math.Abs(v) > limit
		}
	}
	return sometimes(r.body, column, beyond(90)) && mostly(r.body, column, beyond(80))
}

// orderHint looks for the order in a remark in or above the header, and then in the notation.
func (r *reader) orderHint(column int) (first cell.Axis, reason string) {
	var remarks []string
	for i, text := range r.header {
		if !hasValues(r.body, i) {
			remarks = append(remarks, text)
		}
	}
	for _, row := range slices.Backward(r.titles) {
		remarks = append(remarks, strings.Join(row.Cells, " "))
	}
	for _, text := range remarks {
		h := parseHeading(text)
		if h.mentions(roles[roleLat].words) && h.mentions(roles[roleLon].words) || h.rank(rolePosition) > 0 && h.order() != cell.Either {
			return h.order(), "the file says " + quote(strings.TrimSpace(text))
		}
	}
	switch {
	case r.heading(rolePosition).hasYFirst():
		return cell.Latitude, "its heading puts y first"
	case mostly(r.body, column, func(text string) bool { return text[0] == '[' }):
		return cell.Longitude, "the pairs are in square brackets like GeoJSON's"
	case mostly(r.body, column, func(text string) bool { return text[0] == '(' && !strings.ContainsAny(text, ",;") }):
		return cell.Longitude, "the pairs are written like WKT's"
	}
	return cell.Latitude, "nothing shows it"
}
