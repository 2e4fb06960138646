// Package bounds proves lower bounds on the number and price of relays without a solver.
// Each bound takes a problem as the planners see it, and relaxes it itself.
package bounds

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// Depth is the distance to the nearest base. No hop changes it by more than its length,
// which is all that the bounds on bands and circles need of "the distance from the base".
func Depth(p *network.Problem, at geom.Point) float64 { return at.Dist(p.NearestBase(at)) }

// Paths is the number of disjoint paths that each source needs.
func Paths(p *network.Problem) int {
	if p.Survive {
		return 2
	}
	return 1
}

// source is traffic that must enter the network at least depth from the base.
type source struct {
	depth, traffic float64
	relay          bool // it is a fixed relay, standing at depth
}

// sources lists a problem's traffic, farthest first.
func sources(p *network.Problem) []source {
	all := make([]source, 0, len(p.Fixed)+len(p.Sensors))
	for _, f := range p.Fixed {
		all = append(all, source{depth: Depth(p, f.At), traffic: f.Load, relay: true})
	}
	for _, s := range p.Sensors {
		all = append(all, source{depth: Depth(p, s.Centre) - s.Radius, traffic: s.Traffic})
	}
	slices.SortFunc(all, func(a, b source) int { return cmp.Compare(b.depth, a.depth) })
	return all
}

// AnnulusDepth is the depth from which the farthest sources of p, as it is given, fill so
// many relays. It is zero if that takes over half of them.
func AnnulusDepth(p *network.Problem, relays float64) float64 {
	all, traffic := sources(p), 0.0
	for _, s := range all[:len(all)/2] {
		traffic += s.traffic
		if traffic >= relays*p.Capacity {
			return s.depth
		}
	}
	return 0
}

// Shell is the paper's bound for a routed problem. All traffic that starts in
// or beyond a shell m·r < d ≤ (m+1)·r is sent by a relay in that shell.
func Shell(p *network.Problem) int {
	p = p.Relaxed()
	all := sources(p)
	if len(all) == 0 {
		return 0
	}
	total, traffic := 0, 0.0
	for m := math.Ceil(all[0].depth/p.Range) - 1; m >= 0; m-- {
		fixed := 0
		for ; len(all) > 0 && (all[0].depth > m*p.Range || m == 0 && all[0].relay); all = all[1:] {
			traffic += all[0].traffic
			if all[0].relay {
				fixed++
			}
		}
		total += max(0, max(1, p.RelaysFor(traffic))-fixed)
	}
	return total
}

// Band is never below Shell. It counts relays in every band b ≤ d < b+r with
// b > 0, not only in the shells. Meeting all those counts is an interval cover,
// which a sweep from the outside solves by adding each relay as late as it can.
func Band(p *network.Problem) int {
	p = p.Relaxed()
	return bandsUpTo(p, sources(p), math.Inf(1))
}

// bandsUpTo is the band bound of a relaxed problem, over the bands with b ≤ top.
func bandsUpTo(p *network.Problem, all []source, top float64) int {
	type group struct {
		leaves float64 // the greatest b whose band no longer holds the group
		relays int
	}
	var inBand []group
	total, present, traffic := 0, 0, 0.0
	wholly := math.Inf(-1) // the greatest b whose band a source must cross by other relays
	for _, s := range all {
		if s.relay {
			s.depth -= p.Range
		}
		wholly = max(wholly, s.depth)
	}
	for {
		b := math.Inf(-1)
		if len(all) > 0 {
			b = min(top, all[0].depth)
		}
		if len(inBand) > 0 {
			b = max(b, inBand[0].leaves)
		}
		if b <= 0 {
			return total
		}
		for ; len(inBand) > 0 && inBand[0].leaves >= b; inBand = inBand[1:] {
			present -= inBand[0].relays
		}
		fixed := 0
		for ; len(all) > 0 && all[0].depth >= b; all = all[1:] {
			traffic += all[0].traffic
			if all[0].relay && all[0].depth < b+p.Range {
				fixed++
			}
		}
		paths := 1
		if b <= wholly {
			paths = Paths(p)
		}
		added := max(0, max(paths, p.RelaysFor(traffic))-present-fixed)
		if n := fixed + added; n > 0 {
			inBand = append(inBand, group{leaves: b - p.Range, relays: n})
			total, present = total+added, present+n
		}
	}
}
