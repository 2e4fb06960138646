package model

import (
	"math"
	"slices"
)

func (p Polygon) rings() [][]Point { return append([][]Point{p.Outer}, p.Holes...) }

// offset is q − p, with longitude taken the shorter way round.
func (s *Scenario) offset(p, q Point) Point {
	if s.Geographic {
		return Point{math.Remainder(q.X-p.X, 360), q.Y - p.Y}
	}
	return Point{q.X - p.X, q.Y - p.Y}
}

// checkGround checks that the added relays stand on sites and outside the polygons.
func (c *checker) checkGround() {
	c.checkSites()
	for k, polygon := range c.scenario.KeepOut {
		holds := c.scenario.insideOf(polygon)
		for _, r := range c.plan.Relays {
			if r.Role != Existing && holds(r.At) {
				c.fault("relay %q stands inside keep_out[%d]", r.ID, k)
			}
		}
	}
}

// KeepsOut reports whether p lies inside a polygon of the valid scenario's KeepOut.
func (s *Scenario) KeepsOut(p Point) bool {
	return slices.ContainsFunc(s.KeepOut, func(polygon Polygon) bool { return s.insideOf(polygon)(p) })
}

// insideOf returns a test for points inside the polygon.
func (s *Scenario) insideOf(polygon Polygon) func(Point) bool {
	var rings []flatRing
	for _, ring := range polygon.rings() {
		rings = append(rings, s.flatten(ring))
	}
	return func(p Point) bool {
		return rings[0].side(p) > 0 && !slices.ContainsFunc(rings[1:], func(hole flatRing) bool { return hole.side(p) >= 0 })
	}
}

// flatRing is a ring as offsets from the middle of its bounding box.
type flatRing struct {
	scenario     *Scenario
	middle, half Point
	corners      []Point
	// tolerance is how near an edge counts as on it: 1e-8 degrees, which is about a
	// millimetre, or in the plane 1e-9 of the ring's size.
	tolerance float64
}

func (s *Scenario) flatten(ring []Point) flatRing {
	f := flatRing{scenario: s, corners: make([]Point, len(ring)), tolerance: 1e-8}
	var low, high Point
	for k := 1; k < len(ring); k++ {
		step := s.offset(ring[k-1], ring[k])
		at := Point{f.corners[k-1].X + step.X, ring[k].Y - ring[0].Y}
		if !s.Geographic {
			at.X = ring[k].X - ring[0].X
		}
		f.corners[k], low, high = at, Point{min(low.X, at.X), min(low.Y, at.Y)}, Point{max(high.X, at.X), max(high.Y, at.Y)}
	}
	shift := Point{(low.X + high.X) / 2, (low.Y + high.Y) / 2}
	f.middle, f.half = Point{ring[0].X + shift.X, ring[0].Y + shift.Y}, Point{high.X - shift.X, high.Y - shift.Y}
	for k, at := range f.corners {
		f.corners[k] = Point{at.X - shift.X, at.Y - shift.Y}
	}
	if !s.Geographic {
		f.tolerance = 2e-9*max(f.half.X, f.half.Y) + 1e-15*max(math.Abs(f.middle.X), math.Abs(f.middle.Y))
	}
	return f
}

// side is 1 inside the ring, by the even-odd rule, −1 outside it, and 0 on an edge.
func (f flatRing) side(p Point) int {
	p = f.scenario.offset(f.middle, p)
	if math.Abs(p.X) > f.half.X+f.tolerance || math.Abs(p.Y) > f.half.Y+f.tolerance {
		return -1
	}
	side, a := -1, f.corners[len(f.corners)-1]
	for _, b := range f.corners {
		if min(a.Y, b.Y)-f.tolerance <= p.Y && p.Y <= max(a.Y, b.Y)+f.tolerance && a != b {
			dx, dy := b.X-a.X, b.Y-a.Y
			t := min(1, max(0, ((p.X-a.X)*dx+(p.Y-a.Y)*dy)/(dx*dx+dy*dy)))
			if math.Hypot(a.X+t*dx-p.X, a.Y+t*dy-p.Y) <= f.tolerance {
				return 0
			}
			if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/dy*dx {
				side = -side
			}
		}
		a = b
	}
	return side
}

// checkSites counts the added relays on each site, and adds up the sites' prices. Sites on one spot
// that make no difference to a link share their limits, and fill up in order: the cheapest first.
func (c *checker) checkSites() {
	s, index := c.scenario, c.rule.sites()
	free := map[siteClass][]Site{}
	for _, site := range s.Sites {
		class := s.classOf(site)
		free[class] = append(free[class], site)
	}
	for _, r := range c.plan.Relays {
		if r.Site == "" && (r.Role == Existing || len(s.Sites) == 0) {
			continue
		}
		k, found := index.siteOf(r)
		if !found {
			c.fault("relay %q stands on no site", r.ID)
			continue
		}
		class := s.classOf(s.Sites[k])
		room := free[class]
		if r.Site != "" && r.Site != s.Sites[k].ID {
			c.fault("relay %q does not stand on site %q, as it says", r.ID, r.Site)
		} else if len(room) == 0 {
			c.fault("relay %q is over the limit of its site", r.ID)
		}
		if len(room) == 0 {
			continue
		}
		if r.Role != Existing {
			c.sitesCost += room[0].Price
		}
		if room[0].Limit == 1 {
			free[class] = room[1:]
		} else if room[0].Limit > 1 {
			room[0].Limit--
		}
	}
}
