package model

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
	hasHop := make([]bool, len(relays))
	next := make([][]int, len(relays))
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
			next[from] = append(next[from], to)
		}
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
		hasHop[from] = true
	}
	for i, r := range relays {
		if !hasHop[i] {
			c.fault("relay %q has no next hop", r.ID)
		} else if !c.same(i, sent[i], c.work[i]) {
			c.fault("relay %q gets %.10g but sends %.10g", r.ID, c.work[i], sent[i])
		}
	}
	if i, found := onCycle(next); found {
		c.fault("the links form a cycle through relay %q", relays[i].ID)
	}
}

// onCycle returns a node that lies on a cycle of the directed graph, if any does.
func onCycle(next [][]int) (int, bool) {
	const unseen, open, closed = 0, 1, 2
	state := make([]uint8, len(next))
	tried := make([]int, len(next))
	var path []int
	for root := range next {
		if state[root] == unseen {
			path = append(path, root)
		}
		for len(path) > 0 {
			i := path[len(path)-1]
			if tried[i] == len(next[i]) {
				state[i], path = closed, path[:len(path)-1]
				continue
			}
			state[i] = open
			j := next[i][tried[i]]
			tried[i]++
			if state[j] == open {
				return j, true
			}
			if state[j] == unseen {
				path = append(path, j)
			}
		}
	}
	return 0, false
}
