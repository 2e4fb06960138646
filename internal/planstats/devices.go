package planstats

import (
	"fmt"

	"github.com/relayplan/relayplan/model"
)

// devices holds a plan's devices as its link rule sees them.
type devices struct {
	rule *model.LinkRule
	// relays follows Plan.Relays, and sensors Plan.Assignments.
	relays, sensors []model.End
	index           map[string]int32
	bases           map[string]model.End
}

func newDevices(p *model.Plan) (*devices, error) {
	s, err := p.Scenario.Resolve()
	if err != nil {
		return nil, err
	}
	rule, err := s.LinkRule()
	if err != nil {
		return nil, err
	}
	d := &devices{rule: rule, relays: make([]model.End, len(p.Relays)), sensors: make([]model.End, len(p.Assignments)), index: indexRelays(p), bases: map[string]model.End{}}
	for i, relay := range p.Relays {
		d.relays[i] = rule.Relay(relay)
	}
	for _, base := range rule.Bases() {
		d.bases[base.ID] = base
	}
	sensors := indexSensors(s)
	for k, a := range p.Assignments {
		if sensors[a.Sensor] == nil {
			return nil, fmt.Errorf("an assignment names the unknown sensor %q", a.Sensor)
		}
		d.sensors[k] = rule.Sensor(*sensors[a.Sensor])
	}
	return d, nil
}

// receiver returns the end of the relay or base with an id.
func (d *devices) receiver(id string) (model.End, error) {
	if i, ok := d.index[id]; ok {
		return d.relays[i], nil
	}
	if base, ok := d.bases[id]; ok {
		return base, nil
	}
	return model.End{}, fmt.Errorf("the plan names the unknown relay %q", id)
}
