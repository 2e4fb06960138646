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

// wantedRoles lists the roles, beside id and position, that the options give a use.
// Rates and batteries come first, since "traffic (bytes/h)" also names traffic.
func (l *layout) wantedRoles() ([]role, error) {
	if l.opt.Sites {
		return []role{roleLimit}, nil
	}
	if l.has(roleLimit) {
		return nil, errorf("--columns", "only sites have a limit")
	}
	var wanted []role
	if l.opt.LifetimeDays > 0 {
		wanted = append(wanted, roleRate)
	}
	if l.has(roleBattery) || l.opt.Energy != nil && l.candidates(roleBattery, nil) != nil {
		wanted = append(wanted, roleBattery, roleVolts)
	}
	return append(wanted, roleRange, roleTraffic, roleKind, roleLoad), nil
}

// warnUnread names the columns that one more flag would put to use.
func (l *layout) warnUnread() {
	if l.opt.Sites {
		return
	}
	for _, i := range l.candidates(roleRate, nil) {
		l.warnf("column %s was not read, as rates need --lifetime", l.columnName(i))
	}
	for _, i := range l.candidates(roleBattery, nil) {
		l.warnf("column %s was not read, as batteries need --energy", l.columnName(i))
	}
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
	if c.MilliampHours, err = r.amount(row, roleBattery, 0); err != nil {
		return c, err
	}
	if c.Volts, err = r.amount(row, roleVolts, r.opt.SensorBattery.Volts); err == nil && c.MilliampHours*c.Volts == 0 {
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

// sites returns a scenario that holds the rows as sites.
func (r *reader) sites() (*model.Scenario, error) {
	s := &model.Scenario{Geographic: r.frame == geographic}
	for i, d := range r.devices {
		s.Sites = append(s.Sites, model.Site{ID: d.name("site", i), At: d.at, Limit: d.limit})
	}
	if s.Sites = slices.DeleteFunc(s.Sites, func(site model.Site) bool { return site.Limit == closedSite }); len(s.Sites) == 0 {
		return nil, errorf("", "every site has a limit of 0; an empty cell means no limit")
	}
	return s, nil
}
