package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// Check verifies a plan against its own scenario, sharing no logic with the
// planners. It returns nil, a *CheckError that names each broken rule, or an
// *InputError if the scenario is malformed. It checks that the bounds agree with
// the counts, but cannot check their proofs.
//
// A link may be longer than its range by a relative 1e-9 (1e-6 on the
// ellipsoid), a flow may be off by 1e-6 of the capacity, and a battery
// may be overdrawn by 1e-6 of itself.
func Check(p *Plan) error {
	if p.Scenario == nil {
		return inputErrorf("scenario", "missing")
	}
	s, err := p.Scenario.Resolve()
	if infeasible := (*InfeasibleError)(nil); errors.As(err, &infeasible) {
		return &CheckError{Faults: infeasible.Reasons}
	} else if err != nil {
		return err
	}
	rule, err := s.LinkRule()
	if err != nil {
		return err
	}
	c := &checker{plan: p, scenario: s, rule: rule, work: make([]float64, len(p.Relays)), serves: make([]int32, len(p.Relays))}
	c.checkRelays()
	c.checkTypes()
	c.checkGround()
	c.checkAssignments()
	for _, w := range c.work {
		c.total += w
	}
	c.checkLinks()
	c.checkWorkloads()
	c.checkEnergy()
	c.checkClaims()
	c.checkSurvival()
	if c.faults != nil {
		return &CheckError{Faults: c.faults}
	}
	return nil
}

type checker struct {
	plan      *Plan
	scenario  *Scenario
	rule      *LinkRule
	relays    map[string]int32 // index in plan.Relays, by id
	sensors   map[string]int32 // index in scenario.Sensors, by id
	found     int32            // the last that relayIndex returned
	bases     map[string]End
	existing  int
	work      []float64 // traffic that starts or arrives at each relay
	serves    []int32   // the sensors assigned to it
	types     []*RelayType
	energy    []float64 // what its links draw from an adaptive radio's battery
	total     float64   // all traffic
	served    float64   // the weight of the assigned sensors
	sitesCost float64
	// sensorLives has the multiple of the required lifetime that each sensor's battery lasts.
	sensorLives map[string]float64
	faults      []string
}

func (c *checker) fault(format string, args ...any) {
	c.faults = append(c.faults, fmt.Sprintf(format, args...))
}

// InRange reports whether Check accepts a hop from p to q for a range.
func (s *Scenario) InRange(p, q Point, reach float64) bool {
	_, ok := s.within(p, q, reach)
	return ok
}

// within reports the distance from p to q, and whether it is in range.
func (s *Scenario) within(p, q Point, reach float64) (float64, bool) {
	d := s.Distance(p, q)
	if s.Geographic {
		return d, d <= reach*(1+1e-6)+1e-6
	}
	size := max(math.Abs(p.X), math.Abs(p.Y))
	return d, d <= reach*(1+1e-9)+4*(math.Nextafter(size, math.Inf(1))-size)
}

func (c *checker) checkRelays() {
	c.bases = map[string]End{}
	for _, base := range c.rule.Bases() {
		c.bases[base.ID] = base
	}
	c.relays = make(map[string]int32, len(c.plan.Relays))
	for i, r := range c.plan.Relays {
		_, reserved := c.bases[r.ID]
		if _, used := c.relays[r.ID]; used || reserved || r.ID == BaseID || r.ID == "" {
			c.fault("relay id %q is empty, reserved or used twice", r.ID)
			continue
		}
		if err := c.scenario.validatePoint(r.At); err != nil {
			c.fault("relay %q: %v", r.ID, err)
		}
		c.relays[r.ID] = int32(i)
	}
	for _, given := range c.scenario.Relays {
		i, ok := c.relays[given.ID]
		if !ok {
			c.fault("existing relay %q is missing", given.ID)
			continue
		}
		c.existing++
		c.work[i] = given.Load
		if d, ok := c.scenario.within(given.At, c.plan.Relays[i].At, 0); !ok {
			c.fault("existing relay %q has moved by %g", given.ID, d)
		}
		if role := c.plan.Relays[i].Role; role != Existing {
			c.fault("existing relay %q has role %q", given.ID, role)
		}
		if name := c.plan.Relays[i].Type; name != given.Type {
			c.fault("existing relay %q has type %q, not %q", given.ID, name, given.Type)
		}
	}
}

// relayIndex finds a relay by its id. Links mostly follow the order of the relays, so it first
// looks beside the last one found, which is far quicker than a map of a million.
func (c *checker) relayIndex(id string) (int32, bool) {
	relays := c.plan.Relays
	for i := max(0, c.found-2); i <= c.found+2 && int(i) < len(relays) && len(c.relays) == len(relays); i++ {
		if relays[i].ID == id {
			c.found = i
			return i, true
		}
	}
	i, ok := c.relays[id]
	c.found = i
	return i, ok
}

// receiver returns the node and the end of the relay or base with an id. Every base is
// the node after the last relay.
func (c *checker) receiver(id string) (node int, end End, known bool) {
	if i, ok := c.relayIndex(id); ok {
		return int(i), c.rule.Relay(c.plan.Relays[i]), true
	}
	end, known = c.bases[id]
	return len(c.plan.Relays), end, known
}

func (c *checker) checkWorkloads() {
	for i, r := range c.plan.Relays {
		if most := c.types[i].MaxSensors; most > 0 && int(c.serves[i]) > most {
			c.fault("relay %q serves %d sensors, over its limit of %d", r.ID, c.serves[i], most)
		}
		if capacity := c.types[i].Capacity; capacity > 0 && c.work[i] > capacity && !c.same(i, c.work[i], capacity) {
			c.fault("relay %q carries %.10g, over its capacity %.10g", r.ID, c.work[i], capacity)
		}
		if !c.same(i, r.Workload, c.work[i]) {
			c.fault("relay %q reports a workload of %.10g but carries %.10g", r.ID, r.Workload, c.work[i])
		}
	}
}

// same reports whether two amounts of traffic at a relay agree. NaN agrees with nothing.
func (c *checker) same(relay int, a, b float64) bool {
	if c.types[relay].Radio == AdaptiveRadio {
		return math.Abs(a-b) <= 1e-6*c.work[relay]+1e-12*c.total
	}
	return math.Abs(a-b) <= 1e-6*cmp.Or(c.types[relay].Capacity, c.total)
}
