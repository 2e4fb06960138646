package lattice

import (
	"github.com/relayplan/relayplan/internal/geom"
)

// level is the linear program on one lattice. A vector of its dual values holds each
// commodity's potential on its window, then each node's toll, then each demand's value.
//
// A potential is the price of the way that is left to a base. A toll is what the cover's rows
// charge a relay near the node. The potentials that a move lowers may fall, in all, by the
// move's length times the relay's price less the toll.
type level struct {
	*instance
	*grid
	windows []window
	// tolls and values are where those start in a dual vector, and duals is its length.
	tolls, values, duals int
	// free holds the potentials that may be positive, and entries lists them by node.
	free    []bool
	entries [][]entry
	// discs has each demand's disc in steps, and rowsAt the cover's rows that come within a step of each node.
	discs  []geom.Disc
	rowsAt [][]int32
}

// window is a rectangle of nodes. Its potential is zero on its outer pad nodes, and beyond.
type window struct{ x, y, cols, rows, first int }

func (w *window) index(x, y int) int { return w.first + (y-w.y)*w.cols + x - w.x }

func (w *window) holds(x, y int) bool {
	return x >= w.x && x < w.x+w.cols && y >= w.y && y < w.y+w.rows
}

// entry is one commodity's potential at a node.
type entry struct{ commodity, index int32 }

// span lists the first and last nodes, within the padding, of the cells that meet a box.
func (g *grid) span(b geom.Box) (x0, y0, x1, y1 int) {
	clamp := func(v float64, nodes int) int { return int(min(max(v, float64(g.pad)), float64(nodes-g.pad-1))) }
	low, high := g.place(b.Low), g.place(b.High)
	return clamp(low.X-rounding*2, g.cols), clamp(low.Y-rounding*2, g.rows), clamp(high.X+1+rounding*2, g.cols), clamp(high.Y+1+rounding*2, g.rows)
}

func newLevel(in *instance, fineness float64) *level {
	g := newGrid(in, in.stepFor(fineness))
	l := &level{instance: in, grid: g, entries: make([][]entry, len(g.usable)), rowsAt: make([][]int32, len(g.usable))}
	dropped := make([]bool, len(in.windows))
	for _, d := range in.demands {
		if d.dropped {
			dropped[d.commodity] = true
		}
	}
	for k, box := range in.windows {
		x0, y0, x1, y1 := g.span(box)
		w := window{x0 - g.pad, y0 - g.pad, x1 - x0 + 1 + 2*g.pad, y1 - y0 + 1 + 2*g.pad, len(l.free)}
		l.windows = append(l.windows, w)
		l.free = append(l.free, make([]bool, w.cols*w.rows)...)
		for y := y0; y <= y1 && !dropped[k]; y++ {
			for x := x0; x <= x1; x++ {
				if u := y*g.cols + x; g.usable[u] && !g.sink[u] {
					l.free[w.index(x, y)] = true
					l.entries[u] = append(l.entries[u], entry{int32(k), int32(w.index(x, y))})
				}
			}
		}
	}
	l.tolls = len(l.free)
	l.values = l.tolls + len(g.usable)
	l.duals = l.values + len(in.demands)
	for j, d := range in.demands {
		l.discs = append(l.discs, g.disc(d.Disc))
		if d.commodity == covering {
			l.addRow(j)
		}
	}
	return l
}

// sample is the rows of moves from first on, at a stride.
type sample struct{ first, stride int }

var allMoves = sample{0, 1}

// falls sets, for each move from u, how far the paths' potentials fall in all, and how far
// the traffic's does. Moves outside the sample get zero. It reports false, and sets nothing, if all are zero at u.
func (l *level) falls(dual []float64, u int, rows sample, paths, traffic []float64) (some bool) {
	for _, e := range l.entries[u] {
		here := dual[e.index]
		if here == 0 {
			continue
		}
		if !some {
			clear(paths)
			clear(traffic)
			some = true
		}
		sums := paths
		if int(e.commodity) == l.traffic {
			sums = traffic
		}
		cols := l.windows[e.commodity].cols
		for r := rows.first; r < len(l.widths); r += rows.stride {
			middle, width := int(e.index)+(r-l.pad)*cols, l.widths[r]
			row := dual[middle-width : middle+width+1]
			into := sums[l.firsts[r]:][:len(row)]
			for i, there := range row {
				into[i] += here - min(here, there)
			}
		}
	}
	return some
}

// target is the node to which a move leads from u.
func (g *grid) target(u, w int) int { return u + g.moves[w].dy*g.cols + g.moves[w].dx }

// potential interpolates a commodity's potential at a place.
func (l *level) potential(dual []float64, commodity int, at geom.Point) (sum float64) {
	w := &l.windows[commodity]
	for _, c := range corners(at) {
		if w.holds(c.x, c.y) {
			sum += c.weight * dual[w.index(c.x, c.y)]
		}
	}
	return sum
}

// refine carries a coarser level's dual values over to this one.
func (l *level) refine(coarse *level, from []float64) []float64 {
	dual := make([]float64, l.duals)
	copy(dual[l.values:], from[coarse.values:])
	cover := &coverSearch{level: l, dual: dual}
	for u, entries := range l.entries {
		at := coarse.place(l.position(u%l.cols, u/l.cols))
		for _, e := range entries {
			dual[e.index] = coarse.potential(from, int(e.commodity), at)
		}
		dual[l.tolls+u] = min(1, cover.dearest(u, 0))
	}
	return dual
}
