package model

import "math"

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
	spent := c.checkCost()
	if !(p.CandidateBound >= 0 && p.CandidateBound <= spent) {
		c.fault("candidate_lower_bound is %.10g, outside 0 to the plan's %.10g", p.CandidateBound, spent)
	}
	c.checkBudget(spent)
	c.checkStatus()
}

func (c *checker) checkBound(name string, bound, count int) {
	if bound < 0 || bound > count {
		c.fault("%s is %d, outside 0 to the count %d", name, bound, count)
	}
}

// checkCost checks the cost and its bound. It returns the cost, or without prices the number of added relays.
func (c *checker) checkCost() float64 {
	p := c.plan
	if !c.scenario.Priced() {
		if p.Cost != 0 || p.CostBound != 0 {
			c.fault("the plan has a cost, but the scenario has no relay_types and no prices of sites")
		}
		return float64(p.Added)
	}
	cost := c.sitesCost
	for i, r := range p.Relays {
		if r.Role != Existing && len(c.scenario.RelayTypes) > 0 {
			cost += c.types[i].Price
		}
	}
	if !(math.Abs(p.Cost-cost) <= 1e-9*cost) {
		c.fault("cost is %.10g, but the added relays cost %.10g", p.Cost, cost)
	}
	if !(p.CostBound >= 0 && p.CostBound <= p.Cost) {
		c.fault("cost_lower_bound is %.10g, outside 0 to the cost %.10g", p.CostBound, p.Cost)
	}
	return p.Cost
}

// checkBudget checks what the plan spends, and the weight that it claims to serve.
func (c *checker) checkBudget(spent float64) {
	p, budget := c.plan, c.scenario.Budget
	if budget == 0 {
		if len(p.Unserved) > 0 || p.Served != 0 || p.ServedBound != 0 {
			c.fault("the plan has unserved, served or served_upper_bound, but the scenario has no budget")
		}
		return
	}
	if spent > budget*(1+1e-9) {
		c.fault("the plan spends %.10g, over the budget %.10g", spent, budget)
	}
	if !(math.Abs(p.Served-c.served) <= 1e-9*c.served) {
		c.fault("served is %.10g, but the assigned sensors weigh %.10g", p.Served, c.served)
	}
	if !(p.ServedBound >= p.Served) {
		c.fault("served_upper_bound is %.10g, below the %.10g served", p.ServedBound, p.Served)
	}
}

func (c *checker) checkStatus() {
	p := c.plan
	wrong := func(met bool) bool { return met && p.Status != Optimal || !met && p.Status != Feasible }
	switch {
	case c.scenario.Budget > 0:
		if wrong(p.Served == p.ServedBound) {
			c.fault("status is %q, but %.10g is served and its upper bound is %.10g", p.Status, p.Served, p.ServedBound)
		}
	case p.Cost > 0:
		if wrong(p.CostBound == p.Cost) {
			c.fault("status is %q, but the cost is %.10g and its lower bound %.10g", p.Status, p.Cost, p.CostBound)
		}
	case wrong(p.LowerBound == p.Added):
		want := Feasible
		if p.LowerBound == p.Added {
			want = Optimal
		}
		c.fault("status is %q, but %d added relays and a lower bound of %d make it %q", p.Status, p.Added, p.LowerBound, want)
	}
}
