package chains

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

// chainIndex files chains under the square cells that they cross. Chains are never
// taken out or moved, so it only gives hints, and is rebuilt when it has grown stale.
type chainIndex struct {
	corner        geom.Point
	perCell       float64
	columns, rows int
	cells         [][]id
	// credit counts down the entries that may be added before the next rebuild.
	credit int
	seen   marks
}

// maxFiled is the most cells under which a chain is filed, starting from its tail.
const maxFiled = 32

func (x *chainIndex) rebuild(m *mesh) {
	// The base is left out, since it may lie far from a part.
	low, high := geom.Point{X: math.Inf(1), Y: math.Inf(1)}, geom.Point{X: math.Inf(-1), Y: math.Inf(-1)}
	nodes := 0.0
	for _, n := range m.nodes.items[base+1:] {
		if n.kind != vacant {
			low, high = geom.Point{X: min(low.X, n.at.X), Y: min(low.Y, n.at.Y)}, geom.Point{X: max(high.X, n.at.X), Y: max(high.Y, n.at.Y)}
			nodes++
		}
	}
	size := high.Sub(low)
	x.corner, x.perCell = low, 1/max(m.p.Range, math.Sqrt(size.X*size.Y/nodes), (size.X+size.Y)/nodes)
	x.columns, x.rows = int(size.X*x.perCell)+1, int(size.Y*x.perCell)+1
	for c := range x.cells {
		x.cells[c] = x.cells[c][:0]
	}
	for len(x.cells) < x.columns*x.rows {
		x.cells = append(x.cells, nil)
	}
	x.credit = 0
	for e, r := range m.chains.items {
		if r.hops > 0 && m.node(r.from).kind != outlet {
			x.file(m, id(e))
		}
	}
	x.credit = -x.credit / 2
}

func (x *chainIndex) cell(p geom.Point) (column, row int) {
	p = p.Sub(x.corner).Scale(x.perCell)
	return max(0, min(x.columns-1, int(p.X))), max(0, min(x.rows-1, int(p.Y)))
}

func (x *chainIndex) file(m *mesh, e id) {
	a, b := m.node(m.chain(e).from).at, m.node(m.chain(e).to).at
	steps, last := math.Floor(a.Dist(b)*x.perCell)+1, -1
	for k := 0.0; k <= min(steps, maxFiled); k++ {
		column, row := x.cell(between(a, b, k/steps))
		if c := row*x.columns + column; c != last {
			x.cells[c] = append(x.cells[c], e)
			last = c
			x.credit--
		}
	}
}

// near appends about want chains that pass near p, and those added since the last commit.
func (x *chainIndex) near(m *mesh, chains []id, p geom.Point, want int, shuffle uint32) []id {
	x.seen.reset(len(m.chains.items))
	take := func(e id) {
		if m.chain(e).hops > 0 && x.seen.add(e) {
			chains = append(chains, e)
		}
	}
	column, row := x.cell(p)
	for ring := 0; ring < 12 && (ring < 2 || len(chains) < want); ring++ {
		for j := max(0, row-ring); j <= min(x.rows-1, row+ring); j++ {
			stride := 2 * ring
			if j == row-ring || j == row+ring {
				stride = 1
			}
			for i := column - ring; i <= column+ring; i += stride {
				if i < 0 || i >= x.columns {
					continue
				}
				cell := x.cells[j*x.columns+i]
				if most := 2 * want; len(cell) > most {
					cell = cell[int(shuffle)%(len(cell)-most+1):][:most]
				}
				for _, e := range cell {
					take(e)
				}
			}
		}
	}
	for _, e := range m.chains.added {
		take(e)
	}
	return chains
}
