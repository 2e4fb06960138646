package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/internal/units"
)

// An antenna over usualMast metres is worth a warning. A column that is just called "height"
// holds elevations if most of its values are over tallMast, or any is over tallestMast.
const usualMast, tallMast, tallestMast = 30, 100, 400

var (
	// mastWords say that a height is an antenna's above the ground.
	mastWords = words(`antenna ant antenne antena mast mât mástil pole tower mount mounting install installation agl hag
		antennaheight mastheight poleheight towerheight antennenhöhe masthöhe antennenhoehe masthoehe`)
	aboveGroundWords = words("above over ground level über grund de d du di del")
	// elevationWords say that it is above the sea.
	elevationWords = words(`asl amsl msl masl sea elevation elev altitude alt ellipsoid ellipsoidal orthometric geoid hae gps gnss
		nn nhn ünn müm mum meer nap ngf navd navd88 ahd aod egm96 egm2008 wgs84 snm msnm slm npm`)
)

// heightRank is 3 for a heading that names an antenna's height, 2 for a height of any kind, and else 0.
func (h heading) heightRank() int {
	height := roles[roleHeight].words
	other := func(w string) bool {
		return !height[w] && !mastWords[w] && !aboveGroundWords[w] && !devices[w] && !fillers[w]
	}
	aboveGround := slices.Contains(h.all, "ground") && slices.Contains(h.all, "above")
	switch {
	case !h.has(height) || h.mentions(elevationWords) || slices.ContainsFunc(h.words, other):
		return 0
	case h.mentions(mastWords) || aboveGround:
		return 3
	case slices.Contains(h.all, "ground"):
		return 0
	}
	return 2
}

// heightColumns returns the candidates for antenna heights, without those whose values are elevations.
func (l *layout) heightColumns(body []Row) []int {
	columns := l.candidates(roleHeight, func(i int) bool { return !hasValues(body, i) || mostly(body, i, startsWithNumber) })
	return slices.DeleteFunc(columns, func(i int) bool {
		outside := func(low, high float64) func(string) bool {
			return func(text string) bool {
				text, unit := units.Cut(text)
				v, ok := roughNumber(text)
				v *= cmp.Or(unit, l.headings[i].metres, 1)
				return ok && (v < low || v > high)
			}
		}
		if l.headings[i].heightRank() == 3 || !mostly(body, i, outside(0, tallMast)) && !sometimes(body, i, outside(0, tallestMast)) {
			return false
		}
		l.explained = append(l.explained, i)
		l.warnf("column %s was not read, as its values look like elevations and not like antennas above the ground; --columns height=%d reads it", l.columnName(i), i+1)
		return true
	})
}

// height reads an antenna's height in metres. It is zero if the row gives none.
func (r *reader) height(row Row) (float64, error) {
	text := row.at(r.column[roleHeight])
	if isAbsent(text) {
		return 0, nil
	}
	v, err := r.length(feetMark.Replace(text), roleHeight, r.heading(roleHeight).metres)
	switch {
	case err != nil:
		return 0, r.cellError(row, roleHeight, text, err)
	case v < 0:
		return 0, r.cellError(row, roleHeight, text, errors.New("is below the ground, where the model does not hold"))
	case v == 0:
		r.remark(row.Line, "a height of 0 was taken as none, so the default holds; for an antenna on the ground, write 0.1")
	case v > usualMast && r.heading(roleHeight).heightRank() < 3 && !r.chosen.picks(roleHeight):
		r.remark(row.Line, fmt.Sprintf("read as an antenna over %d m above the ground; if column %s holds elevations, give --columns height=none",
			usualMast, r.columnName(r.column[roleHeight])))
	}
	return v, nil
}

var feetMark = strings.NewReplacer("'", "ft", "′", "ft")

// describeHeights says what was assumed of a column of heights.
func (r *reader) describeHeights() string {
	if !r.has(roleHeight) {
		return ""
	}
	if unit := r.heading(roleHeight).metres; unit != 0 && unit != 1 {
		return fmt.Sprintf("; heights are antennas above the ground, in units of %g m", unit)
	}
	return "; heights are antennas above the ground, in metres unless a cell has a unit"
}
