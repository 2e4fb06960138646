package gis

import (
	"slices"

	"github.com/relayplan/relayplan/model"
)

// Duty is a relay with its hardware, and how much of that it uses.
type Duty struct {
	*model.Relay
	Hardware model.RelayType
	// Limited says that it has a capacity or a battery.
	Limited bool
	// Days is how long it lasts, or zero without a lifetime or if it never runs out.
	Days float64
}

// DutyOf describes a relay of a plan whose resolved scenario is s.
func DutyOf(s *model.Scenario, r *model.Relay) Duty {
	d := Duty{Relay: r}
	d.Hardware, _ = s.Type(r.Type)
	d.Limited = d.Hardware.Capacity > 0 || d.Hardware.Battery > 0
	if share := d.Share(1); share > 0 {
		d.Days = s.LifetimeDays / share
	}
	return d
}

// Share is how many parts in whole it uses of its capacity or battery, whichever runs out first.
func (d Duty) Share(whole float64) (share float64) {
	if d.Hardware.Capacity > 0 {
		share = whole * d.Workload / d.Hardware.Capacity
	}
	// The battery of a fixed radio is part of its capacity.
	if d.Hardware.Radio == model.AdaptiveRadio && d.Hardware.Battery > 0 {
		share = max(share, whole*d.Energy/d.Hardware.Battery)
	}
	return share
}

// An Extra is a property that relays have only under some option of a scenario.
type Extra struct {
	Field
	// Title heads it in the report.
	Title string
	// Value gives a value of the field's Type, or nil.
	Value func(Duty) any
}

// Extras lists the properties that the options of s add, for every format.
func Extras(s *model.Scenario) (extras []Extra) {
	add := func(present bool, field Field, title string, value func(Duty) any) {
		if present {
			extras = append(extras, Extra{field, title, value})
		}
	}
	catalogue := len(s.RelayTypes) > 0
	draws := func(t model.RelayType) bool {
		return t.Radio == model.AdaptiveRadio || t.Battery > 0 && s.LifetimeDays > 0
	}
	// A column called "type" would be read back as telling relays from sensors.
	add(catalogue, Field{"hardware", Text}, "Type", func(d Duty) any { return when(d.Type != "", d.Type) })
	add(catalogue, Field{"price", Real}, "Price", func(d Duty) any { return when(d.Role != model.Existing, d.Hardware.Price) })
	add(catalogue, Field{"range", Real}, "Range", func(d Duty) any { return when(d.Hardware.Range > 0, d.Hardware.Range) })
	add(slices.ContainsFunc(s.Sites, func(site model.Site) bool { return site.ID != "" }),
		Field{"site", Text}, "Site", func(d Duty) any { return when(d.Site != "", d.Site) })
	add(draws(model.RelayType{RelaySpec: s.Relay}) || slices.ContainsFunc(s.RelayTypes, draws),
		Field{"energy", Real}, "Energy", func(d Duty) any { return when(draws(d.Hardware), d.Energy) })
	add(s.LifetimeDays > 0, Field{"days", Real}, "Days of life", func(d Duty) any { return when(d.Days > 0, sixDigits(d.Days)) })
	return extras
}

func when(present bool, value any) any {
	if !present {
		return nil
	}
	return value
}
