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
	// mostFine is the most cells with which rings are aligned to every device, or thin on
	// an outer annulus.
	mostFine = 4000
	// firstFineness is the least number of first cells in one hop around the base.
	firstFineness = 1.5
	// annulusRelays is the traffic that starts in an outer annulus, in full relays, and
	// annulusRings the rings in one hop of it.
	annulusRelays, annulusRings = 12, 4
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
	return tiled(field, cells.Resolution{Across: fineness, Along: 1, Aligned: true}, fineness/2)
}

// tiled cuts the field at the given grain. If that takes too many cells it falls back on
// rings half a hop thick, with across cells in a hop around the base, and then on nil.
func tiled(field *cells.Field, resolution cells.Resolution, across float64) *graph {
	tiles, ok := field.Tiling(resolution, mostFine)
	if !ok {
		tiles, ok = field.Tiling(cells.Resolution{Across: across, Along: 2, Core: resolution.Core}, mostCells)
	}
	if !ok {
		return nil
	}
	return newGraph(field, tiles)
}

// coreRadius divides a crowded field into an outer annulus and a core that has most of
// the sources. So many chains cross the core that they waste little there, and whole rings
// bound it nearly as well as cells. The radius is not positive if there is no such core.
func coreRadius(p *network.Problem) float64 {
	if p.OnSites || len(p.Bases) > 1 {
		return 0
	}
	return bounds.AnnulusDepth(p, annulusRelays) - p.Range
}

// annulusGraph cuts only the rings outside the core into cells, or returns nil if there
// would be too many.
func annulusGraph(field *cells.Field, core float64) *graph {
	const across = firstFineness / 2
	return tiled(field, cells.Resolution{Across: across, Along: annulusRings, Core: core}, across)
}
