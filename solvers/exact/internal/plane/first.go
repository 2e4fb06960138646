package plane

import (
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
	"github.com/relayplan/relayplan/solvers/exact/internal/cells"
)

const (
	// mostSources and mostCells limit the problems that are attempted.
	mostSources = 1500
	mostCells   = 12000
	// mostFine is the most cells with which rings are aligned to every device, or thin on a rim.
	mostFine = 4000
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
	return tiled(field, cells.Grain{Across: fineness, Along: 1, Aligned: true}, fineness/2)
}

// tiled cuts the field at the given grain. If that takes too many cells it falls back on
// rings half a hop thick, with across cells in a hop around the base, and then on nil.
func tiled(field *cells.Field, grain cells.Grain, across float64) *graph {
	tiles, ok := field.Tiling(grain, mostFine)
	if !ok {
		tiles, ok = field.Tiling(cells.Grain{Across: across, Along: 2, Core: grain.Core}, mostCells)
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
	return bounds.RimDepth(p, rimRelays) - p.Range
}

// rimGraph cuts only the rings outside the core into cells, or returns nil if there
// would be too many.
func rimGraph(field *cells.Field, core float64) *graph {
	const across = firstFineness / 2
	return tiled(field, cells.Grain{Across: across, Along: rimAlong, Core: core}, across)
}
