package gis

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/planstats"
	"github.com/relayplan/relayplan/model"
)

// Network is a plan with the figures that every format derives from it.
type Network struct {
	*planstats.Devices
	Routes  *planstats.Routes
	Margins *planstats.Margins
	// Duties follows Plan.Relays.
	Duties []Duty

	plan *model.Plan
}

// Mount says how a device is set up and how well it is connected.
type Mount struct {
	// Hops is the length of its longest route, or zero for a base or a sensor that is left out.
	Hops int
	// Ground is the altitude under it and Mast its antenna's height. Bearing points to its next hop:
	// of several, the one that takes the most. Ground and Bearing are NaN where there is none.
	Ground, Mast, Bearing float64
	// Weakest is that of its own hops with the least to spare, if it has any.
	Weakest  *planstats.Margin
	Fallback string
}

// NewNetwork measures a plan whose resolved scenario is s.
func NewNetwork(p *model.Plan, s *model.Scenario) (*Network, error) {
	devices, err := planstats.NewDevices(p, s)
	if err != nil {
		return nil, err
	}
	margins, err := devices.Margins()
	if err != nil {
		return nil, err
	}
	n := &Network{Devices: devices, Routes: devices.Routes(), Margins: margins, Duties: dutiesOf(p, s), plan: p}
	for i, end := range n.Relays {
		mount := n.MountAt(end)
		mount.Hops = n.Routes.RelayDepths[i]
		mount.Fallback = p.Relays[i].Fallback
		n.Duties[i].Mount = mount
	}
	most := make([]float64, len(p.Relays))
	for k, l := range p.Links {
		i, _ := n.RelayIndex(l.From)
		mount := &n.Duties[i].Mount
		if mount.Weakest == nil || l.Flow > most[i] {
			most[i] = l.Flow
			mount.Bearing = n.bearing(n.Relays[i], l.To)
		}
		if mount.Weakest == nil || margins.Links[k].Weaker(*mount.Weakest) {
			mount.Weakest = &margins.Links[k]
		}
	}
	return n, nil
}

// MountAt describes a device that sends to nobody.
func (n *Network) MountAt(end model.End) Mount {
	mount := Mount{Ground: math.NaN(), Mast: end.Height, Bearing: math.NaN()}
	if t := n.Rule.Terrain(); t != nil {
		if altitude, known := t.GroundAt(geom.Point(end.At)); known {
			mount.Ground = altitude
		}
	}
	return mount
}

// SensorMount describes the sensor of one of Plan.Assignments.
func (n *Network) SensorMount(k int) Mount {
	a := n.plan.Assignments[k]
	mount := n.MountAt(n.Sensors[k])
	mount.Hops = n.Routes.SensorDepths[k]
	mount.Bearing = n.bearing(n.Sensors[k], a.Relay)
	mount.Weakest = &n.Margins.Assignments[k]
	mount.Fallback = a.Fallback
	return mount
}

// bearing is in whole degrees, clockwise from true north or from the y axis.
func (n *Network) bearing(from model.End, receiver string) float64 {
	if !Surveyed(n.plan.Scenario) {
		return math.NaN()
	}
	to, err := n.Receiver(receiver)
	if err != nil || to.At == from.At {
		return math.NaN()
	}
	const radian = math.Pi / 180
	east, north := to.At.X-from.At.X, to.At.Y-from.At.Y
	if n.plan.Scenario.Geographic {
		sinFrom, cosFrom := math.Sincos(from.At.Y * radian)
		sinTo, cosTo := math.Sincos(to.At.Y * radian)
		sinTurn, cosTurn := math.Sincos(east * radian)
		east = sinTurn * cosTo
		north = cosFrom*sinTo - sinFrom*cosTo*cosTurn
	}
	return math.Mod(math.Round(math.Atan2(east, north)/radian)+360, 360)
}

// Surveyed reports whether path loss or measurements decide who links.
func Surveyed(s *model.Scenario) bool { return s.Propagation != nil || s.Measurements != nil }
