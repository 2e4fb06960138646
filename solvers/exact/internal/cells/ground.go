package cells

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/ground"
)

// forbiddenHalvings is how often a sector is halved to show that zones forbid all of it.
const forbiddenHalvings = 10

// forbidden is true only if the checker refuses a relay at every point of s.
func (f *Field) forbidden(s *Sector, halvings int) bool {
	centre, zones := s.Centre(), f.Problem.Zones
	if !zones.Forbids(centre) {
		return false
	}
	// The farthest point from the centre is a corner.
	radius := max(centre.Dist(geom.Polar(s.Inner, s.From)), centre.Dist(geom.Polar(s.Outer, s.From)))
	if zones.ForbidsAll(geom.Disc{Centre: centre, Radius: f.Reach(radius)}) {
		return true
	}
	a, b := s.Halves()
	return halvings > 0 && f.forbidden(&a, halvings-1) && f.forbidden(&b, halvings-1)
}

// addSites makes a cell of each site. Sites that rounding cannot tell apart share one.
func (f *Field) addSites() {
	f.sites = make(map[Sector]ground.Site, len(f.Problem.Sites))
	for _, site := range f.Problem.Sites {
		cell := At(site.At)
		site.Limit += min(f.sites[cell].Limit, math.MaxInt-site.Limit)
		f.sites[cell] = site
	}
}

func (f *Field) points() []Sector {
	return slices.SortedFunc(maps.Keys(f.sites), func(a, b Sector) int {
		return cmp.Or(cmp.Compare(a.Inner, b.Inner), cmp.Compare(a.From, b.From))
	})
}

// Site is the site that a cell stands for. Any other cell is its centre, with no limit.
func (f *Field) Site(s *Sector) ground.Site {
	if site, ok := f.sites[*s]; ok {
		return site
	}
	return ground.Site{At: s.Centre(), Limit: math.MaxInt}
}
