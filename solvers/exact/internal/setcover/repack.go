package setcover

import (
	"math"
	"slices"
)

// These are the moves of an ejection chain search for uneven traffic, where a sensor can
// fail to find a place only because the spare room is in small pieces.

// gather makes random moves and swaps of sensors between relays, along a walk
// from v, that leave the spare room in pieces no smaller than before.
func (c *ejectionSearch) gather(v int32) {
	const moves = 60
	traffic := c.s.Traffic
	for range moves {
		if len(c.reach[v]) == 0 {
			return
		}
		k := c.reach[v][c.random.IntN(len(c.reach[v]))]
		to, from := &c.slots[k], c.slotOfSensor[v]
		c.work += 6 + len(to.Members)
		if from >= 0 && from != k {
			room := c.slots[from].room
			gathers := func(shift float64) bool {
				return shift <= to.room && -shift <= room && shift*(shift+room-to.room) >= 0
			}
			if gathers(traffic[v]) && c.takes(to, v) {
				c.leave(v)
				c.enter(v, k)
				continue
			}
			if at := slices.IndexFunc(to.Members, func(u int32) bool {
				return gathers(traffic[v]-traffic[u]) && slices.Contains(c.reach[u], from)
			}); at >= 0 {
				u := to.Members[at]
				c.leave(u)
				c.leave(v)
				c.enter(u, from)
				c.enter(v, k)
			}
		}
		if len(to.Members) > 0 {
			v = to.Members[c.random.IntN(len(to.Members))]
		}
	}
}

// eject makes a place for v by ejecting the one or two sensors that have been
// easiest to place, and reports whether it could.
func (c *ejectionSearch) eject(v int32) bool {
	const mostPaired = 12 // members of a relay
	traffic := c.s.Traffic
	cost := func(u int32) float64 { return traffic[u] * float64(c.weight[u]+ejectBase) }
	best, least := int32(-1), math.Inf(1)
	var out []int32
	for _, k := range c.reach[v] {
		members, short := c.slots[k].Members, traffic[v]-c.slots[k].room
		if c.takes(&c.slots[k], v) {
			c.enter(v, k)
			return true
		}
		c.work += 2 * len(members)
		for i, u := range members {
			if cost(u) >= least {
				continue
			}
			if traffic[u] >= short {
				best, least, out = k, cost(u), append(out[:0], u)
				continue
			}
			for _, w := range members[:min(i, mostPaired)] {
				if both := cost(u) + cost(w); traffic[u]+traffic[w] >= short && both < least {
					best = k
					least = both
					out = append(out[:0], u, w)
				}
			}
		}
	}
	if best < 0 {
		return false
	}
	for _, u := range out {
		c.leave(u)
	}
	c.enter(v, best)
	return true
}

// ejectBase is the weight that every sensor is taken to have beyond its own, so
// that traffic counts for more than a few failures do.
const ejectBase = 100
