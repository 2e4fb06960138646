package geom

import "math"

// Grid is a spatial index of points that may be added, moved and removed.
// Points are known by small non-negative ids. It hashes square cells into a
// table, so memory follows the number of points and not their extent. Queries
// are fastest for radii near the cell size, and may run concurrently.
type Grid struct {
	perUnit float64 // cells per unit of length
	heads   []int32 // first entry of each bucket, or -1
	shift   uint
	entries []gridEntry
	count   int
}

type gridEntry struct {
	at   Point
	cell uint64
	next int32
	live bool
}

// NewGrid indexes points, under their positions in the slice as ids, in cells
// of the given positive size.
func NewGrid(cell float64, points []Point) *Grid {
	g := &Grid{perUnit: 1 / cell, entries: make([]gridEntry, 0, len(points))}
	g.resize(len(points))
	for id, p := range points {
		g.Insert(id, p)
	}
	return g
}

func (g *Grid) resize(points int) {
	size, shift := 64, uint(58)
	for size < 2*points {
		size = 2 * size
		shift--
	}
	g.heads, g.shift = make([]int32, size), shift
	for b := range g.heads {
		g.heads[b] = -1
	}
	for id := range g.entries {
		if g.entries[id].live {
			g.link(id)
		}
	}
}

// index is the cell along one axis. Cells beyond the int32 range fall together.
func (g *Grid) index(v float64) int64 {
	f := math.Floor(v * g.perUnit)
	if f >= math.MaxInt32 {
		return math.MaxInt32
	}
	if f > math.MinInt32 {
		return int64(f)
	}
	return math.MinInt32
}

func cellKey(x, y int64) uint64 { return uint64(uint32(x))<<32 | uint64(uint32(y)) }

func (g *Grid) bucket(cell uint64) *int32 {
	return &g.heads[(cell*0x9E3779B97F4A7C15)>>g.shift]
}

func (g *Grid) link(id int) {
	head := g.bucket(g.entries[id].cell)
	g.entries[id].next, *head = *head, int32(id)
}

// Insert puts id at p, moving it if it is already indexed.
func (g *Grid) Insert(id int, p Point) {
	for id >= len(g.entries) {
		g.entries = append(g.entries, gridEntry{})
	}
	cell := cellKey(g.index(p.X), g.index(p.Y))
	if e := &g.entries[id]; e.live && e.cell == cell {
		e.at = p
		return
	}
	g.Remove(id)
	g.count++
	if g.count > len(g.heads) {
		g.resize(g.count)
	}
	g.entries[id] = gridEntry{at: p, cell: cell, live: true}
	g.link(id)
}

// Remove forgets id, if it is indexed.
func (g *Grid) Remove(id int) {
	if id >= len(g.entries) || !g.entries[id].live {
		return
	}
	e := &g.entries[id]
	at := g.bucket(e.cell)
	for int(*at) != id {
		at = &g.entries[*at].next
	}
	*at, e.live = e.next, false
	g.count--
}

// Within appends to ids the points at most radius from p. Their order is
// arbitrary, but the same after the same calls.
func (g *Grid) Within(ids []int, p Point, radius float64) []int {
	r2 := radius * radius
	x0, x1 := g.index(p.X-radius), g.index(p.X+radius)
	y0, y1 := g.index(p.Y-radius), g.index(p.Y+radius)
	if float64(x1-x0+1)*float64(y1-y0+1) > float64(len(g.entries)) {
		for id := range g.entries {
			if e := &g.entries[id]; e.live && e.at.Dist2(p) <= r2 {
				ids = append(ids, id)
			}
		}
		return ids
	}
	for x := x0; x <= x1; x++ {
		for y := y0; y <= y1; y++ {
			cell := cellKey(x, y)
			for id := *g.bucket(cell); id >= 0; {
				e := &g.entries[id]
				if e.cell == cell && e.at.Dist2(p) <= r2 {
					ids = append(ids, int(id))
				}
				id = e.next
			}
		}
	}
	return ids
}
