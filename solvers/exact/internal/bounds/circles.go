package bounds

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// thresholds is how many circles are drawn.
const thresholds = 24

// Circle says that any plan adds so many relays for the sensors whose discs lie at
// least Radius from the base.
type Circle struct {
	Radius float64
	Relays int
}

// Circles shares out least, a bound on all covers of p, by distance from the base.
// cover is any one of them.
//
// The sensors outside need least relays, less those with which cover serves the
// rest, or else the two together would be a cover of fewer than least.
func Circles(p *network.Problem, cover *network.Layout, least int) (circles []Circle) {
	if !Joinable(p) {
		least = 0
	}
	p = p.Relaxed()
	nearest := slices.Repeat([]float64{math.Inf(1)}, len(cover.Relays)) // of each relay's sensors
	for s, relay := range cover.Assign {
		nearest[relay] = min(nearest[relay], Depth(p, p.Sensors[s].Centre)-p.Sensors[s].Radius)
	}
	nearest = slices.DeleteFunc(nearest, func(depth float64) bool { return math.IsInf(depth, 1) })
	slices.Sort(nearest)
	for k := range min(thresholds, len(nearest)) {
		radius := nearest[k*len(nearest)/min(thresholds, len(nearest))]
		inside, _ := slices.BinarySearch(nearest, radius)
		circles = append(circles, Circle{radius, max(0, least-inside)})
	}
	return circles
}

// Joinable reports whether parts of two covers always make a cover, with an added
// relay standing in for each fixed one that both use. Limits on sites prevent that,
// and so may a fixed relay that stands where no other can.
func Joinable(p *network.Problem) bool {
	for _, site := range p.Sites {
		if site.Limit < len(p.Sensors) {
			return false
		}
	}
	return !slices.ContainsFunc(p.Fixed, func(f network.Fixed) bool { return p.OnSites || !p.Zones.Allows(f.At) })
}

// CoverAndBands adds the bands inside one of the Circles to the relays that must
// serve the sensors outside.
func CoverAndBands(p *network.Problem, cover *network.Layout, least int) int {
	circles := Circles(p, cover, least)
	p = p.Relaxed()
	all, best := sources(p), least
	for _, c := range circles {
		best = max(best, c.Relays+bandsUpTo(p, all, c.Radius-p.Range))
	}
	return best
}
