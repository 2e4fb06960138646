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
	c := &checker{plan: p, scenario: s, work: make([]float64, len(p.Relays)), serves: make([]int, len(p.Relays))}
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
	if c.faults != nil {
		return &CheckError{Faults: c.faults}
	}
	return nil
}

type checker struct {
	plan     *Plan
	scenario *Scenario
	relays   map[string]int // index in plan.Relays, by id
	existing int
	work     []float64 // traffic that starts or arrives at each relay
	serves   []int     // the sensors assigned to it
	types    []*RelayType
	energy   []float64 // what its links draw from an adaptive radio's battery
	total    float64   // all traffic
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
	c.relays = make(map[string]int, len(c.plan.Relays))
	for i, r := range c.plan.Relays {
		if _, used := c.relays[r.ID]; used || r.ID == BaseID || r.ID == "" {
			c.fault("relay id %q is empty, reserved or used twice", r.ID)
			continue
		}
		if err := c.scenario.validatePoint(r.At); err != nil {
			c.fault("relay %q: %v", r.ID, err)
		}
		c.relays[r.ID] = i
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

func (c *checker) checkAssignments() {
	sensors := make(map[string]int, len(c.scenario.Sensors))
	for i, s := range c.scenario.Sensors {
		sensors[s.ID] = i
	}
	c.sensorLives = map[string]float64{}
	times := make([]int, len(c.scenario.Sensors))
	for _, a := range c.plan.Assignments {
		i, ok := sensors[a.Sensor]
		if !ok {
			c.fault("an assignment names the unknown sensor %q", a.Sensor)
			continue
		}
		times[i]++
		sensor, to := &c.scenario.Sensors[i], c.scenario.Base
		if r, ok := c.relays[a.Relay]; ok {
			c.work[r] += sensor.Traffic
			c.serves[r]++
			to = &c.plan.Relays[r].At
		} else if a.Relay != BaseID || !c.scenario.DirectToBase {
			hint := ""
			if a.Relay == BaseID {
				hint = "; only direct_to_base lets it send to the base"
			}
			c.fault("sensor %q is assigned to the unknown relay %q%s", a.Sensor, a.Relay, hint)
			continue
		}
		d, ok := c.scenario.within(sensor.At, *to, sensor.Range)
		if !ok {
			c.fault("sensor %q cannot reach relay %q: the distance is %.10g, its range %.10g", a.Sensor, a.Relay, d, sensor.Range)
		}
		if c.scenario.LifetimeDays > 0 && sensor.Battery > 0 {
			c.sensorLives[sensor.ID] = sensor.Battery / (sensor.Traffic * c.scenario.energy(sensor.Energy).sendCost(d))
		}
	}
	for i, n := range times {
		if n != 1 {
			c.fault("sensor %q is assigned %d times, not once", c.scenario.Sensors[i].ID, n)
		}
	}
}

func (c *checker) checkWorkloads() {
	for i, r := range c.plan.Relays {
		if most := c.types[i].MaxSensors; most > 0 && c.serves[i] > most {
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

// checkClaims compares the roles, counts, bounds and status with the relays.
func (c *checker) checkClaims() {
	p := c.plan
	roles := map[Role]int{}
	for i, r := range p.Relays {
		roles[r.Role]++
		switch {
		case r.Role != Existing && r.Role != First && r.Role != Second:
			c.fault("relay %q has the unknown role %q", r.ID, r.Role)
		case r.Role == Second && c.serves[i] > 0:
			c.fault("relay %q has role %q but serves sensors", r.ID, r.Role)
		}
	}
	if added := len(p.Relays) - c.existing; p.Added != added {
		c.fault("added is %d, but %d relays are new", p.Added, added)
	}
	if roles[Existing] != c.existing {
		c.fault("%d relays have role %q, but %d come from the scenario", roles[Existing], Existing, c.existing)
	}
	if p.FirstPhase.Count != roles[First] || p.SecondPhase.Count != roles[Second] {
		c.fault("the phases count %d and %d relays, but the roles give %d and %d", p.FirstPhase.Count, p.SecondPhase.Count, roles[First], roles[Second])
	}
	c.checkBound("lower_bound", p.LowerBound, p.Added)
	c.checkBound("first_phase.lower_bound", p.FirstPhase.LowerBound, p.FirstPhase.Count)
	c.checkBound("second_phase.lower_bound", p.SecondPhase.LowerBound, p.SecondPhase.Count)
	c.checkBound("second_phase.shell_bound", p.SecondPhase.ShellBound, p.SecondPhase.Count)
	if len(c.scenario.RelayTypes) > 0 {
		c.checkCost()
		return
	}
	if p.Cost != 0 || p.CostBound != 0 {
		c.fault("the plan has a cost, but the scenario has no relay_types")
	}
	want := Feasible
	if p.LowerBound == p.Added {
		want = Optimal
	}
	if p.Status != want {
		c.fault("status is %q, but %d added relays and a lower bound of %d make it %q", p.Status, p.Added, p.LowerBound, want)
	}
}

func (c *checker) checkBound(name string, bound, count int) {
	if bound < 0 || bound > count {
		c.fault("%s is %d, outside 0 to the count %d", name, bound, count)
	}
}
