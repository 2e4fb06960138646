package bounds

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

const (
	// steinerRatio is the least share of a spanning tree's length that a Steiner tree on
	// the same points has, as proved by Chung and Graham (1985).
	steinerRatio = 0.824
	// Up to fewTerminals, every spacing of the terminals is tried.
	fewTerminals = 1500
	// Widely spaced terminals are chosen from mostSampled devices.
	mostSampled = 24_000
)

// Tree counts the relays that it takes just to reach clusters that lie far apart.
// One link from each relay, and one from each of some chosen sensors, connect those
// sensors and the fixed relays to a base. So the links are together at least as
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
	sample := devices
	if len(devices) > mostSampled {
		sample = nil
		for k := 0; k < len(devices); k += 1 + len(devices)/mostSampled {
			sample = append(sample, devices[k])
		}
	}
	for spacing := farthest; spacing > shortest/2; spacing *= 0.7 {
		chosen := spread(sample, spacing)
		length := steinerLength(p, chosen)
		if len(chosen) > fewTerminals && length < best { // their radii now outweigh what more would add
			break
		}
		best = max(best, length)
		if len(chosen) == len(devices) {
			break
		}
		if len(chosen) > max(fewTerminals, len(sample)/4) && len(sample) == len(devices) {
			spacing = max(spacing/2, min(spacing, shortest)) // large trees are dear, so take longer steps
		}
		if len(chosen) > len(sample)/4 {
			sample = devices
		}
	}
	return best
}

// spread picks devices that lie over spacing apart.
func spread(devices []geom.Disc, spacing float64) (chosen []geom.Disc) {
	index := geom.NewGrid(spacing, nil)
	var near []int
	for _, d := range devices {
		near = index.Within(near[:0], d.Centre, spacing)
		if len(near) == 0 {
			index.Insert(len(chosen), d.Centre)
			chosen = append(chosen, d)
		}
	}
	return chosen
}

// steinerLength bounds the length of a forest that joins each of the discs to a base.
func steinerLength(p *network.Problem, discs []geom.Disc) (length float64) {
	points := basePoints(p)
	roots := len(points)
	for _, d := range discs {
		points = append(points, d.Centre)
		length -= d.Radius
	}
	parent, order := geom.SpanningTree(points, roots)
	for _, v := range order[roots:] {
		length += steinerRatio * points[v].Dist(points[parent[v]])
	}
	return length
}

func basePoints(p *network.Problem) (points []geom.Point) {
	for _, base := range p.Sinks() {
		points = append(points, base.At)
	}
	return points
}
