package sheet

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
	"github.com/relayplan/relayplan/internal/units"
	"github.com/relayplan/relayplan/model"
)

// isAbsent reports whether a cell says that it has no value.
func isAbsent(text string) bool {
	if len(text) > 6 {
		return false
	}
	switch strings.ToLower(text) {
	case "", "-", "na", "n/a", "#n/a", "null", "none", "nil", "--", "–", "—", "n.a.", "<na>", "<null>", "(null)", `\n`:
		return true
	}
	return false
}

// cellError reports text, from a role's cell, as the subject of err.
func (r *reader) cellError(row Row, ro role, text string, err error) error {
	if text == "" {
		return errorf(r.place(row.Line, ro), "the cell is empty; fill it in or remove the row")
	}
	return errorf(r.place(row.Line, ro), "%s %v", quote(text), err)
}

// number reads text from a role's column.
func (r *reader) number(text string, ro role) (float64, error) {
	v, err := cell.Number(text, r.givenMark)
	if !errors.Is(err, cell.ErrAmbiguous) {
		return v, err
	}
	if r.marks == nil {
		r.marks = r.findMarks()
	}
	mark := r.marks[ro]
	switch {
	case !strings.Contains(text, "."):
	case mark == cell.Unknown && !r.sheet.Continental:
		mark = cell.Point
	case mark == cell.Comma && r.sheet.Typed:
		mark = cell.Unknown // a stored number, or text like the cells that have commas
	}
	return cell.Number(text, mark)
}

// findMarks finds each column's decimal mark from its unambiguous numbers or,
// if it has none, from those of the other columns in use.
func (r *reader) findMarks() *[roleCount]cell.Mark {
	// Marks are or-ed together as bits: 1 for a point, 2 for a comma.
	var seen [roleCount]int
	all := 0
	for row, err := range r.sheet.Rows {
		if err != nil {
			break // reported when the reading gets there
		}
		if row.Line <= r.headerLine || row.Comment && !r.signedIDs {
			continue
		}
		for ro := range roleCount {
			if !r.has(ro) || !ro.isAmount() && !slices.Contains(axisRoles, ro) {
				continue
			}
			seen[ro] |= markBit(row.at(r.column[ro]))
			all |= seen[ro]
		}
	}
	var marks [roleCount]cell.Mark
	for ro := range marks {
		marks[ro] = [4]cell.Mark{1: cell.Point, 2: cell.Comma}[cmp.Or(seen[ro], all)]
	}
	return &marks
}

func markBit(text string) int {
	text, _ = units.Cut(withoutCurrency(text))
	switch mark, _ := cell.MarkOf(text); mark {
	case cell.Point:
		return 1
	case cell.Comma:
		return 2
	default:
		return 0
	}
}

// length reads a length in the unit written with it, or else in the given
// one, which is in metres or zero.
func (r *reader) length(text string, ro role, unit float64) (float64, error) {
	text, metres := units.Cut(text)
	v, err := r.number(text, ro)
	v *= cmp.Or(metres, unit, 1)
	if math.IsInf(v, 0) {
		return 0, errors.New("is too large")
	}
	return v, err
}

// planeUnit is the unit, in metres, that a heading gives for x or y, or zero.
func (r *reader) planeUnit() float64 {
	return cmp.Or(r.heading(roleX).metres, r.heading(roleY).metres)
}

func (r *reader) sensorRange(row Row, battery model.Charge) (float64, error) {
	text := row.at(r.column[roleRange])
	switch {
	case !isAbsent(text):
	case r.opt.SensorRange != nil:
		return *r.opt.SensorRange, nil
	case battery.MilliampHours > 0 || r.opt.RangeOptional:
		return 0, nil
	case r.has(roleRange):
		return 0, errorf(r.place(row.Line, roleRange), "the sensor has no range; fill it in, or give --sensor-range for sensors without one")
	default:
		return 0, errorf("", "the sensors have no range: give --sensor-range, or add a column named range (--columns range=NAME picks another)")
	}
	v, err := r.length(text, roleRange, cmp.Or(r.heading(roleRange).metres, r.planeUnit()))
	if err == nil && v <= 0 {
		err = errors.New("is not a positive range")
	}
	if err != nil {
		return 0, r.cellError(row, roleRange, text, err)
	}
	return v, nil
}

func (r *reader) defaultTraffic() float64 {
	if r.opt.Traffic != nil {
		return *r.opt.Traffic
	}
	return 1
}

// amount reads a traffic or a load.
func (r *reader) amount(row Row, ro role, otherwise float64) (float64, error) {
	text := row.at(r.column[ro])
	if isAbsent(text) {
		return otherwise, nil
	}
	v, err := r.number(text, ro)
	if err == nil && v < 0 {
		err = errors.New("is negative, which no " + ro.String() + " can be")
	}
	if err != nil {
		return 0, r.cellError(row, ro, text, err)
	}
	return v, nil
}
