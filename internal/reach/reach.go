// Package reach works out which ground can be linked to the base at all, when relays
// must stand on sites or keep out of zones.
//
// It joins the sites, or the zones' boundaries, by a minimum spanning tree. No edge of
// that tree crosses a boundary, so each lies wholly on open ground, where relays can
// follow it, or else is a gap that one hop must span. No way to the base has a
// shorter widest gap than the tree's.
package reach

import (
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/ground"
	"github.com/relayplan/relayplan/internal/network"
)

// Gap is a hop that is too long.
type Gap struct {
	From, To geom.Point
	// Own says that it is a sensor's own hop, and not a relay's.
	Own bool
}

// Length is the distance that the hop would span.
func (g Gap) Length() float64 { return g.From.Dist(g.To) }

// CutOff is a source that no plan can link to the base.
type CutOff struct {
	// Index is among the problem's sensors, or if Fixed is set, its fixed relays.
	Index int
	Fixed bool
	// Gap is the shortest that would connect it, once no gap is too wide that is no longer.
	Gap Gap
}

// Map is the ground that can be linked to the base.
type Map struct {
	CutOff []CutOff
	// Linked says which of the problem's sites can be.
	Linked []bool
	// With zones, Waypoints are allowed points over which the base can be reached from
	// every boundary that is linked, and Anchors holds a linked point near each sensor.
	Waypoints, Anchors []geom.Point
}

// piece is a site, a boundary, a fixed relay or a base.
type piece struct {
	ground.Segment
	// link is its edge of the tree, which is open if relays can stand along it.
	link Gap
	open bool
	// widest is the widest gap on its way to the base.
	widest Gap
}

// New surveys a problem. step is the longest hop between waypoints.
func New(p *network.Problem, step float64) *Map {
	m := &Map{}
	if !p.OnSites && p.Zones == nil {
		return m
	}
	var pieces []piece
	for _, base := range p.Sinks() {
		pieces = append(pieces, piece{Segment: ground.Segment{A: base.At, B: base.At}})
	}
	bases := len(pieces)
	for k := range pieces {
		pieces[k].link = Gap{From: pieces[k].A, To: pieces[k].A}
	}
	for _, f := range p.Fixed {
		pieces = append(pieces, piece{Segment: ground.Segment{A: f.At, B: f.At}})
	}
	for _, site := range p.Sites {
		pieces = append(pieces, piece{Segment: ground.Segment{A: site.At, B: site.At}})
	}
	relaxed, margin := p.Relaxed(), 0.0
	if p.Zones != nil {
		margin = 2*p.Zones.Depth + 8*p.Zones.Clearance
		for _, boundary := range p.Zones.Boundaries() {
			pieces = append(pieces, piece{Segment: boundary})
		}
	}
	if p.Routed() {
		span(pieces, bases, p.Zones)
	}
	linked := func(k int) bool { return pieces[k].widest.Length() <= relaxed.Range+margin }
	for i := range p.Fixed {
		if !linked(bases + i) {
			m.CutOff = append(m.CutOff, CutOff{i, true, pieces[bases+i].widest})
		}
	}
	for k := range p.Sites {
		m.Linked = append(m.Linked, linked(bases+len(p.Fixed)+k))
	}
	hosts := newHosts(pieces, bases, linked)
	for s, sensor := range relaxed.Sensors {
		sensor.Radius += margin
		anchor, gap, ok := hosts.attach(p.Zones, sensor.Disc)
		m.Anchors = append(m.Anchors, anchor)
		if !ok {
			m.CutOff = append(m.CutOff, CutOff{s, false, gap})
		}
	}
	if p.Zones != nil && p.Routed() {
		m.Waypoints = waypoints(p.Zones, pieces, linked, step)
	}
	return m
}

// waypoints lays waypoints along each linked piece, and from it to its parent. They are laid
// closer than step, so that one which is next to another can be left out: a boundary may
// have thousands of corners within a hop. The ends of wide gaps are always kept.
func waypoints(zones *ground.Zones, pieces []piece, linked func(int) bool, step float64) (all []geom.Point) {
	stride, apart := 0.75*step, step/8
	laid, near := geom.NewGrid(apart, nil), []int(nil)
	lay := func(at geom.Point, apart float64) {
		near = laid.Within(near[:0], at, apart)
		if len(near) == 0 && zones.Allows(at) {
			laid.Insert(len(all), at)
			all = append(all, at)
		}
	}
	walk := func(from, to geom.Point) {
		for ; from != to; from = from.Toward(to, stride) {
			lay(from, apart)
		}
		lay(to, apart)
	}
	for k, p := range pieces {
		if !linked(k) {
			continue
		}
		walk(p.A, p.B)
		if p.open || p.link.Length() <= stride {
			walk(p.link.From, p.link.To)
		} else {
			lay(p.link.From, 0)
			lay(p.link.To, 0)
		}
	}
	return all
}
