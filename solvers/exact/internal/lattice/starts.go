package lattice

import (
	"iter"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
)

// A start enters the working set once its reduced cost is under startMargin, as found to within startPrecision.
const startMargin, startPrecision = 0.05, 0.003

// cellsOf yields the cells of a demand's disc in which a relay may stand.
func (l *level) cellsOf(demand int) iter.Seq[square] {
	return func(yield func(square) bool) {
		x0, y0, x1, y1 := l.span(geom.BoxOf(l.demands[demand].Centre).Grown(l.demands[demand].Radius))
		for y := y0; y <= y1; y++ {
			for x := x0; x <= x1; x++ {
				cell := square{point(x, y), 1}
				if meets, _ := cell.against(l.discs[demand]); meets && l.cellUsable(x, y) && !yield(cell) {
					return
				}
			}
		}
	}
}

// descent finds the least potential in a disc, by branch and bound on a quadtree. On a part of
// a cell the potential is bilinear, and so least at a corner.
type descent struct {
	disc geom.Disc
	// least is the least potential found, and at where. No point searched is below bound.
	least, bound float64
	at           geom.Point
	// precision is the fall in potential that is not worth a search.
	precision float64
}

// searchCell looks at a whole cell.
func (d *descent) searchCell(l *level, dual []float64, commodity int, cell square) {
	var values [4]float64
	for k, c := range corners(cell.low) {
		values[k] = dual[l.windows[commodity].index(c.x, c.y)]
	}
	d.search(cell, values)
}

// search looks at a square with the given values at its corners.
func (d *descent) search(s square, v [4]float64) {
	const smallest = 1.0 / 2048
	meets, holds := s.against(d.disc)
	if !meets {
		return
	}
	low, last := math.Inf(1), holds || s.side <= smallest
	for k, value := range v {
		at := s.low.Add(point(k%2, k/2).Scale(s.side))
		if value < low {
			low = value
		}
		if value < d.least && (last || d.disc.Holds(at, 0)) {
			d.least = value
			d.at = at
		}
	}
	if last || low > d.least-d.precision {
		d.bound = min(d.bound, low)
		return
	}
	bottom, left, right, top := (v[0]+v[1])/2, (v[0]+v[2])/2, (v[1]+v[3])/2, (v[2]+v[3])/2
	middle := (bottom + top) / 2
	quarters := s.quarters()
	d.search(quarters[0], [4]float64{v[0], bottom, left, middle})
	d.search(quarters[1], [4]float64{bottom, v[1], middle, right})
	d.search(quarters[2], [4]float64{left, middle, v[2], top})
	d.search(quarters[3], [4]float64{middle, right, top, v[3]})
}

// lowest bounds from below a demand's potential at any relay in its disc. It is +Inf if the
// disc has no room for a relay.
func (l *level) lowest(dual []float64, demand int) float64 {
	d := descent{disc: l.discs[demand], least: math.Inf(1), bound: math.Inf(1), precision: 2e-4}
	for cell := range l.cellsOf(demand) {
		d.searchCell(l, dual, l.demands[demand].commodity, cell)
	}
	return d.bound
}

// priceStarts lets each commodity start at the lowest point of each cell of its discs.
func (s *solver) priceStarts(p *part) {
	old := p.starts
	p.starts = make([]column, 0, len(old))
	for k, j := range p.demands {
		first, commodity := len(p.starts), s.demands[j].commodity
		for ; len(old) > 0 && old[0].meets[0] == j; old = old[1:] {
			if old[0].amount > 0 {
				p.starts = append(p.starts, old[0])
			}
		}
		for cell := range s.cellsOf(int(j)) {
			ceiling := s.dual[s.values+int(j)] + startMargin
			if _, inner := cell.against(s.discs[j]); inner { // one on the circle is seldom worse
				ceiling -= startMargin + startPrecision
			}
			d := descent{disc: s.discs[j], least: ceiling, precision: startPrecision}
			d.searchCell(s.level, s.dual, commodity, cell)
			if d.least == ceiling {
				continue
			}
			start := column{meets: p.demands[k : k+1]}
			for _, c := range corners(d.at) {
				if c.weight > 0 {
					start.draws = append(start.draws, term{int32(s.windows[commodity].index(c.x, c.y)), c.weight})
				}
			}
			if !slices.ContainsFunc(p.starts[first:], func(c column) bool { return slices.Equal(c.draws, start.draws) }) {
				p.starts = append(p.starts, start)
			}
		}
	}
}
