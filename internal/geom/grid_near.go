package geom

import "iter"

// Near yields the points that Within lists, for a caller that may need only the first few.
// It begins with p's own cell, where few points are too far.
func (g *Grid) Near(p Point, radius float64) iter.Seq[int] {
	return func(yield func(int) bool) {
		r2 := radius * radius
		x0, x1 := g.index(p.X-radius), g.index(p.X+radius)
		y0, y1 := g.index(p.Y-radius), g.index(p.Y+radius)
		if float64(x1-x0+1)*float64(y1-y0+1) > float64(len(g.entries)) {
			for id := range g.entries {
				if e := &g.entries[id]; e.live && e.at.Dist2(p) <= r2 && !yield(id) {
					return
				}
			}
			return
		}
		own := cellKey(g.index(p.X), g.index(p.Y))
		if !g.yieldCell(own, p, r2, yield) {
			return
		}
		for x := x0; x <= x1; x++ {
			for y := y0; y <= y1; y++ {
				if cell := cellKey(x, y); cell != own && !g.yieldCell(cell, p, r2, yield) {
					return
				}
			}
		}
	}
}

func (g *Grid) yieldCell(cell uint64, p Point, r2 float64, yield func(int) bool) bool {
	for id := *g.bucket(cell); id >= 0; id = g.entries[id].next {
		if e := &g.entries[id]; e.cell == cell && e.at.Dist2(p) <= r2 && !yield(int(id)) {
			return false
		}
	}
	return true
}
