package network

import (
	"cmp"
	"math"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/model"
)

// siteGroup lists the scenario's sites on one spot that make no difference to a link, the
// cheapest first. Relays fill them in that order.
type siteGroup struct{ sites []model.Site }

// addSites lists the sites outside the zones. Those on one spot become one, unless they differ
// in price or for a link. Then they are set apart by the least step that a float can take.
func (f *Frame) addSites() {
	s, p := f.Scenario, f.Problem
	groups := map[Site]*siteGroup{}
	merged := map[Site]int{}
	f.sites = map[geom.Point]*siteGroup{}
	var sites []Site
	for _, given := range s.Sites {
		site := Site{At: f.ToPlane(given.At)}
		if !p.Zones.Allows(site.At) && (p.Zones.Forbids(site.At) || s.KeepsOut(given.At)) {
			continue
		}
		if s.Propagation != nil {
			site.Height = given.Height
		}
		if s.Measurements != nil {
			site.ID = given.ID
		}
		group := cmp.Or(groups[site], &siteGroup{})
		group.sites = append(group.sites, given)
		groups[site] = group
		site.Price = given.Price
		k, known := merged[site]
		if !known {
			k = len(sites)
			merged[site] = k
			for f.sites[site.At] != nil {
				site.At.X = math.Nextafter(site.At.X, math.Inf(1))
			}
			f.sites[site.At] = group
			site.ID = given.ID
			sites = append(sites, site)
		}
		sites[k].Limit += min(cmp.Or(given.Limit, math.MaxInt), math.MaxInt-sites[k].Limit)
	}
	*p = *p.WithSites(sites)
}

// take returns the site of the group's next relay, after so many others. If all are full it returns the last.
func (g *siteGroup) take(before int) model.Site {
	for _, site := range g.sites {
		before -= site.Limit
		if site.Limit == 0 || before < 0 {
			return site
		}
	}
	return g.sites[len(g.sites)-1]
}
