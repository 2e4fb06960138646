package reach

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/ground"
	"github.com/relayplan/relayplan/internal/pqueue"
)

func indexOf(pieces []piece) *geom.BoxTree {
	boxes := make([]geom.Box, len(pieces))
	for k := range pieces {
		boxes[k] = pieces[k].Box()
	}
	return geom.NewBoxTree(boxes)
}

// offer is a piece of the tree, with the piece that was nearest of those outside it.
type offer struct {
	parent, piece int
}

// span grows the minimum spanning forest from the bases, which are the first pieces, by
// Prim's algorithm. The graph is complete, so a spatial index stands in for its edges.
func span(pieces []piece, bases int, zones *ground.Zones) {
	outside, joined, queue := indexOf(pieces), make([]bool, len(pieces)), pqueue.Queue[offer]{}
	look := func(parent int) {
		k, length2 := outside.Nearest(pieces[parent].Box(), func(k int) float64 {
			from, to := pieces[k].Closest(pieces[parent].Segment)
			return from.Dist2(to)
		})
		if k >= 0 {
			queue.Push(length2, offer{parent, k})
		}
	}
	for k := range bases {
		outside.Remove(k)
	}
	for k := range bases {
		look(k)
	}
	for left := len(pieces) - bases; left > 0 && queue.Len() > 0; {
		_, o := queue.Pop()
		if p := &pieces[o.piece]; !joined[o.piece] {
			p.link.From, p.link.To = p.Closest(pieces[o.parent].Segment)
			p.open, p.widest = zones != nil && zones.Allows(p.link.From.Add(p.link.To).Scale(0.5)), pieces[o.parent].widest
			if !p.open && p.link.Length() > p.widest.Length() {
				p.widest = p.link
			}
			joined[o.piece] = true
			left--
			outside.Remove(o.piece)
			look(o.piece)
		}
		look(o.parent)
	}
}

// hosts are the pieces on which a sensor's relay could stand: all but the bases.
type hosts struct {
	pieces      []piece
	isLinked    func(int) bool
	all, linked *geom.BoxTree
}

func newHosts(pieces []piece, bases int, linked func(int) bool) *hosts {
	h := &hosts{pieces, linked, indexOf(pieces), indexOf(pieces)}
	for k := range pieces {
		if k < bases {
			h.all.Remove(k)
		}
		if k < bases || !linked(k) {
			h.linked.Remove(k)
		}
	}
	return h
}

// nearest finds the piece of a tree that is nearest to p, and its point. It gives
// -1 and p if there is none.
func (h *hosts) nearest(tree *geom.BoxTree, p geom.Point) (int, geom.Point) {
	k, _ := tree.Nearest(geom.BoxOf(p), func(k int) float64 { return h.pieces[k].Nearest(p).Dist2(p) })
	if k < 0 {
		return k, p
	}
	return k, h.pieces[k].Nearest(p)
}

// attach finds a linked point in a sensor's disc, or else the gap that parts it from the base.
func (h *hosts) attach(zones *ground.Zones, disc geom.Disc) (anchor geom.Point, gap Gap, ok bool) {
	nearest, spot := h.nearest(h.all, disc.Centre)
	onOpenGround := zones != nil && zones.Allows(disc.Centre)
	if onOpenGround && (nearest < 0 || h.isLinked(nearest)) {
		return disc.Centre, Gap{}, true
	}
	nearestLinked, anchor := h.nearest(h.linked, disc.Centre)
	if nearestLinked >= 0 && disc.Holds(anchor, 0) {
		return anchor, Gap{}, true
	}
	least := math.Inf(1)
	h.all.Each(geom.BoxOf(disc.Centre).Grown(disc.Radius), func(k int) {
		if p := &h.pieces[k]; p.widest.Length() < least && disc.Holds(p.Nearest(disc.Centre), 0) {
			gap, least = p.widest, p.widest.Length()
		}
	})
	switch {
	case !math.IsInf(least, 1):
		return anchor, gap, false
	case onOpenGround:
		return anchor, h.pieces[nearest].widest, false
	case nearestLinked >= 0:
		spot = anchor
	}
	return anchor, Gap{disc.Centre, spot, true}, false
}
