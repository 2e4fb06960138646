package gis

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/planstats"
	"github.com/relayplan/relayplan/model"
)

// An Extra is a property that the report shares with the other formats. Most need some option of a scenario.
type Extra[T any] struct {
	Field
	// Title heads it in the report.
	Title string
	// Value gives a value of the field's Type, or nil.
	Value func(T) any
}

type extras[T any] []Extra[T]

func (e *extras[T]) add(present bool, field Field, title string, value func(T) any) {
	if present {
		*e = append(*e, Extra[T]{field, title, value})
	}
}

// HardwareExtras lists the properties that come with the hardware, the sites and the lifetime of the relays of s.
func HardwareExtras(s *model.Scenario) []Extra[*Duty] {
	var e extras[*Duty]
	catalogue := len(s.RelayTypes) > 0
	draws := func(t model.RelayType) bool {
		return t.Radio == model.AdaptiveRadio || t.Battery > 0 && s.LifetimeDays > 0
	}
	// A column called "type" would be read back as telling relays from sensors.
	e.add(catalogue, Field{"hardware", Text}, "Type", func(d *Duty) any { return when(d.Type != "", d.Type) })
	e.add(catalogue, Field{"price", Real}, "Price", func(d *Duty) any { return when(d.Role != model.Existing, d.Hardware.Price) })
	e.add(catalogue || OwnRanges(s), Field{"range", Real}, "Range", func(d *Duty) any { return when(d.Hardware.Range > 0, d.Hardware.Range) })
	e.add(slices.ContainsFunc(s.Sites, func(site model.Site) bool { return site.ID != "" }),
		Field{"site", Text}, "Site", func(d *Duty) any { return when(d.Site != "", d.Site) })
	e.add(draws(model.RelayType{RelaySpec: s.Relay}) || slices.ContainsFunc(s.RelayTypes, draws),
		Field{"energy", Real}, "Energy", func(d *Duty) any { return when(draws(d.Hardware), d.Energy) })
	e.add(s.LifetimeDays > 0, Field{"days", Real}, "Days of life", func(d *Duty) any { return when(d.Days > 0, sixDigits(d.Days)) })
	return e
}

// NetworkExtras lists the properties of relays that follow those. New ones go last, since users count columns.
func NetworkExtras(s *model.Scenario) []Extra[*Duty] {
	var e extras[*Duty]
	for _, extra := range MountExtras(s) {
		e.add(true, extra.Field, extra.Title, func(d *Duty) any { return extra.Value(&d.Mount) })
	}
	e.add(SitesPriced(s), Field{"site_price", Real}, "Site price", func(d *Duty) any { return known(d.SitePrice) })
	e.add(OwnCapacities(s), Field{"capacity", Real}, "Capacity", func(d *Duty) any { return when(d.Hardware.Capacity > 0, d.Hardware.Capacity) })
	return e
}

// MountExtras lists what is said of both sensors and relays.
func MountExtras(s *model.Scenario) []Extra[*Mount] {
	var e extras[*Mount]
	e.add(true, Field{"hops", Integer}, "Hops", func(m *Mount) any { return when(m.Hops > 0, m.Hops) })
	e = append(e, heightExtras(s)...)
	e.add(Surveyed(s), Field{"bearing", Real}, "Bearing (°)", func(m *Mount) any { return known(m.Bearing) })
	for _, extra := range marginExtras(s) {
		e.add(Surveyed(s), extra.Field, extra.Title, func(m *Mount) any {
			if m.Weakest == nil {
				return nil
			}
			return extra.Value(m.Weakest)
		})
	}
	e.add(s.Survive > 0, Field{"fallback", Text}, "Fallback", func(m *Mount) any { return when(m.Fallback != "", m.Fallback) })
	return e
}

func heightExtras(s *model.Scenario) (e extras[*Mount]) {
	p := s.Propagation
	// A column called "ground_height" would be read back as an antenna's.
	e.add(p != nil && len(p.Terrain) > 0, Field{"ground_elevation", Real}, "Ground (m)", func(m *Mount) any { return known(math.Round(10*m.Ground) / 10) })
	e.add(p != nil, Field{"mast_height", Real}, "Mast (m)", func(m *Mount) any { return m.Mast })
	return e
}

func marginExtras(s *model.Scenario) (e extras[*planstats.Margin]) {
	measured := s.Measurements
	e.add(s.Propagation != nil || measured != nil && measured.MinRSSI != nil, Field{"margin", Real}, "Margin (dB)", func(m *planstats.Margin) any {
		return when(m.InDecibels(), Floor(m.Spare, 2))
	})
	e.add(s.Propagation == nil && (measured == nil || hasRanges(s)), Field{"range_margin", Real}, "Spare range", func(m *planstats.Margin) any {
		return when(m.Unit == planstats.ShareOfRange, Floor(m.Spare, 4))
	})
	e.add(measured != nil, Field{"pdr", Real}, "Delivery ratio", func(m *planstats.Margin) any { return deref(m.Reading.PDR) })
	return e
}

// Floor rounds down to some decimals, give or take the error of arithmetic, so that no margin is overstated.
func Floor(v float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Floor(v*scale+1e-6) / scale
}

func hasRanges(s *model.Scenario) bool {
	return s.Relay.Range > 0 || OwnRanges(s) ||
		slices.ContainsFunc(s.RelayTypes, func(t model.RelayType) bool { return t.Range > 0 }) ||
		slices.ContainsFunc(s.Sensors, func(sensor model.Sensor) bool { return sensor.Range > 0 })
}

// OwnRanges reports whether an existing relay has a range of its own.
func OwnRanges(s *model.Scenario) bool {
	return slices.ContainsFunc(s.Relays, func(r model.ExistingRelay) bool { return r.Range > 0 })
}

// OwnCapacities reports whether an existing relay's capacity differs from its type's.
func OwnCapacities(s *model.Scenario) bool {
	return slices.ContainsFunc(s.Relays, func(r model.ExistingRelay) bool {
		kind, _ := s.Type(r.Type)
		return s.SpecOf(r).Capacity != kind.Capacity
	})
}

// SitesPriced reports whether any site has a price.
func SitesPriced(s *model.Scenario) bool {
	return slices.ContainsFunc(s.Sites, func(site model.Site) bool { return site.Price > 0 })
}

func when[T any](present bool, value T) any {
	if !present {
		return nil
	}
	return value
}

func known(v float64) any { return when(!math.IsNaN(v), v) }

func deref(v *float64) any {
	if v == nil {
		return nil
	}
	return *v
}
