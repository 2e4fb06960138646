package exact

import (
	"cmp"
	"slices"

	"github.com/relayplan/relayplan/internal/cells"
	"github.com/relayplan/relayplan/internal/network"
)

const (
	// mostSources and mostCells limit the problems that are attempted.
	mostSources = 1500
	mostCells   = 12000
	// mostAligned is the most cells with which rings are aligned to every device.
	mostAligned = 4000
	// firstFineness is the least number of first cells in one hop around the base.
	firstFineness = 1.5
	// rimRelays is the traffic that starts in a rim, in full relays, and rimAlong the
	// rings in one hop of it.
	rimRelays, rimAlong = 12, 4
)

// Attempts is false for a problem that has too many devices, or is too many hops wide.
func Attempts(p *network.Problem) bool {
	if len(p.Fixed)+len(p.Sensors) > mostSources {
		return false
	}
	_, ok := cells.NewField(p)
	return ok
}

// firstGraph cuts the field into cells, or returns nil if there would be too many.
func firstGraph(p *network.Problem, fineness float64) *graph {
	if !Attempts(p) {
		return nil
	}
	field, _ := cells.NewField(p)
	if fineness == 0 {
		fineness = firstFineness
	}
	tiles, ok := field.Tiling(cells.Grain{Across: fineness, Along: 1, Aligned: true}, mostAligned)
	if !ok {
		tiles, ok = field.Tiling(cells.Grain{Across: fineness / 2, Along: 2}, mostCells)
	}
	if !ok {
		return nil
	}
	return newGraph(field, tiles)
}

// coreRadius parts a crowded field into a rim and a core that has most of the sources.
// So many chains cross the core that they waste little there, and whole rings bound
// it nearly as well as cells. The radius is not positive if there is no such core.
func coreRadius(p *network.Problem) float64 {
	if p.OnSites {
		return 0
	}
	type source struct{ depth, load float64 }
	var all []source
	for _, f := range p.Fixed {
		all = append(all, source{f.At.Norm(), f.Load})
	}
	for _, s := range p.Sensors {
		all = append(all, source{s.Centre.Norm() - s.Radius, s.Traffic})
	}
	slices.SortFunc(all, func(a, b source) int { return cmp.Compare(b.depth, a.depth) })
	load := 0.0
	for _, s := range all[:len(all)/2] {
		if load += s.load; load >= rimRelays*p.Capacity {
			return s.depth - p.Range
		}
	}
	return 0
}

// rimGraph cuts only the rings outside the core into cells, or returns nil if there
// would be too many.
func rimGraph(field *cells.Field, core float64) *graph {
	tiles, ok := field.Tiling(cells.Grain{Across: firstFineness / 2, Along: rimAlong, Core: core}, mostAligned)
	if !ok {
		tiles, ok = field.Tiling(cells.Grain{Across: firstFineness / 2, Along: 2, Core: core}, mostCells)
	}
	if !ok {
		return nil
	}
	return newGraph(field, tiles)
}
