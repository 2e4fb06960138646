package sheet

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/model"
)

// closedSite is the limit of a site where no relay may stand.
const closedSite = -1

// wantedAmounts lists the quantities that the options give a use. Rates and
// batteries come first, since "traffic (bytes/h)" also names traffic.
func (l *layout) wantedAmounts() ([]role, error) {
	table := ofDevices
	if l.opt.Sites {
		table = ofSites
	} else if l.has(roleLimit) {
		return nil, errorf("--columns", "only sites have a limit")
	} else if l.has(rolePrice) {
		return nil, errorf("--columns", "only sites have a price")
	}
	if l.opt.Sites && l.has(roleWeight) {
		return nil, errorf("--columns", "only sensors have a weight")
	}
	var wanted []role
	if l.opt.LifetimeDays > 0 {
		wanted = append(wanted, roleRate)
	}
	if l.has(roleBattery) || (l.opt.Energy != nil || l.opt.Batteries) && l.candidates(roleBattery, nil) != nil {
		wanted = append(wanted, roleBattery, roleVolts)
	}
	if !l.opt.Sites {
		wanted = append(wanted, roleRange)
	}
	wanted = append(wanted, roleTraffic, roleLoad, roleLimit)
	return slices.DeleteFunc(wanted, func(r role) bool { return roles[r].amountIn&table == 0 }), nil
}

// amountOrRate reads a traffic or a load, or else the rate that stands for it.
func (r *reader) amountOrRate(row Row, ro role) (amount, rate float64, err error) {
	if isAbsent(row.at(r.column[roleRate])) {
		amount, err = r.amount(row, ro, 0)
		return amount, 0, err
	}
	r.remarkUnused(row, ro, "the "+ro.String()+" was ignored, as the row has a rate")
	rate, err = r.amount(row, roleRate, 0)
	return 0, rate, err
}

func (r *reader) sensorTraffic(row Row) (amount, rate float64, err error) {
	switch {
	case !isAbsent(row.at(r.column[roleTraffic])) || !isAbsent(row.at(r.column[roleRate])):
		return r.amountOrRate(row, roleTraffic)
	case r.opt.BytesPerHour > 0:
		return 0, r.opt.BytesPerHour, nil
	case r.has(roleRate) && r.opt.Traffic == nil:
		return 0, 0, errorf(r.place(row.Line, roleRate), "the sensor has no rate; fill it in, or give --rate for sensors without one")
	}
	return r.defaultTraffic(), 0, nil
}

func (r *reader) sensorBattery(row Row) (c model.Charge, err error) {
	if isAbsent(row.at(r.column[roleBattery])) {
		return r.opt.SensorBattery, nil
	}
	c.MilliampHours, err = r.amount(row, roleBattery, 0)
	if err != nil {
		return c, err
	}
	c.Volts, err = r.amount(row, roleVolts, r.opt.SensorBattery.Volts)
	if err == nil && c.MilliampHours*c.Volts == 0 {
		err = errorf(r.place(row.Line, roleBattery), "a battery needs mAh and volts above zero; the volts come from a column of that name, or else from --sensor-battery")
	}
	return c, err
}

func (r *reader) siteLimit(row Row) (int, error) {
	text := row.at(r.column[roleLimit])
	if isAbsent(text) || strings.EqualFold(text, "unlimited") {
		return 0, nil
	}
	v, err := r.amount(row, roleLimit, 0)
	switch {
	case err != nil:
		return 0, err
	case v != math.Trunc(v) || v > math.MaxInt32:
		return 0, r.cellError(row, roleLimit, text, errors.New("is not a whole number of relays"))
	case v == 0:
		r.remark(row.Line, "the limit is 0, so the site was left out; an empty cell means no limit")
		return closedSite, nil
	}
	return int(v), nil
}

// sites returns a scenario that holds the rows as sites, and the relays that stand on them.
func (r *reader) sites() (*model.Scenario, error) {
	s := &model.Scenario{Geographic: r.frame == geographic}
	// If every row just says "relay", that is what the sites are for.
	forRelays := !slices.ContainsFunc(r.devices, func(d device) bool { return d.stands != maybeRelay })
	if forRelays {
		r.warnf(`column %s calls every site a relay, which was taken to mean a place for one; write "existing" where one stands`, r.columnName(r.column[roleKind]))
	}
	for i, d := range r.devices {
		id := d.name("site", i)
		if d.limit != closedSite {
			s.Sites = append(s.Sites, model.Site{ID: id, At: d.at, Limit: d.limit, Price: d.price, Height: d.height})
		}
		if d.stands != nothing && !forRelays {
			s.Relays = append(s.Relays, model.ExistingRelay{ID: id, At: d.at, Range: d.reach, Capacity: d.capacity, Height: d.height})
			r.remark(d.line, "read as an existing relay, beside which more may be added; --columns role=none ignores the column")
		}
	}
	if len(s.Sites) == 0 {
		return nil, errorf("", "every site has a limit of 0; an empty cell means no limit")
	}
	return s, r.checkPrices()
}
