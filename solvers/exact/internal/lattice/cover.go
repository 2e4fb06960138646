package lattice

import "github.com/relayplan/relayplan/internal/geom"

// finestSpot, in steps, is the side of the squares in which all discs that meet one count as overlapping.
const finestSpot = 1.0 / 64

// surroundings holds every point that may be rounded to u.
func (g *grid) surroundings(u int) square { return square{point(u%g.cols-1, u/g.cols-1), 2} }

// addRow files a row of the cover under the nodes around its disc.
func (l *level) addRow(demand int) {
	x0, y0, x1, y1 := l.span(geom.BoxOf(l.demands[demand].Centre).Grown(l.demands[demand].Radius))
	for y := y0; y <= y1; y++ {
		for x := x0; x <= x1; x++ {
			u := y*l.cols + x
			if meets, _ := l.surroundings(u).against(l.discs[demand]); meets && l.usable[u] {
				l.rowsAt[u] = append(l.rowsAt[u], int32(demand))
			}
		}
	}
}

// coverSearch finds the point near a node whose discs have the greatest value, by branch and
// bound on a quadtree.
type coverSearch struct {
	*level
	dual []float64
	// best is the greatest value so far, and spot where it was found.
	best  float64
	spot  square
	stack []int32
}

// dearest bounds the value of any point that may be rounded to u, or returns floor if that is more.
func (c *coverSearch) dearest(u int, floor float64) float64 {
	c.best = floor
	c.stack = c.stack[:0]
	for _, row := range c.rowsAt[u] {
		if c.dual[c.values+int(row)] > 0 {
			c.stack = append(c.stack, row)
		}
	}
	c.search(c.surroundings(u), 0, 0)
	return c.best
}

// search looks at a square, given the value of the discs that hold it. Those from first on
// in the stack may meet it.
func (c *coverSearch) search(s square, sure float64, first int) {
	end, open := len(c.stack), 0.0
	for _, row := range c.stack[first:end] {
		meets, holds := s.against(c.discs[row])
		if holds {
			sure += c.dual[c.values+int(row)]
		} else if meets {
			open += c.dual[c.values+int(row)]
			c.stack = append(c.stack, row)
		}
	}
	switch {
	case sure+open <= c.best:
	case len(c.stack) == end || s.side <= finestSpot:
		c.best = sure + open
		c.spot = s
	default:
		for _, q := range s.quarters() {
			if sure+open > c.best+1e-12 {
				c.search(q, sure, end)
			}
		}
	}
	c.stack = c.stack[:end]
}

// rowsOfSpot lists all rows, whatever their value, at the point that was found near u.
func (c *coverSearch) rowsOfSpot(u int) (rows []int32) {
	spot := square{c.spot.low, finestSpot}
	for _, row := range c.rowsAt[u] {
		if meets, _ := spot.against(c.discs[row]); meets {
			rows = append(rows, row)
		}
	}
	return rows
}
