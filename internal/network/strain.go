package network

import (
	"cmp"

	"github.com/relayplan/relayplan/internal/geom"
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
