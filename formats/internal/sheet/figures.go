package sheet

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/cell"
)

// massUnits mark a weight that says how heavy a device is.
var massUnits = words("g kg gram grams lb lbs oz")

// nameFigures gives columns to the quantities that only some plans or some rows have a use for.
// The column of roles must be known.
func (l *layout) nameFigures(body []Row) {
	numeric := func(i int) bool { return !hasValues(body, i) || mostly(body, i, isPriceOrNumber) }
	take := func(r role, usable func(int) bool) { l.take(r, l.narrowAmounts(body, l.candidates(r, usable))) }
	if l.opt.Heights {
		l.take(roleHeight, l.narrowAmounts(body, l.heightColumns(body)))
	}
	if l.opt.Sites {
		take(rolePrice, numeric)
	} else if l.opt.Weights {
		take(roleWeight, func(i int) bool { return numeric(i) && !l.headings[i].mentions(massUnits) })
	}
	isCapacity := func(i int) bool {
		return numeric(i) && !l.headings[i].charge && !batteryWords[l.headings[i].batteryUnit()]
	}
	wanted := l.candidates(roleCapacity, isCapacity) != nil || l.opt.Sites && l.candidates(roleRange, numeric) != nil
	if !wanted || !l.hasRelays() {
		return
	}
	take(roleCapacity, isCapacity)
	if l.opt.Sites {
		take(roleRange, numeric)
	}
}

var batteryWords = words("ah wh kwh mwh j kj")

// hasRelays reports whether any row stands for an existing relay.
func (l *layout) hasRelays() bool {
	relays, others := false, false
	for row := range l.allRows {
		text, _ := l.kindText(row)
		k, _ := kindOf(fold(text))
		relays = relays || k == kindRelay
		others = others || k != kindRelay
		// Sites that are all called "relay" are places for one.
		if relays && (!l.opt.Sites || others) || existingWords[fold(text)] {
			return true
		}
	}
	return false
}

// roughNumber reads a number in order to judge a column.
func roughNumber(text string) (float64, bool) {
	mark := cell.Point
	if !strings.Contains(text, ".") {
		mark = cell.Comma
	}
	v, err := cell.Number(text, mark)
	return v, err == nil
}

// ownFigures reads an existing relay's range and capacity. Each is zero if the row gives none.
func (r *reader) ownFigures(row Row, d *device) (err error) {
	if text := row.at(r.column[roleRange]); r.givesLimit(row, roleRange) {
		d.reach, err = r.length(text, roleRange, cmp.Or(r.heading(roleRange).metres, r.planeUnit()))
		if err == nil && d.reach < 0 {
			err = errors.New("is not a positive range")
		}
		if err != nil {
			return r.cellError(row, roleRange, text, err)
		}
	}
	if r.givesLimit(row, roleCapacity) {
		d.capacity, err = r.amount(row, roleCapacity, 0)
	}
	return err
}

// givesLimit reports whether a relay's cell holds a limit of its own.
func (r *reader) givesLimit(row Row, ro role) bool {
	text := row.at(r.column[ro])
	if isAbsent(text) {
		return false
	}
	if noLimit[fold(text)] || strings.Trim(text, "0.,") == "" {
		r.remark(row.Line, "the relay's "+ro.String()+" is no positive number, so that of all relays holds for it")
		return false
	}
	return true
}

// weight is nil if the row gives none.
func (r *reader) weight(row Row) (*float64, error) {
	if isAbsent(row.at(r.column[roleWeight])) {
		return nil, nil
	}
	v, err := r.amount(row, roleWeight, 1)
	return &v, err
}

// siteFigures reads a site's limit and price, and the figures of a relay that stands there.
func (r *reader) siteFigures(row Row, d *device) (err error) {
	d.stands = r.standing(row)
	d.limit, err = r.siteLimit(row)
	if err != nil {
		return err
	}
	if text := row.at(r.column[rolePrice]); !isAbsent(text) {
		d.priced = true
		d.price, err = r.number(withoutCurrency(text), rolePrice)
		if err == nil && d.price < 0 {
			err = errors.New("is negative, which no price can be")
		}
		if err != nil {
			return r.cellError(row, rolePrice, text, err)
		}
	}
	if d.stands != nothing {
		return r.ownFigures(row, d)
	}
	r.remarkUnused(row, roleRange, "the range was ignored, as only an existing relay has its own")
	r.remarkUnused(row, roleCapacity, "the capacity was ignored, as only an existing relay has its own")
	return nil
}

// checkPrices refuses a site that would be free by an oversight.
func (r *reader) checkPrices() error {
	lacking := slices.IndexFunc(r.devices, func(d device) bool { return !d.priced && d.limit != closedSite })
	if r.opt.Catalogue || lacking < 0 || !slices.ContainsFunc(r.devices, func(d device) bool { return d.priced }) {
		return nil
	}
	return errorf(r.place(r.devices[lacking].line, rolePrice),
		"the site has no price, but others do; without a catalogue it is a relay's whole price, so give every site one, which may be 0, or give --columns price=none")
}
