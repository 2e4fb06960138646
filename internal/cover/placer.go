package cover

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/ground"
	"github.com/relayplan/relayplan/internal/network"
)

// Placer finds the spots at which a problem allows relays.
type Placer struct {
	*network.Problem
	sites *geom.Grid
}

func NewPlacer(p *network.Problem) Placer {
	if !p.OnSites {
		return Placer{Problem: p}
	}
	spots, radii := make([]geom.Point, len(p.Sites)), 0.0
	for k, site := range p.Sites {
		spots[k] = site.At
	}
	for _, s := range p.Sensors {
		radii += s.Radius
	}
	return Placer{p, geom.NewGrid(cmp.Or(radii/float64(max(1, len(p.Sensors))), 1), spots)}
}

// AnySpot is an allowed point that all of members reach or, failing that, many of
// them. It is the first one's own position if that reaches none.
func (p Placer) AnySpot(members []int32) geom.Point {
	first := p.Sensors[members[0]].Centre
	if len(members) == 1 && !p.OnSites && p.Zones.Allows(first) {
		return first
	}
	for ; len(members) > 0; members = members[:len(members)-1-len(members)/16] {
		if at, ok := p.nearestSpot(members, first); ok {
			return at
		}
	}
	return first
}

// nearestSpot is the allowed point nearest to target that all of members reach.
func (p Placer) nearestSpot(members []int32, target geom.Point) (geom.Point, bool) {
	if p.OnSites {
		sites := p.sitesOf(members)
		if len(sites) == 0 {
			return target, false
		}
		return p.Sites[slices.MinFunc(sites, func(a, b int) int {
			return cmp.Compare(p.Sites[a].At.Dist2(target), p.Sites[b].At.Dist2(target))
		})].At, true
	}
	at, ok := newLens(p.Problem, members).nearest(target)
	if !ok || p.Zones.Allows(at) {
		return at, ok
	}
	return p.onBoundary(members, target)
}

// onBoundary is the point of an obstacle boundary nearest to target that all of members reach.
func (p Placer) onBoundary(members []int32, target geom.Point) (best geom.Point, ok bool) {
	reach := func(v int32) geom.Disc {
		s := p.Sensors[v]
		return geom.Disc{Centre: s.Centre, Radius: s.Radius + 0.6*p.Slack(s.Radius)}
	}
	p.Zones.BoundariesNear(reach(members[0]), func(boundary ground.Segment) {
		first, last := 0.0, 1.0
		for _, v := range members {
			from, to, meets := boundary.Inside(reach(v))
			first, last = max(first, from), min(last, to)
			if !meets || first > last {
				return
			}
		}
		shared := ground.Segment{A: boundary.At(first), B: boundary.At(last)}
		for _, at := range []geom.Point{shared.Nearest(target), shared.At(0.5)} {
			if (!ok || at.Dist2(target) < best.Dist2(target)) && p.reaches(members, at) && p.Zones.Allows(at) {
				best = at
				ok = true
			}
		}
	})
	return best, ok
}

func (p Placer) reaches(members []int32, at geom.Point) bool {
	return !slices.ContainsFunc(members, func(v int32) bool { return !p.Sensors[v].Holds(at, p.Slack(p.Sensors[v].Radius)) })
}

// sitesOf lists the sites that all of members reach.
func (p Placer) sitesOf(members []int32) []int {
	s := p.Sensors[members[0]]
	return slices.DeleteFunc(p.sites.Within(nil, s.Centre, s.Radius+p.Slack(s.Radius)), func(k int) bool { return !p.reaches(members, p.Sites[k].At) })
}

// bestSpot is the allowed point for r that is nearest the base or, with no second
// phase, nearest the middle of its lens.
func (p Placer) bestSpot(r Relay) geom.Point {
	target := geom.Point{}
	if !p.Routed() {
		target = newLens(p.Problem, r.Members).innermost(r.at)
		if p.Zones.Allows(target) {
			return target
		}
	}
	if at, ok := p.nearestSpot(r.Members, target); ok {
		return at
	}
	return r.at
}

// onSites gives the added relays their best sites, and keeps to the sites' limits if any
// choice of sites does. It is bipartite matching by augmenting paths.
func (p Placer) onSites(relays []Relay) []Relay {
	relays = slices.Clone(relays)
	choices, standing, seen := make([][]int, len(relays)), map[int][]int{}, map[int]bool{}
	var match func(r int) bool
	match = func(r int) bool {
		for _, k := range choices[r] {
			if len(standing[k]) < p.Sites[k].Limit {
				standing[k] = append(standing[k], r)
				relays[r].at = p.Sites[k].At
				return true
			}
		}
		for _, k := range choices[r] {
			if seen[k] {
				continue
			}
			seen[k] = true
			if i := slices.IndexFunc(standing[k], match); i >= 0 {
				standing[k][i], relays[r].at = r, p.Sites[k].At
				return true
			}
		}
		return false
	}
	for r, own := range relays {
		if own.Relay == NewRelay {
			choices[r] = p.sitesOf(own.Members)
			slices.SortFunc(choices[r], func(a, b int) int {
				return cmp.Or(cmp.Compare(p.drawback(own.Members, p.Sites[a].At), p.drawback(own.Members, p.Sites[b].At)), a-b)
			})
			if match(r) { // sites that have failed stay hopeless until then
				clear(seen)
			}
		}
	}
	return relays
}

// drawback ranks spots: by their distance from the base or, with no second phase,
// by the least range that members have to spare.
func (p Placer) drawback(members []int32, at geom.Point) float64 {
	if p.Routed() {
		return at.Norm()
	}
	worst := math.Inf(-1)
	for _, v := range members {
		worst = max(worst, p.Sensors[v].Centre.Dist(at)-p.Sensors[v].Radius)
	}
	return worst
}

// Misplaced reports whether an added relay of l stands where p allows none, or no more.
func Misplaced(p *network.Problem, l *network.Layout) bool {
	room := map[geom.Point]int{}
	for _, site := range p.Sites {
		room[site.At] = site.Limit
	}
	return slices.ContainsFunc(l.Relays[len(p.Fixed):], func(at geom.Point) bool {
		room[at]--
		return p.OnSites && room[at] < 0 || !p.Zones.Allows(at)
	})
}
