package model

import (
	"cmp"
	"slices"
)

// siteClass is what sites have in common if a relay does the same on any of them.
type siteClass struct {
	at     Point
	height float64
	id     string
}

func (s *Scenario) classOf(site Site) siteClass {
	class := siteClass{at: site.At}
	if s.Propagation != nil {
		class.height = site.Height
	}
	if s.Measurements != nil {
		class.id = site.ID
	}
	return class
}

// cheapestFirst returns the sites with those that share a spot in order of price,
// which is the order in which relays fill them.
func cheapestFirst(sites []Site) []Site {
	if !slices.ContainsFunc(sites, func(site Site) bool { return site.Price > 0 }) {
		return sites
	}
	spots := map[Point][]Site{}
	for _, site := range sites {
		spots[site.At] = append(spots[site.At], site)
	}
	for _, there := range spots {
		slices.SortStableFunc(there, func(a, b Site) int { return cmp.Compare(a.Price, b.Price) })
	}
	sorted := make([]Site, len(sites))
	for k, site := range sites {
		sorted[k] = spots[site.At][0]
		spots[site.At] = spots[site.At][1:]
	}
	return sorted
}

// siteIndex finds the site of a plan's relay.
type siteIndex struct {
	scenario *Scenario
	named    map[string]int
	// onSpot has each spot's first site without an id, or else its first.
	onSpot map[Point]int
}

func (s *Scenario) indexSites() *siteIndex {
	x := &siteIndex{scenario: s, named: map[string]int{}, onSpot: make(map[Point]int, len(s.Sites))}
	for k, site := range s.Sites {
		if site.ID != "" {
			x.named[site.ID] = k
		}
		if first, taken := x.onSpot[site.At]; !taken || site.ID == "" && s.Sites[first].ID != "" {
			x.onSpot[site.At] = k
		}
	}
	return x
}

// siteOf returns the site that a relay names if it stands there, or else one on its spot.
func (x *siteIndex) siteOf(relay Relay) (int, bool) {
	s := x.scenario
	k, found := x.onSpot[relay.At]
	if !found {
		k = slices.IndexFunc(s.Sites, func(site Site) bool { return s.InRange(site.At, relay.At, 0) })
		if k < 0 {
			return 0, false
		}
		k = x.onSpot[s.Sites[k].At]
	}
	if named, ok := x.named[relay.Site]; ok && s.Sites[named].At == s.Sites[k].At {
		return named, true
	}
	return k, true
}
