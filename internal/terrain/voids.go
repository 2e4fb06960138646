package terrain

import (
	"math"

	"github.com/relayplan/relayplan/internal/raster"
)

// voidTile is the side, in cells, of the squares by which voids are indexed.
const voidTile = 8

// voids is a summed-area table of the squares that hold a void. It is nil if there are none.
type voids struct {
	cols, rows int
	sums       []int32
}

func newVoids(g *raster.Grid) *voids {
	v := &voids{cols: g.Cols/voidTile + 2, rows: g.Rows/voidTile + 2}
	for i, z := range g.Heights {
		if math.IsNaN(float64(z)) {
			if v.sums == nil {
				v.sums = make([]int32, v.cols*v.rows)
			}
			v.sums[(i/g.Cols/voidTile+1)*v.cols+i%g.Cols/voidTile+1] = 1
		}
	}
	if v.sums == nil {
		return nil
	}
	for i := v.cols; i < len(v.sums); i++ {
		if i%v.cols > 0 {
			v.sums[i] += v.sums[i-1] + v.sums[i-v.cols] - v.sums[i-v.cols-1]
		}
	}
	return v
}

// meet reports whether any sample of a path of n steps is void, exactly as Land.Profile finds.
func (v *voids) meet(l *Land, a, b *Spot, n int) bool {
	if v == nil {
		return false
	}
	if !before(a.At, b.At) {
		a, b = b, a
	}
	return v.meetBetween(l, a, b, n, 1, n-1)
}

func (v *voids) meetBetween(l *Land, a, b *Spot, n, first, last int) bool {
	step := b.cell.Sub(a.cell).Scale(1 / float64(n))
	p, q := a.cell.Add(step.Scale(float64(first))), a.cell.Add(step.Scale(float64(last)))
	left, right := max(0, int(min(p.X, q.X))-1)/voidTile, min(v.cols-1, (int(max(p.X, q.X))+2)/voidTile+1)
	top, bottom := max(0, int(min(p.Y, q.Y))-1)/voidTile, min(v.rows-1, (int(max(p.Y, q.Y))+2)/voidTile+1)
	if v.sums[bottom*v.cols+right]+v.sums[top*v.cols+left] == v.sums[bottom*v.cols+left]+v.sums[top*v.cols+right] {
		return false
	}
	if last-first >= voidTile {
		middle := (first + last) / 2
		return v.meetBetween(l, a, b, n, first, middle) || v.meetBetween(l, a, b, n, middle+1, last)
	}
	for i := first; i <= last; i++ {
		if math.IsNaN(l.groundAt(a, b, i, n)) {
			return true
		}
	}
	return false
}
