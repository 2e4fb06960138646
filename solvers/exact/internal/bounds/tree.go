package bounds

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

const (
	// steinerRatio is the least share of a spanning tree's length that a Steiner tree on
	// the same points has, as proved by Chung and Graham (1985).
	steinerRatio = 0.824
	// mostTerminals limits the quadratic work of one spanning tree.
	mostTerminals = 1500
)

// Tree counts the relays that it takes just to reach clusters that lie far apart.
// One link from each relay, and one from each of some chosen sensors, connect those
// sensors and the fixed relays to the base. So the links are together at least as
// long as the Steiner minimal tree on any of those points.
func Tree(p *network.Problem) int {
	p = p.Relaxed()
	return max(0, int(math.Ceil(treeLength(p)/p.Range-1e-6))-len(p.Fixed))
}

// treeLength is the least length of one link from each relay of a relaxed problem.
func treeLength(p *network.Problem) float64 {
	devices := make([]geom.Disc, 0, len(p.Fixed)+len(p.Sensors))
	farthest := 0.0
	for _, f := range p.Fixed {
		devices = append(devices, geom.Disc{Centre: f.At})
	}
	for _, s := range p.Sensors {
		devices = append(devices, s.Disc)
	}
	for _, d := range devices {
		farthest = max(farthest, d.Centre.Norm())
	}
	best, shortest := 0.0, p.Range
	for _, h := range p.Kinds() {
		shortest = min(shortest, h.Range)
	}
	for spacing := farthest; spacing > shortest/2; spacing *= 0.7 {
		chosen := spread(devices, spacing)
		if chosen == nil {
			break
		}
		length := steinerRatio * spanningLength(chosen)
		for _, d := range chosen {
			length -= d.Radius
		}
		best = max(best, length)
	}
	return best
}

// spread picks devices that lie over spacing apart, or returns nil if there are too many.
func spread(devices []geom.Disc, spacing float64) (chosen []geom.Disc) {
	index := geom.NewGrid(spacing, nil)
	var near []int
	for k := 0; k < len(devices); k += 1 + len(devices)/(16*mostTerminals) {
		near = index.Within(near[:0], devices[k].Centre, spacing)
		if len(near) == 0 {
			index.Insert(len(chosen), devices[k].Centre)
			chosen = append(chosen, devices[k])
			if len(chosen) > mostTerminals {
				return nil
			}
		}
	}
	return chosen
}

// spanningLength is the length of the minimum spanning tree on the centres and the base,
// by Prim's algorithm.
func spanningLength(discs []geom.Disc) float64 {
	left, gaps := slices.Clone(discs), slices.Repeat([]float64{math.Inf(1)}, len(discs))
	last, total := geom.Point{}, 0.0
	for n := len(left); n > 0; n-- {
		next := 0
		for k := range n {
			gaps[k] = min(gaps[k], left[k].Centre.Dist2(last))
			if gaps[k] < gaps[next] {
				next = k
			}
		}
		last, total = left[next].Centre, total+math.Sqrt(gaps[next])
		left[next], gaps[next] = left[n-1], gaps[n-1]
	}
	return total
}
