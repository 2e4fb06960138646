package bounds

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// thresholds is how many circles CoverAndBands tries.
const thresholds = 24

// CoverAndBands draws a circle around the base, and adds the bands inside it to the
// relays that must serve the sensors outside. cover is any cover of p, and least a
// bound on all covers.
//
// The sensors outside need least relays, less those with which cover serves the
// rest, or else the two together would be a cover of fewer than least.
func CoverAndBands(p *network.Problem, cover *network.Layout, least int) int {
	p = p.Relaxed()
	nearest := slices.Repeat([]float64{math.Inf(1)}, len(cover.Relays)) // of each relay's sensors
	for s, relay := range cover.Assign {
		nearest[relay] = min(nearest[relay], p.Sensors[s].Centre.Norm()-p.Sensors[s].Radius)
	}
	nearest = slices.DeleteFunc(nearest, func(depth float64) bool { return math.IsInf(depth, 1) })
	slices.Sort(nearest)
	all, best := sources(p), least
	for k := range min(thresholds, len(nearest)) {
		radius := nearest[k*len(nearest)/min(thresholds, len(nearest))]
		inside, _ := slices.BinarySearch(nearest, radius)
		best = max(best, max(0, least-inside)+bandsUpTo(p, all, radius-p.Range))
	}
	return best
}
