package model

import (
	"cmp"
	"slices"
)

// Routed reports whether traffic may take several hops from a relay to the base.
// If not, there is no second phase, and a plan has no links.
func (s *Scenario) Routed() bool {
	hops := func(r RelaySpec) bool { return r.Range > 0 || r.Radio == AdaptiveRadio }
	if hops(s.Relay) || slices.ContainsFunc(s.RelayTypes, func(t RelayType) bool { return hops(t.RelaySpec) }) {
		return true
	}
	if s.Base == nil && len(s.Bases) == 0 {
		return false
	}
	return s.needsNoRange() || len(s.Obstacles) > 0 || slices.ContainsFunc(s.Relays, func(r ExistingRelay) bool { return r.Range > 0 })
}

// AllBases lists Base, under the id BaseID, and then Bases.
func (s *Scenario) AllBases() []Base {
	if s.Base == nil {
		return slices.Clip(s.Bases)
	}
	return append([]Base{{ID: BaseID, At: *s.Base}}, s.Bases...)
}

// Priced reports whether plans are judged by their cost, and not by their number of relays.
func (s *Scenario) Priced() bool {
	return len(s.RelayTypes) > 0 || slices.ContainsFunc(s.Sites, func(site Site) bool { return site.Price > 0 })
}

// Worth is the sensor's weight.
func (s Sensor) Worth() float64 {
	if s.Weight == nil {
		return 1
	}
	return *s.Weight
}

// Type returns the catalogue's entry of a name. The empty name stands for Relay,
// at a price of one.
func (s *Scenario) Type(name string) (RelayType, bool) {
	for _, t := range s.RelayTypes {
		if t.Name == name {
			return t, true
		}
	}
	return RelayType{Price: 1, RelaySpec: s.Relay}, name == ""
}

// SpecOf returns the hardware of an existing relay of a resolved scenario: its type's, with its
// own figures. A battery still limits the capacity, at the power for the relay's own range.
func (s *Scenario) SpecOf(relay ExistingRelay) RelaySpec {
	kind, _ := s.Type(relay.Type)
	spec := kind.RelaySpec
	spec.Range = cmp.Or(relay.Range, spec.Range)
	spec.Capacity = cmp.Or(relay.Capacity, spec.Capacity)
	spec.Height = cmp.Or(relay.Height, spec.Height)
	if spec.Battery > 0 && spec.Radio != AdaptiveRadio && (relay.Range > 0 || relay.Capacity > 0) {
		spec.Capacity = tighter(spec.Capacity, s.energy(spec.Energy).RelayCapacity(s.relaySpare(spec), spec.Range))
	}
	return spec
}
