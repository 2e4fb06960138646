package model

import (
	"cmp"
	"math"
)

// checkTypes finds each relay's hardware.
func (c *checker) checkTypes() {
	s := c.scenario
	known := map[string]*RelayType{"": {Price: 1, RelaySpec: s.Relay}}
	for i, t := range s.RelayTypes {
		known[t.Name] = &s.RelayTypes[i]
	}
	c.types, c.energy = make([]*RelayType, len(c.plan.Relays)), make([]float64, len(c.plan.Relays))
	for i, r := range c.plan.Relays {
		c.types[i] = cmp.Or(known[r.Type], known[""])
		if known[r.Type] == nil || r.Type == "" && r.Role != Existing && len(s.RelayTypes) > 0 {
			c.fault("relay %q has the type %q, which is not among the relay_types", r.ID, r.Type)
		}
	}
	for _, given := range s.Relays {
		if i, ok := c.relays[given.ID]; ok && (given.Range > 0 || given.Capacity > 0) {
			c.types[i] = &RelayType{RelaySpec: s.SpecOf(given)}
		}
	}
}

// near reports whether a claim is within 1e-6 of a value.
func near(claim, value float64) bool { return math.Abs(claim-value) <= 1e-6*value }

// checkEnergy checks the batteries, and the energy and lifetime that the plan reports.
func (c *checker) checkEnergy() {
	s, lives := c.scenario, map[string]float64{}
	for i, r := range c.plan.Relays {
		spec := c.types[i]
		idle := s.IdleEnergy(spec.IdleMilliamps, spec.Charge)
		c.energy[i] += idle
		if spec.Battery > 0 && spec.Radio != AdaptiveRadio {
			model := s.energy(spec.Energy)
			c.energy[i] = idle + c.work[i]*(model.Beta+model.sendCost(spec.Range))
		} else if spec.Battery > 0 && !(c.energy[i] <= spec.Battery*(1+1e-6)) {
			c.fault("relay %q draws %.10g, over its battery %.10g", r.ID, c.energy[i], spec.Battery)
		}
		if due := spec.Radio == AdaptiveRadio || s.LifetimeDays > 0; (due || r.Energy != 0) && !(math.Abs(r.Energy-c.energy[i]) <= 1e-6*spec.Battery) {
			c.fault("relay %q reports an energy of %.10g but draws %.10g", r.ID, r.Energy, c.energy[i])
		}
		if s.LifetimeDays > 0 {
			lives[r.ID] = min(cmp.Or(spec.Capacity, math.Inf(1))/c.work[i], cmp.Or(spec.Battery, math.Inf(1))/c.energy[i])
		}
	}
	if c.plan.Lifetime != nil {
		c.checkLifetime(*c.plan.Lifetime, lives)
	}
}

// checkLifetime is given the multiple of the required lifetime that each relay lasts.
func (c *checker) checkLifetime(claim Lifetime, lives map[string]float64) {
	required, relays, sensors := c.scenario.LifetimeDays, math.Inf(1), math.Inf(1)
	for _, life := range lives {
		relays = min(relays, life)
	}
	for _, life := range c.sensorLives {
		sensors = min(sensors, life)
	}
	switch first := min(relays, sensors); {
	case required == 0 || math.IsInf(first, 1):
		c.fault("the plan has a lifetime, but the scenario has no lifetime_days or nothing that runs out")
	case !near(claim.Days, required*first):
		c.fault("the lifetime is given as %.10g days, but the first battery lasts %.10g", claim.Days, required*first)
	case !math.IsInf(relays, 1) && (!near(lives[claim.Relay], relays) || !near(claim.RelayDays, required*relays)):
		c.fault("relay %q is said to run out first, after %.10g days, but the first lasts %.10g", claim.Relay, claim.RelayDays, required*relays)
	case claim.Sensor != "" && !near(c.sensorLives[claim.Sensor], first):
		c.fault("sensor %q is said to limit the lifetime, but does not", claim.Sensor)
	}
}
