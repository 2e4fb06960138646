package cells

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/ground"
	"github.com/relayplan/relayplan/internal/network"
)

const (
	// roundingTolerance, as a share of the range, is added to every length that is compared.
	// It is far above the error of Sector.Within in a field of MostHops.
	roundingTolerance = 1e-10
	// ringMargin is the share of the range by which rings repeat at more than a hop, so
	// that a chain of full hops just fails to gain a ring.
	ringMargin = 1e-7
	// MostHops is the farthest that a device may be from the base, in relay ranges.
	MostHops = 2000
)

// Field is the part of the plane in which some optimal plan lies: the sites, or else
// the hull less what lies deep inside zones.
type Field struct {
	// Problem is relaxed.
	Problem *network.Problem
	// OtherBases are those beside the one at the origin.
	OtherBases []Sector
	edges      []edge
	radius     float64
	// sites has the site of each point cell.
	sites map[Sector]ground.Site
}

// edge is a side of the field: its points reach at least offset toward inward.
type edge struct {
	inward Sector
	offset float64
}

// NewField returns the field of a routed problem, or false if it is too wide.
func NewField(p *network.Problem) (*Field, bool) {
	f := &Field{Problem: p.Relaxed()}
	f.addSites()
	for _, base := range p.Sinks()[1:] {
		f.OtherBases = append(f.OtherBases, At(base.At))
	}
	hull := p.Hull()
	for i, a := range hull {
		f.radius = max(f.radius, f.Reach(a.Norm()))
		if side := hull[(i+1)%len(hull)].Sub(a); side.Norm() > 0 {
			inward := geom.Point{X: -side.Y, Y: side.X}.Scale(1 / side.Norm())
			// A very short side can point anywhere, so every corner sets the offset.
			offset := math.Inf(1)
			for _, corner := range hull {
				offset = min(offset, inward.Dot(corner))
			}
			f.edges = append(f.edges, edge{At(inward), offset})
		}
	}
	return f, f.radius <= MostHops*p.Range
}

// Reach is a range of the relaxed problem, with room for rounding.
func (f *Field) Reach(length float64) float64 { return length + roundingTolerance*f.Problem.Range }

// Touches is false only if no point of s lies in the field.
func (f *Field) Touches(s *Sector) bool {
	for i := range f.edges {
		if e := &f.edges[i]; f.Reach(s.extent(&e.inward)) < e.offset {
			return false
		}
	}
	return f.Problem.Zones == nil || !f.forbidden(s, forbiddenHalvings)
}

// Resolution says how finely a field is cut.
type Resolution struct {
	// Across and Along are the least numbers of cells in one hop around the base
	// and toward it.
	Across, Along float64
	// Aligned adds a ring's edge wherever a chain of full hops from a device ends.
	Aligned bool
	// Core is the radius within which rings stay whole.
	Core float64
}

// Tiling covers the field with sectors, from the base outward, or lists its sites as
// points. It reports false if that takes more than limit.
func (f *Field) Tiling(g Resolution, limit int) ([]Sector, bool) {
	if f.Problem.OnSites {
		return f.points(), len(f.sites) <= limit
	}
	var tiles []Sector
	var cut func(s Sector)
	cut = func(s Sector) {
		switch {
		case len(tiles) > limit || !f.Touches(&s):
		case s.Width()*g.Across <= f.Problem.Range || s.Outer < g.Core:
			tiles = append(tiles, s)
		default:
			middle := (s.From + s.To) / 2
			cut(NewSector(s.Inner, s.Outer, s.From, middle))
			cut(NewSector(s.Inner, s.Outer, middle, s.To))
		}
	}
	radii := f.radii(g)
	for k := 1; k < len(radii); k++ {
		cut(NewSector(radii[k-1], radii[k], -math.Pi, math.Pi))
	}
	return tiles, len(tiles) <= limit
}

// radii lists the rings' edges. Each repeats inward slightly more than a hop apart.
func (f *Field) radii(g Resolution) []float64 {
	p := f.Problem
	period, along := p.Range*(1+ringMargin), math.Ceil(g.Along)
	var radii []float64
	for k := 0.0; k*period/along < f.radius; k++ {
		radii = append(radii, k*period/along)
	}
	radii = append(radii, f.radius)
	chain := func(from float64) {
		for k := 0.0; from-k*period > 0; k++ {
			radii = append(radii, from-k*period)
		}
	}
	if g.Aligned {
		for _, relay := range p.Fixed {
			chain(relay.At.Norm() - period)
		}
		for _, s := range p.Sensors {
			chain(s.Centre.Norm() - s.Radius - ringMargin*p.Range)
		}
	}
	slices.Sort(radii)
	return slices.CompactFunc(radii, func(a, b float64) bool {
		return b < f.radius && a < f.radius && math.Abs(a-b) < roundingTolerance*p.Range
	})
}
