package model

import "math"

// Energy is a radio model: receiving one unit of traffic costs Beta, and
// sending it over distance d costs Alpha1 + Alpha2·d^Exponent.
// For a radio that sends at one power however far, Alpha2 and Exponent are both zero.
type Energy struct {
	Alpha1, Alpha2, Beta, Exponent float64
}

// steady reports whether sending costs the same over any distance.
func (e *Energy) steady() bool { return e != nil && e.Alpha2 == 0 && e.Exponent == 0 }

// sendCost is the energy to send one unit of traffic over distance d.
func (e Energy) sendCost(d float64) float64 {
	return e.Alpha1 + e.Alpha2*math.Pow(d, e.Exponent)
}

// SensorRange is the farthest that battery can send traffic. It reports false
// if the battery is too small to send it over any distance.
func (e Energy) SensorRange(battery, traffic float64) (float64, bool) {
	spare := battery/traffic - e.Alpha1
	if spare < -1e-12*e.Alpha1 {
		return 0, false
	}
	if e.steady() {
		return math.Inf(1), true
	}
	return math.Pow(max(spare, 0)/e.Alpha2, 1/e.Exponent), true
}

// RelayCapacity is the traffic that battery can receive and send on, when the
// radio always sends at the power for the given range.
func (e Energy) RelayCapacity(battery, reach float64) float64 {
	return battery / (e.sendCost(reach) + e.Beta)
}
