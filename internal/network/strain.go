package network

import (
	"cmp"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/model"
)

// SensorStrain is the share that a sensor of the problem uses of what idling leaves of its battery,
// if it sends to a point. It is zero for a sensor without a battery.
func (f *Frame) SensorStrain(s int, to geom.Point) float64 {
	sensor := &f.Scenario.Sensors[f.Sensors[s]]
	if sensor.Battery == 0 {
		return 0
	}
	sending := *cmp.Or(sensor.Energy, f.Scenario.Energy)
	sending.Beta = 0
	spare := sensor.Battery - f.Scenario.IdleEnergy(sensor.IdleMilliamps, sensor.Charge)
	return sensor.Traffic / sending.RelayCapacity(spare, f.Scenario.Distance(sensor.At, f.FromPlane(to)))
}

// Idles reports whether any device draws a current whatever its traffic.
func (f *Frame) Idles() bool {
	return slices.ContainsFunc(f.kinds, func(t model.RelayType) bool { return t.IdleMilliamps > 0 }) ||
		slices.ContainsFunc(f.Scenario.Sensors, func(s model.Sensor) bool { return s.IdleMilliamps > 0 })
}

// DiesSooner reports whether idling makes the first battery of a run out before that of b. Without
// idling, strains alone tell, and it reports false.
func (f *Frame) DiesSooner(a, b *Layout) bool {
	if a == b || !f.Idles() {
		return false
	}
	x, _ := f.Plan("", a, Proof{})
	y, _ := f.Plan("", b, Proof{})
	return x != nil && y != nil && x.Lifetime != nil && y.Lifetime != nil && x.Lifetime.Days < y.Lifetime.Days*(1-1e-7)
}
