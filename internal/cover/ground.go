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
func (s *system) findRegions(ctx context.Context, p *network.Problem, index *regions.Index, loose bool, threads int) {
	members := 0
	// gather adds sets, and reports whether there is room and time for more.
	gather := func(sets ...[]int32) bool {
		for _, set := range sets {
			s.sets = append(s.sets, set)
			members += len(set)
		}
		more := members <= groundMembers && ctx.Err() == nil
		s.complete = s.complete && more
		return more
	}
	switch {
	case p.OnSites:
		s.complete = true
		for _, site := range p.Sites {
			if !gather(index.Meeting(geom.Disc{Centre: site.At})) {
				break
			}
		}
	case p.Zones != nil:
		s.sets, s.complete = index.Densest(ctx, threads)
		s.sets = slices.DeleteFunc(s.sets, func(set []int32) bool { return ctx.Err() != nil || !hasAllowedPoint(p, set, loose) })
		gather()
		gatherBoundaries(p, index, loose, gather)
	default:
		s.sets, s.complete = index.Densest(ctx, threads)
		return
	}
	s.sets = regions.Maximal(ctx, len(s.traffic), s.sets)
	reached := make([]bool, len(s.traffic))
	for _, set := range s.sets {
		for _, v := range set {
			reached[v] = true
		}
	}
	for _, v := range unmarked(upTo(len(reached)), reached) {
		s.sets = append(s.sets, []int32{v})
		s.unreachable++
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
