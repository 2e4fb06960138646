package network

import (
	"cmp"
	"math"
	"sync"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/model"
)

// labelled reports whether it takes more than positions and ranges to say who links.
func (f *Frame) labelled() bool {
	s := f.Scenario
	return s.Propagation != nil || s.Measurements != nil || len(s.Obstacles) > 0
}

// across is a range that reaches from any given point to any other.
func (f *Frame) across() float64 {
	reach := 0.0
	for _, at := range givenPoints(f.Scenario) {
		reach = max(reach, 2.001*f.ToPlane(model.Point(at)).Norm())
	}
	return cmp.Or(reach, 1)
}

// addSensors lists the sensors that need a relay and can have one.
func (f *Frame) addSensors(shrink float64) {
	s, p := f.Scenario, f.Problem
	unservable := map[int]bool{}
	if s.Budget > 0 {
		for i := range f.Rule.Unservable() {
			unservable[i] = true
		}
	}
	across := sync.OnceValue(f.across)
	p.Sensors = make([]Sensor, 0, len(s.Sensors))
	for i, sensor := range s.Sensors {
		end := f.Rule.Sensor(sensor)
		if _, direct := f.Rule.Home(end); direct || unservable[i] {
			continue
		}
		disc := geom.Disc{Centre: f.ToPlane(sensor.At), Radius: end.Range * shrink}
		if math.IsInf(end.Range, 1) {
			disc.Radius = across()
		}
		f.Sensors = append(f.Sensors, i)
		p.Sensors = append(p.Sensors, Sensor{Disc: disc, Traffic: sensor.Traffic})
		if f.labelled() {
			p.SensorLabels = append(p.SensorLabels, Label{ID: end.ID, Height: end.Height})
		}
	}
}

func (f *Frame) addFixed() {
	s, p := f.Scenario, f.Problem
	p.Fixed = make([]Fixed, len(s.Relays))
	for i, relay := range s.Relays {
		p.Fixed[i] = Fixed{At: f.ToPlane(relay.At), Load: relay.Load}
		if f.labelled() {
			end := f.Rule.Relay(model.Relay{ID: relay.ID, At: relay.At, Role: model.Existing, Type: relay.Type})
			p.Fixed[i].Label = Label{ID: end.ID, Height: end.Height}
		}
	}
}

// addBases lists the bases, unless the origin says all that there is to say of them.
func (f *Frame) addBases() {
	bases := f.Rule.Bases()
	if !f.Scenario.Routed() || len(bases) == 1 && !f.labelled() {
		return
	}
	for _, base := range bases {
		f.Problem.Bases = append(f.Problem.Bases, links.Antenna{At: f.ToPlane(base.At), Height: base.Height, ID: base.ID})
	}
}

func (f *Frame) addRequirements() {
	s, p := f.Scenario, f.Problem
	// Without routes every sensor is two hops out, and a limit of one has left the problem no sensors.
	if s.Routed() {
		p.MaxHops = s.MaxHops
	}
	p.Survive = s.Survive > 0
	p.Budget = s.Budget
	if s.Budget > 0 {
		p.Weights = make([]float64, len(f.Sensors))
		for k, i := range f.Sensors {
			p.Weights[k] = s.Sensors[i].Worth()
		}
	}
}
