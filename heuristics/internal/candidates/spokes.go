package candidates

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

// source is a sensor or a fixed relay, with the disc that holds its first hop.
type source struct {
	geom.Disc
	base geom.Point
	// beyond is the distance from its disc to that base.
	beyond float64
}

// AddSpokes adds straight chains of the longest hops from sources to their nearest bases, the
// farthest sources first. No route has fewer hops. It stops at most sites.
func (s *Set) AddSpokes(ctx context.Context, most int) {
	p := s.p
	sources := sourcesOf(p)
	slices.SortStableFunc(sources, func(a, b source) int { return cmp.Compare(b.beyond, a.beyond) })
	longest := slices.Max(hops(p))
	// depth is the number of hops from each point of the spokes to its base.
	var depth []float64
	var near []int
	spokes := geom.NewGrid(p.Cell(), nil)
	for _, source := range sources {
		least := max(1, math.Ceil(source.beyond/(longest*inside)))
		if ctx.Err() != nil || float64(s.Len())+least > float64(most) {
			return
		}
		near = spokes.Within(near[:0], source.Centre, source.Radius)
		if slices.ContainsFunc(near, func(k int) bool { return depth[k] <= least }) {
			continue
		}
		first := source.Centre.Toward(source.base, source.Radius*inside)
		for k, at := range append([]geom.Point{first}, chain(first, source.base, longest)...) {
			s.Add(at)
			if p.Zones.Allows(at) {
				spokes.Insert(len(depth), at)
				depth = append(depth, least-float64(k))
			}
		}
	}
}

func sourcesOf(p *network.Problem) (sources []source) {
	add := func(d geom.Disc) {
		base := p.NearestBase(d.Centre)
		sources = append(sources, source{d, base, max(0, d.Centre.Dist(base)-d.Radius)})
	}
	for _, sensor := range p.Sensors {
		add(sensor.Disc)
	}
	for _, f := range p.Fixed {
		add(geom.Disc{Centre: f.At, Radius: p.Kinds()[f.Type].UsualHop()})
	}
	return sources
}
