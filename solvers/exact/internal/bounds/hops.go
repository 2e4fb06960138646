package bounds

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// mostLongRelays limits the fixed relays whose longer range is followed one by one.
const mostLongRelays = 200

// hopCounter counts the hops of a relaxed problem, in which relays may stand anywhere.
type hopCounter struct {
	p *network.Problem
	// usual is the longest range of any relay that is not in long.
	usual float64
	// long has the fixed relays that reach farther than any that can be added.
	long []longRelay
}

type longRelay struct {
	geom.Disc
	hops int
}

// newHopCounter finds the hops from each long relay by Dijkstra's algorithm.
func newHopCounter(p *network.Problem) *hopCounter {
	c, kinds := &hopCounter{p: p, usual: addedRange(p)}, p.Kinds()
	var open []longRelay
	for _, f := range p.Fixed {
		if reach := kinds[f.Type].Range; reach > c.usual {
			open = append(open, longRelay{geom.Disc{Centre: f.At, Radius: reach}, 1 + c.over(Depth(p, f.At)-reach)})
		}
	}
	if len(open) > mostLongRelays || c.usual == 0 {
		return &hopCounter{p: p, usual: p.Range}
	}
	for len(open) > 0 {
		next := slices.MinFunc(open, func(a, b longRelay) int { return a.hops - b.hops })
		c.long = append(c.long, next)
		open = slices.DeleteFunc(open, func(r longRelay) bool { return r == next })
		for k, r := range open {
			open[k].hops = min(r.hops, 1+c.through(r.Disc, next))
		}
	}
	return c
}

// over is the fewest usual hops that span a length.
func (c *hopCounter) over(length float64) int {
	return max(0, int(math.Ceil(length/c.usual-1e-9)))
}

// through is the fewest hops from a disc to a base, if r is the first long relay on the way.
func (c *hopCounter) through(d geom.Disc, r longRelay) int {
	return c.over(d.Centre.Dist(r.Centre)-d.Radius) + r.hops
}

// from is the fewest hops from a disc to a base.
func (c *hopCounter) from(d geom.Disc) int {
	hops := c.over(Depth(c.p, d.Centre) - d.Radius)
	for _, r := range c.long {
		hops = min(hops, c.through(d, r))
	}
	return hops
}

// FixedHops gives the fewest hops to a base from each fixed relay of a relaxed problem.
func FixedHops(p *network.Problem) []int {
	hops, kinds, c := make([]int, len(p.Fixed)), p.Kinds(), newHopCounter(p)
	for i, f := range p.Fixed {
		hops[i] = 1 + c.from(geom.Disc{Centre: f.At, Radius: kinds[f.Type].Range})
	}
	return hops
}

// SensorHops gives the same for each sensor, its own hop included.
func SensorHops(p *network.Problem) []int {
	hops, c := make([]int, len(p.Sensors)), newHopCounter(p)
	for i, s := range p.Sensors {
		hops[i] = 1 + max(1, c.from(s.Disc))
	}
	return hops
}

// OutOfReach reports whether no plan within the hop limit and the budget serves a sensor
// that is so many hops out.
func OutOfReach(p *network.Problem, hops int) bool {
	added := Paths(p)*(hops-1) - len(p.Fixed)
	return p.MaxHops > 0 && hops > p.MaxHops || p.Budget > 0 && float64(added)*p.LeastPrice() > p.Budget*(1+1e-6)
}
