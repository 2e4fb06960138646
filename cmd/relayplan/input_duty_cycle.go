package main

import (
	"cmp"
	"math"

	"github.com/relayplan/relayplan/model"
)

// packetsAnHour is what the duty cycle lets a relay send.
func (in *inputFlags) packetsAnHour() float64 {
	_, seconds := in.currents.packet(in.radio.preset)
	return 3600 * *in.currents.dutyCycle / seconds
}

// applyDutyCycle lowers every relay's capacity to what the duty cycle allows: in bits over the
// lifetime if there is one, and else in packets an hour.
func (in *inputFlags) applyDutyCycle(s *model.Scenario) {
	if in.currents.dutyCycle == nil {
		return
	}
	capacity := in.packetsAnHour()
	if s.LifetimeDays > 0 {
		bytes, _ := in.currents.packet(in.radio.preset)
		capacity *= 8 * bytes * 24 * s.LifetimeDays
	} else if capacity >= 1 {
		capacity = math.Floor(capacity * (1 + 1e-12))
	}
	specs := relaySpecs(s)
	if len(s.RelayTypes) > 0 && !hasUntyped(s) {
		specs = specs[1:]
	}
	for _, r := range specs {
		r.Capacity = min(capacity, cmp.Or(r.Capacity, capacity))
	}
	for i := range s.Relays {
		s.Relays[i].Capacity = min(capacity, s.Relays[i].Capacity)
	}
}
