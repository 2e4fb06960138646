package model

import (
	"iter"
	"slices"

	"github.com/relayplan/relayplan/internal/survival"
)

// checkSurvival checks that no one relay's failure cuts off a served sensor or another existing
// relay, and that the named fallbacks work. It needs sound routes, so it waits until all else holds.
func (c *checker) checkSurvival() {
	p := c.plan
	named := slices.ContainsFunc(p.Relays, func(r Relay) bool { return r.Fallback != "" }) ||
		slices.ContainsFunc(p.Assignments, func(a Assignment) bool { return a.Fallback != "" })
	if c.faults != nil || c.scenario.Survive == 0 && !named {
		return
	}
	ends := make([]End, len(p.Relays))
	for i, r := range p.Relays {
		ends[i] = c.rule.Relay(r)
	}
	receivers := c.rule.Receivers(ends)
	net := survival.New(c.mainHops(), func(i int) iter.Seq[int] { return receivers(ends[i]) })
	sink := len(ends)
	for _, a := range p.Assignments {
		from := c.rule.Sensor(c.scenario.Sensors[c.sensors[a.Sensor]])
		if c.scenario.Survive > 0 {
			if v := net.Bottleneck(receivers(from)); v != sink && v != survival.None {
				c.fault("without relay %q, sensor %q is cut off", p.Relays[v].ID, a.Sensor)
			}
		}
		host, toRelay := c.relays[a.Relay]
		if v, ok := c.fallback("sensor", a.Sensor, from, a.Fallback); ok && toRelay && !net.Survives(v, int(host)) {
			c.fault("sensor %q has the fallback %q, which has no path to a base without relay %q", a.Sensor, a.Fallback, a.Relay)
		}
	}
	for i, r := range p.Relays {
		if v := net.Dominators.Parent(i); c.scenario.Survive > 0 && r.Role == Existing && v != sink && v != survival.None {
			c.fault("without relay %q, existing relay %q is cut off", p.Relays[v].ID, r.ID)
		}
		if v, ok := c.fallback("relay", r.ID, ends[i], r.Fallback); ok && !net.IsFallback(i, v) {
			c.fault("relay %q has the fallback %q, which has no path to a base without it and its next hop", r.ID, r.Fallback)
		}
	}
}

// mainHops gives for each relay the node to which it sends the most, the first among equals.
func (c *checker) mainHops() []int32 {
	n := len(c.plan.Relays)
	hops := slices.Repeat([]int32{int32(n)}, n)
	most := slices.Repeat([]float64{-1}, n)
	for _, l := range c.plan.Links {
		if from := c.relays[l.From]; l.Flow > most[from] {
			to, _, _ := c.receiver(l.To)
			hops[from] = int32(to)
			most[from] = l.Flow
		}
	}
	return hops
}

// fallback returns the node of a device's fallback, if it names one that it can send to.
func (c *checker) fallback(kind, id string, from End, name string) (int, bool) {
	if name == "" {
		return 0, false
	}
	v, to, known := c.receiver(name)
	if !known {
		c.fault("%s %q has the unknown fallback %q", kind, id, name)
		return 0, false
	}
	if !c.rule.Hop(from, to).Holds || from.Kind == SensorEnd && to.Kind == BaseEnd && !c.scenario.DirectToBase {
		c.fault("%s %q cannot send to its fallback %q", kind, id, name)
		return 0, false
	}
	return v, true
}
