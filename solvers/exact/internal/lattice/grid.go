package lattice

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
)

// rounding, in steps, is added to every length. It is far above the error of a coordinate.
const rounding = 1e-7

// A hop stops getting cheaper at flatFrom/reach steps short of its reach. Nearer the reach long
// chains would lose more, and farther from it short hops.
const flatFrom = 1.5

// grid is a square lattice with the origin on a node, and the moves between its nodes.
//
// Shift a plan by a random part of a step, and round every relay down to a node. A relay then
// falls on the corners of its cell with the weights of bilinear interpolation, and so does each
// hop among the moves. A move's price is set so that no hop costs more than its relay on average.
type grid struct {
	step float64
	// origin is the origin's place. The outer pad nodes on each side are never usable.
	origin          geom.Point
	cols, rows, pad int
	// usable holds the nodes on which a relay or a base may fall, and sink those for a base.
	usable, sink []bool
	// moves go row by row. The row at dy spans widths[pad+dy] nodes to each side, and starts
	// at firsts[pad+dy].
	moves          []move
	widths, firsts []int
	// lengths has, for each kind and move, the share of the price that it takes, or zero if it is too long.
	lengths [][]float64
}

type move struct{ dx, dy int }

func newGrid(in *instance, step float64) *grid {
	g := &grid{step: step}
	g.addMoves(in.longest/step + rounding)
	for _, k := range in.kinds {
		g.lengths = append(g.lengths, g.lengthsFor(k.reach/step+rounding))
	}
	box := geom.BoxOf(in.hull...)
	border := float64(g.pad + 1)
	g.origin = geom.Point{X: border - math.Floor(box.Low.X/step), Y: border - math.Floor(box.Low.Y/step)}
	far := g.place(box.High)
	g.cols, g.rows = int(far.X)+g.pad+3, int(far.Y)+g.pad+3
	g.usable, g.sink = make([]bool, g.cols*g.rows), make([]bool, g.cols*g.rows)
	diagonal := (math.Sqrt2 + rounding) * step
	for y := g.pad; y < g.rows-g.pad; y++ {
		for x := g.pad; x < g.cols-g.pad; x++ {
			at := g.position(x, y)
			forbidden := in.p.Zones != nil && in.p.Zones.ForbidsAll(geom.Disc{Centre: at, Radius: diagonal})
			g.usable[y*g.cols+x] = !forbidden && in.hull.Clamp(at).Dist(at) <= diagonal
		}
	}
	for _, f := range in.p.Fixed {
		g.markCell(g.usable, f.At)
	}
	for _, base := range in.p.Sinks() {
		g.markCell(g.usable, base.At)
		for _, c := range corners(g.place(base.At)) {
			if c.weight > 0 {
				g.sink[c.y*g.cols+c.x] = true
			}
		}
	}
	return g
}

// place gives a point in steps from the first node.
func (g *grid) place(at geom.Point) geom.Point { return at.Scale(1 / g.step).Add(g.origin) }

func (g *grid) position(x, y int) geom.Point { return point(x, y).Sub(g.origin).Scale(g.step) }

func (g *grid) disc(d geom.Disc) geom.Disc {
	return geom.Disc{Centre: g.place(d.Centre), Radius: d.Radius/g.step + rounding}
}

func point(x, y int) geom.Point { return geom.Point{X: float64(x), Y: float64(y)} }

func (g *grid) markCell(set []bool, at geom.Point) {
	for _, c := range corners(g.place(at)) {
		set[c.y*g.cols+c.x] = true
	}
}

// cellUsable is false only if no relay stands in the cell above and to the right of a node.
func (g *grid) cellUsable(x, y int) bool {
	if x < 0 || y < 0 || x >= g.cols-1 || y >= g.rows-1 {
		return false
	}
	u := y*g.cols + x
	return g.usable[u] && g.usable[u+1] && g.usable[u+g.cols] && g.usable[u+g.cols+1]
}

type corner struct {
	x, y   int
	weight float64
}

// corners are those of a place's cell, with their weights in bilinear interpolation.
func corners(at geom.Point) [4]corner {
	left, low := math.Floor(at.X), math.Floor(at.Y)
	x, y := int(left), int(low)
	s, t := at.X-left, at.Y-low
	return [4]corner{{x, y, (1 - s) * (1 - t)}, {x + 1, y, s * (1 - t)}, {x, y + 1, (1 - s) * t}, {x + 1, y + 1, s * t}}
}

// within reports whether a hop of at most reach can be rounded to m.
func (m move) within(reach float64) bool {
	return math.Hypot(max(0, math.Abs(float64(m.dx))-1), max(0, math.Abs(float64(m.dy))-1)) <= reach
}

func (g *grid) addMoves(reach float64) {
	g.pad = int(reach) + 1
	for dy := -g.pad; dy <= g.pad; dy++ {
		width := 0
		for (move{width + 1, dy}).within(reach) {
			width++
		}
		g.widths = append(g.widths, width)
		g.firsts = append(g.firsts, len(g.moves))
		for dx := -width; dx <= width; dx++ {
			g.moves = append(g.moves, move{dx, dy})
		}
	}
}

// lengthsFor prices the moves by their length, or by nearly the reach if they are shorter.
func (g *grid) lengthsFor(reach float64) []float64 {
	length := func(dx, dy int) float64 { return max(reach/2, reach-flatFrom/reach, point(dx, dy).Norm()) }
	// The mean length grows along both axes, so it is greatest on a staircase just outside the circle.
	const stairs = 4096
	dearest := 0.0
	for k := range stairs {
		at := geom.Point{X: reach * math.Cos(float64(k)*math.Pi/2/stairs), Y: reach * math.Sin(float64(k+1)*math.Pi/2/stairs)}
		mean := 0.0
		for _, c := range corners(at) {
			mean += c.weight * length(c.x, c.y)
		}
		dearest = max(dearest, mean)
	}
	lengths := make([]float64, len(g.moves))
	for w, m := range g.moves {
		if m.within(reach) {
			lengths[w] = length(m.dx, m.dy) / dearest
		}
	}
	return lengths
}

// square is a closed part of the plane, in steps.
type square struct {
	low  geom.Point
	side float64
}

func (s square) quarters() [4]square {
	half := s.side / 2
	return [4]square{{s.low, half}, {s.low.Add(geom.Point{X: half}), half}, {s.low.Add(geom.Point{Y: half}), half}, {s.low.Add(geom.Point{X: half, Y: half}), half}}
}

// against reports whether a disc meets the square, and whether it holds all of it.
func (s square) against(d geom.Disc) (meets, holds bool) {
	half := s.side / 2
	x, y := math.Abs(s.low.X+half-d.Centre.X), math.Abs(s.low.Y+half-d.Centre.Y)
	far := geom.Point{X: x + half, Y: y + half}
	near := geom.Point{X: positive(x - half), Y: positive(y - half)}
	return near.Dot(near) <= d.Radius*d.Radius, far.Dot(far) <= d.Radius*d.Radius
}

// positive is max(0, v), in fewer instructions.
func positive(v float64) float64 { return v - min(v, 0) }
