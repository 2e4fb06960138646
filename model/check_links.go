package model

import "slices"

// checkLinks checks that every link holds, and that the links carry each
// relay's traffic to the base without a cycle.
func (c *checker) checkLinks() {
	relays := c.plan.Relays
	if !c.scenario.Routed() {
		if len(c.plan.Links) > 0 {
			c.fault("the plan has links, but its relays have no range limit and send straight to the base")
		}
		c.checkHops(func(int) int { return 1 })
		return
	}
	sent := make([]float64, len(relays))
	routes := newRouteGraph(len(relays), len(c.plan.Links))
	for _, l := range c.plan.Links {
		from, fromKnown := c.relayIndex(l.From)
		to, end, toKnown := c.receiver(l.To)
		if !fromKnown || !toKnown {
			c.fault("the link from %q to %q names an unknown relay", l.From, l.To)
			continue
		}
		if end.Kind == RelayEnd {
			c.work[to] += l.Flow
		}
		routes.add(int(from), to)
		start := c.rule.Relay(relays[from])
		hop := c.rule.Hop(start, end)
		if !hop.Holds {
			c.fault("the link from %q to %q %s", l.From, l.To, c.rule.whyNot(start, end))
		}
		if !lossAgrees(l.Loss, hop) {
			c.fault("the link from %q to %q reports a loss of %.6g dB, but has %.6g", l.From, l.To, l.Loss, hop.Loss)
		}
		spec := c.types[from]
		if spec.Radio == AdaptiveRadio {
			model := c.scenario.energy(spec.Energy)
			c.energy[from] += l.Flow * (model.Beta + model.sendCost(hop.Length))
		}
		if l.Flow < 0 {
			c.fault("the link from %q to %q has the negative flow %g", l.From, l.To, l.Flow)
		}
		sent[from] += l.Flow
	}
	for i, r := range relays {
		if routes.hops[i] == 0 {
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
	c.checkHops(func(relay int) int { return int(depth[relay]) })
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

// checkHops checks the longest route from each sensor and existing relay, given each relay's depth.
func (c *checker) checkHops(depth func(relay int) int) {
	limit := c.scenario.MaxHops
	if limit == 0 {
		return
	}
	for i, r := range c.plan.Relays {
		switch hops := depth(i); {
		case c.serves[i] > 0 && hops+1 > limit:
			c.fault("the sensors of relay %q have a route of %d hops, over max_hops %d", r.ID, hops+1, limit)
		case r.Role == Existing && hops > limit:
			c.fault("existing relay %q has a route of %d hops, over max_hops %d", r.ID, hops, limit)
		}
	}
}
