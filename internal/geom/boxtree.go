package geom

import (
	"cmp"
	"math"
	"slices"
)

// Box is a closed rectangle along the axes.
type Box struct{ Low, High Point }

var emptyBox = Box{Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}}

// BoxOf is the least box that holds the points.
func BoxOf(points ...Point) Box {
	b := emptyBox
	for _, p := range points {
		b = b.Join(Box{p, p})
	}
	return b
}

// Grown is b with each side moved out by margin.
func (b Box) Grown(margin float64) Box {
	return Box{b.Low.Sub(Point{margin, margin}), b.High.Add(Point{margin, margin})}
}

// Join is the least box that holds b and c.
func (b Box) Join(c Box) Box {
	return Box{Point{min(b.Low.X, c.Low.X), min(b.Low.Y, c.Low.Y)}, Point{max(b.High.X, c.High.X), max(b.High.Y, c.High.Y)}}
}

// Meets reports whether b and c share a point.
func (b *Box) Meets(c *Box) bool {
	return b.Low.X <= c.High.X && c.Low.X <= b.High.X && b.Low.Y <= c.High.Y && c.Low.Y <= b.High.Y
}

// dist2 is the squared distance between two boxes, and infinite if one is empty.
func (b *Box) dist2(c *Box) float64 {
	dx, dy := max(0, b.Low.X-c.High.X, c.Low.X-b.High.X), max(0, b.Low.Y-c.High.Y, c.Low.Y-b.High.Y)
	return dx*dx + dy*dy
}

// BoxTree is a bounding volume hierarchy over boxes of any mix of sizes. Queries may run
// concurrently.
type BoxTree struct {
	// Node k has the children 2k and 2k+1. The leaves are the second half.
	nodes []Box
	// ids has the id at each leaf, and leaves the node of each id.
	ids, leaves []int32
}

// NewBoxTree indexes boxes under their positions in the slice as ids.
func NewBoxTree(boxes []Box) *BoxTree {
	width := 1
	for width < len(boxes) {
		width *= 2
	}
	t := &BoxTree{nodes: slices.Repeat([]Box{emptyBox}, 2*width), ids: make([]int32, width), leaves: make([]int32, len(boxes))}
	items := make([]boxItem, len(boxes))
	for id, b := range boxes {
		items[id] = boxItem{b.Low.Add(b.High), int32(id)}
	}
	t.place(boxes, items, 1)
	return t
}

// boxItem is an id, with twice the middle of its box.
type boxItem struct {
	at Point
	id int32
}

// place puts items under node k, halved across their greater extent.
func (t *BoxTree) place(boxes []Box, items []boxItem, k int) {
	switch {
	case len(items) == 0:
		return
	case k >= len(t.ids):
		id := items[0].id
		t.nodes[k], t.ids[k-len(t.ids)], t.leaves[id] = boxes[id], id, int32(k)
		return
	}
	all := emptyBox
	for _, item := range items {
		all = all.Join(Box{item.at, item.at})
	}
	if size := all.High.Sub(all.Low); size.X > size.Y {
		slices.SortFunc(items, func(a, b boxItem) int { return cmp.Compare(a.at.X, b.at.X) })
	} else {
		slices.SortFunc(items, func(a, b boxItem) int { return cmp.Compare(a.at.Y, b.at.Y) })
	}
	t.place(boxes, items[:len(items)/2], 2*k)
	t.place(boxes, items[len(items)/2:], 2*k+1)
	t.nodes[k] = t.nodes[2*k].Join(t.nodes[2*k+1])
}

// Remove takes id out of the tree.
func (t *BoxTree) Remove(id int) {
	k := t.leaves[id]
	for t.nodes[k] = emptyBox; k > 1; k /= 2 {
		t.nodes[k/2] = t.nodes[k].Join(t.nodes[k^1])
	}
}

// Any calls test on the boxes that meet b, until it holds for one, and reports whether it did.
func (t *BoxTree) Any(b Box, test func(id int) bool) bool {
	for k := 1; k > 0; {
		if t.nodes[k].Meets(&b) {
			if k < len(t.ids) {
				k *= 2
				continue
			}
			if test(int(t.ids[k-len(t.ids)])) {
				return true
			}
		}
		for k&1 == 1 {
			k /= 2
		}
		if k > 0 {
			k++
		}
	}
	return false
}

// Each calls visit on the boxes that meet b.
func (t *BoxTree) Each(b Box, visit func(id int)) {
	t.Any(b, func(id int) bool { visit(id); return false })
}

// Nearest returns the id with the least squared distance, or -1 if none is finite.
// dist2 gives an id's, which is no less than that from its box to b.
func (t *BoxTree) Nearest(b Box, dist2 func(id int) float64) (id int, least float64) {
	id, least = -1, math.Inf(1)
	var descend func(k int, gap float64)
	descend = func(k int, gap float64) {
		switch {
		case gap >= least:
		case k >= len(t.ids):
			leaf := int(t.ids[k-len(t.ids)])
			if d := dist2(leaf); d < least {
				id, least = leaf, d
			}
		default:
			first, near, far := 2*k, t.nodes[2*k].dist2(&b), t.nodes[2*k+1].dist2(&b)
			if far < near {
				first, near, far = first+1, far, near
			}
			descend(first, near)
			descend(first^1, far)
		}
	}
	descend(1, t.nodes[1].dist2(&b))
	return id, least
}
