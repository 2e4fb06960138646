// Package sites plans on a finite set of candidate sites. Unless they are the problem's
// own, the best plan on the sites is a plan, but no bound for the rest of the plane.
package sites

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/ground"
	"github.com/relayplan/relayplan/internal/network"
)

// Candidates lists a problem's own sites, if it has them. Otherwise it makes
// some, the most useful first, and stops at limit (which the relays of best may exceed):
//
//   - the added relays of best;
//   - the point nearest the base of each sensor's disc and of each crossing of two;
//   - without a second phase, the sensors' centres and all crossings, and no more;
//   - points along the boundaries of zones;
//   - chains of full hops to the base, from each fixed relay and relay that serves;
//   - where the ranges of two fixed relays cross, and chains from there;
//   - rings a whole number of hops from the base, a site every 1/fineness of a hop;
//   - for a fineness over 2, further rings between those.
//
// Hops are each kind's usual one. Sites that lie in a zone, or very near an earlier
// one, are left out.
func Candidates(p *network.Problem, best *network.Layout, fineness float64, limit int) []geom.Point {
	if p.OnSites {
		return Own(p)
	}
	view, hops := *p, Hops(p)
	c := &collector{p: &view, hull: p.Hull(), index: geom.NewGrid(hops[0]/fineness, nil), limit: math.MaxInt}
	for _, at := range best.Relays[len(p.Fixed):] {
		c.add(at, 0)
	}
	c.limit, c.zones = limit, p.Zones
	c.addServing(limit / 2)
	if !p.Routed() {
		for _, at := range Corners(p, limit) {
			c.add(at, 0)
		}
	}
	c.addBoundaries(hops[0] / fineness)
	for k := 0; k < len(hops) && p.Routed(); k++ {
		view.Range = hops[k]
		c.addHops(best, fineness)
	}
	return c.sites
}

// Own lists the places of p's own sites.
func Own(p *network.Problem) []geom.Point {
	points := make([]geom.Point, len(p.Sites))
	for k, site := range p.Sites {
		points[k] = site.At
	}
	return points
}

// Hops lists the usual hop of each kind for sale, shortest first. Without a second
// phase, the widest sensor's range stands in.
func Hops(p *network.Problem) (hops []float64) {
	if !p.Routed() {
		widest := 0.0
		for _, s := range p.Sensors {
			widest = max(widest, s.Radius)
		}
		return []float64{cmp.Or(widest, 1)}
	}
	for _, h := range p.Kinds() {
		if !math.IsInf(h.Price, 1) {
			hops = append(hops, h.UsualHop())
		}
	}
	slices.Sort(hops)
	return slices.Compact(hops)
}

// Corners lists the sensors' centres and the crossings of their ranges, one of which
// serves any set that a relay could. It stops soon after limit.
func Corners(p *network.Problem, limit int) (points []geom.Point) {
	for i, s := range p.Sensors {
		points = append(points, s.Centre)
		if len(points) > limit {
			break
		}
		for _, t := range p.Sensors[:i] {
			if left, right, ok := geom.Crossings(s.Disc, t.Disc, p.Slack(0)); ok {
				points = append(points, left, right)
			}
		}
	}
	return points
}

// addHops adds the sites that follow from the range.
func (c *collector) addHops(best *network.Layout, fineness float64) {
	p := c.p
	spacing := p.Range / fineness
	for _, f := range p.Fixed {
		c.addChain(f.At, p.Slack(p.Range))
	}
	for _, relay := range best.Assign[:len(p.Sensors)] {
		if relay != network.Unserved {
			c.addChain(best.Relays[relay], spacing/8)
		}
	}
	c.addCrossings(spacing / 8)
	c.addRings(0, spacing)
	between := math.Ceil(fineness / 2)
	for k := 1.0; k < between; k++ {
		c.addRings(p.Range*k/between, spacing)
	}
}

// addBoundaries adds sites along the zones' edges, and the allowed point nearest each sensor.
func (c *collector) addBoundaries(spacing float64) {
	if c.zones == nil {
		return
	}
	for _, s := range c.p.Sensors {
		if at, ok := c.zones.Nearest(s.Centre); ok && at != s.Centre {
			c.add(at, 0)
		}
	}
	for _, boundary := range c.zones.Boundaries() {
		for d := 0.0; d <= boundary.A.Dist(boundary.B) && !c.full(); d += spacing {
			c.add(boundary.A.Toward(boundary.B, d), spacing/2)
		}
	}
}

type collector struct {
	p     *network.Problem
	hull  geom.Hull
	zones *ground.Zones
	sites []geom.Point
	index *geom.Grid
	limit int
	near  []int
}

func (c *collector) full() bool { return len(c.sites) >= c.limit }

// add takes a site unless another lies within apart of it.
func (c *collector) add(at geom.Point, apart float64) {
	c.near = c.index.Within(c.near[:0], at, apart)
	if len(c.near) == 0 && !c.full() && c.zones.Allows(at) {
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
