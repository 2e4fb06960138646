// Package sites plans on a finite set of candidate sites. The
// best plan on the sites is a plan, but no bound for the rest of the plane.
package sites

import (
	"cmp"
	"math"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// Candidates lists sites for a routed problem, the most useful first, and stops at
// limit (which the relays of best may exceed):
//
//   - the added relays of best;
//   - the point nearest the base of each sensor's disc and of each crossing of two;
//   - chains of full hops to the base, from each fixed relay and relay that serves;
//   - where the ranges of two fixed relays cross, and chains from there;
//   - rings a whole number of hops from the base, a site every 1/fineness of a hop;
//   - for a fineness over 2, further rings between those.
//
// Sites that lie very near an earlier one are left out.
func Candidates(p *network.Problem, best *network.Layout, fineness float64, limit int) []geom.Point {
	c := &collector{p: p, hull: p.Hull(), index: geom.NewGrid(p.Range/fineness, nil), limit: math.MaxInt}
	for _, at := range best.Relays[len(p.Fixed):] {
		c.add(at, 0)
	}
	c.limit = limit
	spacing := p.Range / fineness
	c.addServing(limit / 2)
	for _, f := range p.Fixed {
		c.addChain(f.At, p.Slack(p.Range))
	}
	for _, relay := range best.Assign[:len(p.Sensors)] {
		c.addChain(best.Relays[relay], spacing/8)
	}
	c.addCrossings(spacing / 8)
	c.addRings(0, spacing)
	between := math.Ceil(fineness / 2)
	for k := 1.0; k < between; k++ {
		c.addRings(p.Range*k/between, spacing)
	}
	return c.sites
}

type collector struct {
	p     *network.Problem
	hull  geom.Hull
	sites []geom.Point
	index *geom.Grid
	limit int
	near  []int
}

func (c *collector) full() bool { return len(c.sites) >= c.limit }

// add takes a site unless another lies within apart of it.
func (c *collector) add(at geom.Point, apart float64) {
	if c.near = c.index.Within(c.near[:0], at, apart); len(c.near) == 0 && !c.full() {
		c.index.Insert(len(c.sites), at)
		c.sites = append(c.sites, at)
	}
}

// addChain adds the sites of full hops from a point toward the base.
func (c *collector) addChain(from geom.Point, apart float64) {
	for from.Norm() > c.p.Reach() && !c.full() {
		from = from.Toward(geom.Point{}, c.p.Range)
		c.add(from, apart)
	}
}

// addServing adds sites for sensors, until there are most sites in all.
func (c *collector) addServing(most int) {
	centres, widest := make([]geom.Point, len(c.p.Sensors)), 0.0
	for i, s := range c.p.Sensors {
		centres[i], widest = s.Centre, max(widest, s.Radius)
	}
	index := geom.NewGrid(cmp.Or(2*widest, 1), centres)
	for _, lenses := range []bool{false, true} {
		for i, s := range c.p.Sensors {
			for _, j := range index.Within(nil, s.Centre, s.Radius+widest) {
				if len(c.sites) >= most {
					return
				}
				if j < i || (j > i) != lenses {
					continue
				}
				if at, ok := geom.NearestShared([]geom.Disc{s.Disc, c.p.Sensors[j].Disc}, geom.Point{}, c.p.Slack(0)); ok {
					c.add(at, s.Radius/32)
				}
			}
		}
	}
}

func (c *collector) addCrossings(apart float64) {
	p := c.p
	fixed := p.NewLayout().Relays
	index := geom.NewGrid(2*p.Range, fixed)
	for i, a := range fixed {
		if c.full() {
			return
		}
		for _, j := range index.Within(nil, a, 2*p.Reach()) {
			left, right, ok := geom.Crossings(geom.Disc{Centre: a, Radius: p.Range}, geom.Disc{Centre: fixed[j], Radius: p.Range}, p.Slack(p.Range))
			if j <= i || !ok {
				continue
			}
			if right.Norm() < left.Norm() {
				left = right
			}
			left = c.hull.Clamp(left)
			c.add(left, apart)
			c.addChain(left, apart)
		}
	}
}

// addRings adds sites on the circles inset short of a whole number of hops. All
// circles share the directions of the smaller ones, so that sites line up in
// chains of full hops.
func (c *collector) addRings(inset, spacing float64) {
	farthest := 0.0
	for _, corner := range c.hull {
		farthest = max(farthest, corner.Norm())
	}
	for radius := c.p.Range - inset; radius < farthest && !c.full(); radius += c.p.Range {
		count := math.Exp2(math.Round(math.Log2(2 * math.Pi * radius / spacing)))
		for k := 0.0; k < count && !c.full(); k++ {
			if at := geom.Polar(radius, 2*math.Pi*k/count); c.hull.Clamp(at).Dist(at) <= spacing/2 {
				c.add(at, spacing/8)
			}
		}
	}
}
