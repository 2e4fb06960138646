package terrain

import (
	"math"

	"github.com/relayplan/relayplan/internal/raster"
)

// A pyramid has levels of tiles that are 4, 16 and 64 cells a side.
const levels, levelBits = 3, 2

// pyramid bounds the ground along parts of a path.
type pyramid [levels]level

// level has the extremes of each tile together with its eight neighbours. So they hold for all
// samples within a tile's side of a point in that tile. Voids are left out.
type level struct {
	cols, rows int
	tiles      []extremes
}

type extremes struct{ low, high float32 }

var noGround = extremes{float32(math.Inf(1)), float32(math.Inf(-1))}

func (e *extremes) join(f extremes) {
	if f.low < e.low {
		e.low = f.low
	}
	if f.high > e.high {
		e.high = f.high
	}
}

func newLevel(cols, rows int) level {
	l := level{cols: cols, rows: rows, tiles: make([]extremes, cols*rows)}
	for i := range l.tiles {
		l.tiles[i] = noGround
	}
	return l
}

func newPyramid(g *raster.Grid) *pyramid {
	const side = 1 << levelBits
	own := newLevel(g.Cols/side+1, g.Rows/side+1)
	for i := range own.tiles {
		// Interpolation draws on the first cells of the next tile too.
		left, top := i%own.cols*side, i/own.cols*side
		for row := top; row < min(g.Rows, top+side+1); row++ {
			for _, z := range g.Heights[row*g.Cols+left : row*g.Cols+min(g.Cols, left+side+1)] {
				own.tiles[i].join(extremes{z, z})
			}
		}
	}
	p := &pyramid{}
	for k := range p {
		p[k] = newLevel(own.cols, own.rows)
		coarser := newLevel(own.cols/side+1, own.rows/side+1)
		for i, tile := range own.tiles {
			col, row := i%own.cols, i/own.cols
			coarser.tiles[row/side*coarser.cols+col/side].join(tile)
			for y := max(0, row-1); y < min(own.rows, row+2); y++ {
				for x := max(0, col-1); x < min(own.cols, col+2); x++ {
					p[k].tiles[y*own.cols+x].join(tile)
				}
			}
		}
		own = coarser
	}
	return p
}

// run is the most successive samples that one tile of a level bounds.
func run(level int) int { return 2 << (levelBits * (level + 1)) }

// around gives the extremes of a run of a path's samples, from the step in its middle.
func (p *path) around(level int, middle float64) extremes {
	l := &p.pyramid[level]
	shift := uint(levelBits*(level+1)) & 63
	col, row := int(p.a.cell.X+middle*p.step.X)>>shift, int(p.a.cell.Y+middle*p.step.Y)>>shift
	return l.tiles[row*l.cols+col]
}
