package model

import "slices"

// checkLinks checks that every link is in range, and that the links carry each
// relay's traffic to the base without a cycle.
func (c *checker) checkLinks() {
	relays := c.plan.Relays
	if !c.scenario.Routed() {
		if len(c.plan.Links) > 0 {
			c.fault("the plan has links, but its relays have no range limit and send straight to the base")
		}
		return
	}
	sent := make([]float64, len(relays))
	routes := newRouteGraph(len(relays))
	for _, l := range c.plan.Links {
		from, fromKnown := c.relays[l.From]
		to, toRelay := c.relays[l.To]
		if !fromKnown || !toRelay && l.To != BaseID {
			c.fault("the link from %q to %q names an unknown relay", l.From, l.To)
			continue
		}
		end := *c.scenario.Base
		if toRelay {
			end = relays[to].At
			c.work[to] += l.Flow
		} else {
			to = routes.sink
		}
		routes.add(from, to)
		spec := c.types[from]
		d, ok := c.scenario.within(relays[from].At, end, spec.Range)
		if !ok && spec.Range > 0 {
			c.fault("the link from %q to %q is too long: %.10g, with a range of %.10g", l.From, l.To, d, spec.Range)
		}
		if spec.Radio == AdaptiveRadio {
			model := c.scenario.energy(spec.Energy)
			c.energy[from] += l.Flow * (model.Beta + model.sendCost(d))
		}
		if l.Flow < 0 {
			c.fault("the link from %q to %q has the negative flow %g", l.From, l.To, l.Flow)
		}
		sent[from] += l.Flow
	}
	for i, r := range relays {
		if len(routes.next[i]) == 0 {
			c.fault("relay %q has no next hop", r.ID)
		} else if !c.same(i, sent[i], c.work[i]) {
			c.fault("relay %q gets %.10g but sends %.10g", r.ID, c.work[i], sent[i])
		}
	}
	c.checkRoutes(routes)
}

// checkRoutes checks that the links form no cycle and lead from every relay to the base.
func (c *checker) checkRoutes(routes *routeGraph) {
	relays := c.plan.Relays
	depth := routes.depths()
	i, cyclic := routes.onCycle(depth)
	if cyclic {
		c.fault("the links form a cycle through relay %q", relays[i].ID)
	}
	// With no cycle and no dead end, every route ends at the base.
	if !cyclic && !slices.Contains(depth[:routes.sink], 0) {
		return
	}
	if cut := routes.cutOff(); len(cut) > 1 {
		c.fault("%d relays have no route to the base, among them %q", len(cut), relays[cut[0]].ID)
	} else if len(cut) == 1 {
		c.fault("relay %q has no route to the base", relays[cut[0]].ID)
	}
}
