package geom

import "iter"

// Near yields the points that Within lists, for a caller that may need only the first few.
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
		for x := x0; x <= x1; x++ {
			for y := y0; y <= y1; y++ {
				cell := cellKey(x, y)
				for id := *g.bucket(cell); id >= 0; id = g.entries[id].next {
					if e := &g.entries[id]; e.cell == cell && e.at.Dist2(p) <= r2 && !yield(int(id)) {
						return
					}
				}
			}
		}
	}
}
