package terrain

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/links"
)

// blockSize is the number of neighbouring stations that are ruled out of range together.
const blockSize = 64

// station is all the antennas on one spot.
type station struct {
	Spot
	plane geom.Point
	// reach and top are the greatest reach and altitude of its antennas.
	reach, top float64
	nodes      []int32
	// inherited says that its links with other such stations are those of an earlier graph.
	receives, sensors, inherited bool
}

// block is the stations from first up to end.
type block struct {
	first, end int
	box        geom.Box
	reach      float64
}

// zOrder sorts the indices of points along a Z curve, which keeps neighbours together.
func zOrder(points []geom.Point) []int32 {
	box := geom.BoxOf(points...)
	side := max(box.High.X-box.Low.X, box.High.Y-box.Low.Y, math.SmallestNonzeroFloat64)
	keys := make([]uint32, len(points))
	order := make([]int32, len(points))
	for i, p := range points {
		x, y := uint32((p.X-box.Low.X)/side*math.MaxUint16), uint32((p.Y-box.Low.Y)/side*math.MaxUint16)
		for bit := range 16 {
			keys[i] |= (x>>bit&1 | y>>bit&1<<1) << (2 * bit)
		}
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(i, j int32) int { return cmp.Or(cmp.Compare(keys[i], keys[j]), cmp.Compare(i, j)) })
	return order
}

// gather groups the nodes into stations, and those into blocks.
func (g *graph) gather() {
	points := make([]geom.Point, len(g.nodes))
	for i := range points {
		points[i] = g.nodes[i].Plane
	}
	index := make(map[[2]geom.Point]int, len(points))
	for _, i := range zOrder(points) {
		node := &g.nodes[i]
		key := [2]geom.Point{node.At, node.Plane}
		k, found := index[key]
		if !found {
			k = len(g.stations)
			index[key] = k
			g.stations = append(g.stations, station{Spot: node.Spot, plane: node.Plane, top: math.Inf(-1)})
		}
		s := &g.stations[k]
		s.nodes = append(s.nodes, i)
		s.reach = max(s.reach, node.Reach)
		s.top = max(s.top, node.Ground+node.Height)
		s.receives = s.receives || int(i) < g.receivers
		s.sensors = s.sensors || node.Sensor
	}
	for first := 0; first < len(g.stations); first += blockSize {
		b := block{first: first, end: min(first+blockSize, len(g.stations)), box: geom.BoxOf()}
		for _, s := range g.stations[b.first:b.end] {
			b.box = b.box.Join(geom.Box{Low: s.plane, High: s.plane})
			b.reach = max(b.reach, s.reach)
		}
		g.blocks = append(g.blocks, b)
	}
}

// identity is all that a node's links depend on.
type identity struct {
	Node
	base bool
}

func (g *graph) identity(i int) identity {
	return identity{g.nodes[i], i >= g.relays && i < g.receivers}
}

// inherit copies the modelled links among the stations that an earlier graph had too.
func (g *graph) inherit(last *graph, found *arcs) {
	// A far smaller graph is quicker to work out afresh.
	if last == nil || 16*len(g.nodes) < len(last.nodes) {
		return
	}
	unclaimed := make(map[identity]int, len(last.nodes))
	for i := range last.nodes {
		unclaimed[last.identity(i)] = i
	}
	now := slices.Repeat([]int32{-1}, len(last.nodes))
	var before []int
	for k := range g.stations {
		s := &g.stations[k]
		before = before[:0]
		for _, i := range s.nodes {
			key := g.identity(int(i))
			if old, known := unclaimed[key]; known {
				before = append(before, old)
				delete(unclaimed, key)
			}
		}
		s.inherited = len(before) == len(s.nodes)
		for n := 0; s.inherited && n < len(before); n++ {
			now[before[n]] = s.nodes[n]
		}
	}
	out := batch{all: found}
	for old, from := range now {
		if from < 0 {
			continue
		}
		for _, e := range last.rows[old] {
			if now[e.To] >= 0 && !e.Measured {
				out.add(from, links.Edge{To: now[e.To], Margin: e.Margin})
			}
		}
	}
	out.flush()
}
