package model

import (
	"fmt"
	"iter"
	"slices"
)

// Unservable yields the index of each sensor that no plan can serve, wherever its relays
// stand, with the reason. A sensor may have several.
func (r *LinkRule) Unservable() iter.Seq2[int, string] {
	s := r.scenario
	return func(yield func(int, string) bool) {
		capacity := s.greatestCapacity()
		for i := range s.Sensors {
			sensor := &s.Sensors[i]
			for _, reason := range [...]string{r.tooHeavy(sensor, capacity), s.flatBattery(sensor), r.tooManyHops(sensor)} {
				if reason != "" && !yield(i, reason) {
					return
				}
			}
		}
	}
}

func (r *LinkRule) sendsDirect(sensor Sensor) bool {
	_, ok := r.Home(r.Sensor(sensor))
	return ok
}

// greatestCapacity is the most that any relay, added or existing, can send.
func (s *Scenario) greatestCapacity() (most float64) {
	if len(s.RelayTypes) == 0 {
		most = s.mostCarried(s.Relay)
	}
	for _, t := range s.RelayTypes {
		most = max(most, s.mostCarried(t.RelaySpec))
	}
	for _, relay := range s.Relays {
		most = max(most, s.mostCarried(s.SpecOf(relay)))
	}
	return most
}

func (r *LinkRule) tooHeavy(sensor *Sensor, capacity float64) string {
	if !over(sensor.Traffic, capacity) || r.sendsDirect(*sensor) {
		return ""
	}
	reason := fmt.Sprintf("sensor %q: its traffic %.12g is over the relay capacity %.12g", sensor.ID, sensor.Traffic, capacity)
	idles := func(t RelayType) bool { return t.IdleMilliamps > 0 }
	if r.scenario.Relay.IdleMilliamps > 0 || slices.ContainsFunc(r.scenario.RelayTypes, idles) {
		return reason + ", in bits, once idling has had its share of the battery"
	}
	if days := r.scenario.LifetimeDays; sensor.BytesPerHour > 0 {
		reason += fmt.Sprintf(", in bits: it would drain a relay in %.6g of the %g days", capacity/sensor.Traffic*days, days)
	}
	return reason
}

func (s *Scenario) flatBattery(sensor *Sensor) string {
	if cause := s.drainedByIdling(sensor.IdleMilliamps, sensor.Charge); cause != "" {
		return fmt.Sprintf("sensor %q: its battery is too small: %s", sensor.ID, cause)
	}
	if sensor.Battery == 0 || sensor.Traffic == 0 {
		return ""
	}
	energy := s.energy(sensor.Energy)
	if _, ok := energy.SensorRange(s.sensorSpare(sensor), sensor.Traffic); ok {
		return ""
	}
	if idle := s.IdleEnergy(sensor.IdleMilliamps, sensor.Charge); idle > 0 {
		return fmt.Sprintf("sensor %q: its battery of %.6g J is too small: idling takes %.6g, and sending its traffic at least %.6g", sensor.ID, sensor.Battery, idle, sensor.Traffic*energy.Alpha1)
	}
	return fmt.Sprintf("sensor %q: its battery %g is too small: sending its traffic takes at least %g", sensor.ID, sensor.Battery, sensor.Traffic*energy.Alpha1)
}

func (r *LinkRule) tooManyHops(sensor *Sensor) string {
	if r.scenario.MaxHops != 1 || r.sendsDirect(*sensor) {
		return ""
	}
	return fmt.Sprintf("sensor %q: it does not send straight to a base, and a route through a relay has 2 hops or more, over max_hops 1", sensor.ID)
}
