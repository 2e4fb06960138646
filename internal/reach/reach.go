// Package reach works out which ground can be linked to the base at all, when relays
// must stand on sites or keep out of zones.
//
// It joins the sites, or the zones' shores, by a shortest spanning tree. No edge of
// that tree crosses a shore, so each lies wholly on open ground, where relays can
// follow it, or else is a gap that one hop must span. No way to the base has a
// shorter widest gap than the tree's.
package reach

import (
	"math"
	"slices"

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
	// With zones, Stones are allowed points over which the base can be reached from
	// every shore that is linked, and Anchors holds a linked point near each sensor.
	Stones, Anchors []geom.Point
}

// piece is a site, a shore, a fixed relay or the base.
type piece struct {
	ground.Segment
	// link is its edge of the tree, which is open if relays can stand along it.
	link Gap
	open bool
	// widest is the widest gap on its way to the base.
	widest Gap
}

// New surveys a problem. step is the longest hop between stones.
func New(p *network.Problem, step float64) *Map {
	m := &Map{}
	if !p.OnSites && p.Zones == nil {
		return m
	}
	pieces := []piece{{}} // the base
	for _, f := range p.Fixed {
		pieces = append(pieces, piece{Segment: ground.Segment{A: f.At, B: f.At}})
	}
	for _, site := range p.Sites {
		pieces = append(pieces, piece{Segment: ground.Segment{A: site.At, B: site.At}})
	}
	relaxed, margin := p.Relaxed(), 0.0
	if p.Zones != nil {
		margin = 2*p.Zones.Depth + 8*p.Zones.Clearance
		for _, shore := range p.Zones.Shores() {
			pieces = append(pieces, piece{Segment: shore})
		}
	}
	if p.Routed() {
		span(pieces, p.Zones)
	}
	linked := func(k int) bool { return pieces[k].widest.Length() <= relaxed.Range+margin }
	for i := range p.Fixed {
		if !linked(1 + i) {
			m.CutOff = append(m.CutOff, CutOff{i, true, pieces[1+i].widest})
		}
	}
	for k := range p.Sites {
		m.Linked = append(m.Linked, linked(1+len(p.Fixed)+k))
	}
	for s, sensor := range relaxed.Sensors {
		sensor.Radius += margin
		anchor, gap, ok := attach(p, pieces, sensor.Disc, linked)
		if m.Anchors = append(m.Anchors, anchor); !ok {
			m.CutOff = append(m.CutOff, CutOff{s, false, gap})
		}
	}
	if p.Zones != nil && p.Routed() {
		for k, piece := range pieces {
			if linked(k) {
				m.addStones(p.Zones, piece, step)
			}
		}
	}
	return m
}

// span grows the shortest spanning tree from the base, which is the first piece.
func span(pieces []piece, zones *ground.Zones) {
	type waiting struct {
		middle         geom.Point
		radius, length float64
		piece, parent  int
	}
	all := make([]waiting, len(pieces))
	for k, p := range pieces {
		all[k] = waiting{p.A.Add(p.B).Scale(0.5), p.A.Dist(p.B) / 2, math.Inf(1), k, 0}
	}
	for last, left := all[0], all[1:]; len(left) > 0; {
		next := 0
		for k := range left {
			w := &left[k]
			if within := w.length + w.radius + last.radius; w.middle.Dist2(last.middle) < within*within {
				if from, to := pieces[w.piece].Closest(pieces[last.piece].Segment); from.Dist(to) < w.length {
					w.length, w.parent, pieces[w.piece].link = from.Dist(to), last.piece, Gap{From: from, To: to}
				}
			}
			if w.length < left[next].length {
				next = k
			}
		}
		last, left[next], left = left[next], left[len(left)-1], left[:len(left)-1]
		p := &pieces[last.piece]
		p.open, p.widest = zones != nil && zones.Allows(p.link.From.Add(p.link.To).Scale(0.5)), pieces[last.parent].widest
		if !p.open && last.length > p.widest.Length() {
			p.widest = p.link
		}
	}
}

// attach finds a linked point in a sensor's disc, or else the gap that parts it from the base.
func attach(p *network.Problem, pieces []piece, disc geom.Disc, linked func(int) bool) (anchor geom.Point, gap Gap, ok bool) {
	nearest, nearestLinked, inRange := -1, -1, -1
	var spot, least, leastLinked = geom.Point{}, math.Inf(1), math.Inf(1)
	for k := 1; k < len(pieces); k++ {
		at := geom.NearestOnSegment(pieces[k].A, pieces[k].B, disc.Centre)
		d := at.Dist2(disc.Centre)
		if d < least {
			nearest, least, spot = k, d, at
		}
		if d < leastLinked && linked(k) {
			nearestLinked, leastLinked, anchor = k, d, at
		}
		if d <= disc.Radius*disc.Radius && (inRange < 0 || pieces[k].widest.Length() < pieces[inRange].widest.Length()) {
			inRange = k
		}
	}
	switch onOpenGround := p.Zones != nil && p.Zones.Allows(disc.Centre); {
	case onOpenGround && (nearest < 0 || linked(nearest)):
		return disc.Centre, Gap{}, true
	case nearestLinked >= 0 && disc.Holds(anchor, 0):
		return anchor, Gap{}, true
	case inRange >= 0:
		return anchor, pieces[inRange].widest, false
	case onOpenGround:
		return anchor, pieces[nearest].widest, false
	case nearestLinked >= 0:
		spot = anchor
	case nearest < 0:
		spot = disc.Centre
	}
	return anchor, Gap{disc.Centre, spot, true}, false
}

// addStones lays stones along a piece, and from it to its parent.
func (m *Map) addStones(zones *ground.Zones, p piece, step float64) {
	stones := []geom.Point{p.B, p.link.From, p.link.To}
	walk := func(from, to geom.Point) {
		for ; from != to; from = from.Toward(to, step) {
			stones = append(stones, from)
		}
	}
	if walk(p.A, p.B); p.open {
		walk(p.link.From, p.link.To)
	}
	for k, at := range stones {
		if !slices.Contains(stones[:min(k, 3)], at) && zones.Allows(at) {
			m.Stones = append(m.Stones, at)
		}
	}
}
