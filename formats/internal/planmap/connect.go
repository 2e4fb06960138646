package planmap

import (
	"fmt"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/model"
)

// A Receiver is an index into Relays, Nobody, or below that a base.
type Receiver int

// Nobody is the Receiver of a sensor that is left out, and the fallback of a device that has none.
const Nobody Receiver = -1

// ToBase is the Receiver for an index into Bases.
func ToBase(b int) Receiver { return Receiver(-2 - b) }

// Base returns the index into Bases, if r is a base.
func (r Receiver) Base() (int, bool) { return int(-2 - r), r < Nobody }

// At is where a receiver other than Nobody stands.
func (m *Map) At(r Receiver) geom.Point {
	if b, ok := r.Base(); ok {
		return m.Bases[b].At
	}
	return m.Relays[r].At
}

// EndOf is the antenna of a receiver other than Nobody.
func (m *Map) EndOf(r Receiver) model.End {
	if b, ok := r.Base(); ok {
		return m.Rule.Bases()[b]
	}
	return m.Devices.Relays[r]
}

// Name is what a receiver is called in a table.
func (m *Map) Name(r Receiver) string {
	b, isBase := r.Base()
	switch {
	case r == Nobody:
		return ""
	case !isBase:
		return Visible(m.Plan.Relays[r].ID)
	case len(m.Bases) == 1 && m.Bases[b].ID == model.BaseID:
		return "base station"
	}
	return Visible(m.Bases[b].ID)
}

// connect turns the ids of assignments and links into indices.
func (m *Map) connect() error {
	p := m.Plan
	receivers := make(map[string]Receiver, len(m.Relays)+len(m.Bases))
	for b, base := range m.Bases {
		receivers[base.ID] = ToBase(b)
	}
	for i, r := range p.Relays {
		receivers[r.ID] = Receiver(i)
	}
	find := func(id string) Receiver {
		if r, ok := receivers[id]; ok {
			return r
		}
		return Nobody
	}
	for i, r := range p.Relays {
		m.Relays[i].Backup = find(r.Fallback)
	}
	assigned := make(map[string]int, len(m.Sensors))
	for k, a := range p.Assignments {
		assigned[a.Sensor] = k
	}
	for i, s := range p.Scenario.Sensors {
		k, ok := assigned[s.ID]
		if !ok && p.Scenario.Budget > 0 {
			m.Sensors[i] = Sensor{To: Nobody, Backup: Nobody, Assignment: -1}
			continue
		}
		if !ok || find(p.Assignments[k].Relay) == Nobody {
			return fmt.Errorf("sensor %q is assigned to no relay of the plan", s.ID)
		}
		to := find(p.Assignments[k].Relay)
		m.Sensors[i] = Sensor{To: to, Backup: find(p.Assignments[k].Fallback), Assignment: k}
		if to >= 0 {
			m.Relays[to].Served++
		}
	}
	for _, l := range p.Links {
		from, to := find(l.From), find(l.To)
		if from < 0 || to == Nobody {
			return fmt.Errorf("the link from %q to %q names a device that is not in the plan", l.From, l.To)
		}
		m.Links = append(m.Links, Link{int(from), to, l.Flow})
		m.MaxFlow = max(m.MaxFlow, l.Flow)
	}
	return nil
}

// Unserved counts the sensors that are left out.
func (m *Map) Unserved() int { return len(m.Sensors) - len(m.Plan.Assignments) }
