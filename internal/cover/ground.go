package cover

import (
	"context"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/regions"
)

// groundMembers limits the memory of the regions on sites and obstacle boundaries.
const groundMembers = 1 << 26

// findRegions lists the largest sets of sensors that share an allowed point. A sensor
// that is in none gets a region of its own, which can only lower a bound.
func (s *System) findRegions(ctx context.Context, p *network.Problem, index *regions.Index, loose bool, threads int) {
	members := 0
	// gather adds sets, and reports whether there is room and time for more.
	gather := func(sets ...[]int32) bool {
		for _, set := range sets {
			s.Sets = append(s.Sets, set)
			members += len(set)
		}
		more := members <= groundMembers && ctx.Err() == nil
		s.Complete = s.Complete && more
		return more
	}
	switch {
	case p.OnSites:
		s.Complete = true
		for _, site := range p.Sites {
			if !gather(index.Meeting(geom.Disc{Centre: site.At})) {
				break
			}
		}
	case p.Zones != nil:
		s.Sets, s.Complete = index.Densest(ctx, threads)
		s.Sets = slices.DeleteFunc(s.Sets, func(set []int32) bool { return ctx.Err() != nil || !hasAllowedPoint(p, set, loose) })
		gather()
		gatherBoundaries(p, index, loose, gather)
	default:
		s.Sets, s.Complete = index.Densest(ctx, threads)
		return
	}
	s.Sets = regions.Maximal(ctx, len(s.Traffic), s.Sets)
	reached := make([]bool, len(s.Traffic))
	for _, set := range s.Sets {
		for _, v := range set {
			reached[v] = true
		}
	}
	for _, v := range Unmarked(UpTo(len(reached)), reached) {
		s.Sets = append(s.Sets, []int32{v})
		s.Unreachable++
	}
}

// hasAllowedPoint tests one point that a region shares. If that is not allowed and another is,
// the region also meets an obstacle boundary, and is found there.
func hasAllowedPoint(p *network.Problem, set []int32, loose bool) bool {
	at, ok := newLens(p, set).nearest(p.Sensors[set[0]].Centre)
	if loose {
		return !ok || !p.Zones.Forbids(at)
	}
	return ok && p.Zones.Allows(at)
}

// gatherBoundaries offers the regions along the zones' edges, for as long as gather wants them.
func gatherBoundaries(p *network.Problem, index *regions.Index, loose bool, gather func(...[]int32) bool) {
	edges, margin := p.Zones.Boundaries, 0.0
	if loose {
		// The slack covers a lens that hasAllowedPoint has tested just outside itself.
		for _, s := range p.Sensors {
			margin = max(margin, p.Slack(s.Radius))
		}
		edges = p.Zones.RelaxedBoundaries
		margin += p.Zones.Depth
	}
	for _, edge := range edges() {
		if !gather(index.Along(edge, margin)...) {
			return
		}
	}
}
