package planstats

import (
	"fmt"

	"github.com/relayplan/relayplan/model"
)

// Devices holds a plan's devices as its link rule sees them.
type Devices struct {
	Rule *model.LinkRule
	// Relays follows Plan.Relays, and Sensors Plan.Assignments.
	Relays, Sensors []model.End

	plan  *model.Plan
	index map[string]int32
	bases map[string]model.End
}

// NewDevices prepares a plan, whose resolved scenario is s, for several questions.
func NewDevices(p *model.Plan, s *model.Scenario) (*Devices, error) {
	rule, err := s.LinkRule()
	if err != nil {
		return nil, err
	}
	d := &Devices{
		Rule: rule, Relays: make([]model.End, len(p.Relays)), Sensors: make([]model.End, len(p.Assignments)),
		plan: p, index: indexRelays(p), bases: map[string]model.End{},
	}
	for i, relay := range p.Relays {
		d.Relays[i] = rule.Relay(relay)
	}
	for _, base := range rule.Bases() {
		d.bases[base.ID] = base
	}
	var sensors map[string]*model.Sensor
	for k, a := range p.Assignments {
		if k < len(s.Sensors) && s.Sensors[k].ID == a.Sensor {
			d.Sensors[k] = rule.Sensor(s.Sensors[k])
			continue
		}
		if sensors == nil {
			sensors = indexSensors(s)
		}
		if sensors[a.Sensor] == nil {
			return nil, fmt.Errorf("an assignment names the unknown sensor %q", a.Sensor)
		}
		d.Sensors[k] = rule.Sensor(*sensors[a.Sensor])
	}
	return d, nil
}

// RelayIndex finds an id in Plan.Relays.
func (d *Devices) RelayIndex(id string) (int, bool) {
	i, ok := d.index[id]
	return int(i), ok
}

// Receiver returns the end of the relay or base with an id.
func (d *Devices) Receiver(id string) (model.End, error) {
	if i, ok := d.index[id]; ok {
		return d.Relays[i], nil
	}
	if base, ok := d.bases[id]; ok {
		return base, nil
	}
	return model.End{}, fmt.Errorf("the plan names %q, which is not in the plan as a relay or a base", id)
}
