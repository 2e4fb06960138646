package geom

import (
	"math"

	"github.com/relayplan/relayplan/internal/pqueue"
)

// SpanningTree is the Euclidean minimum spanning forest that joins every point to one of
// the first roots points, of which there is at least one. A root's parent is -1, and order
// lists every point after its parent. It is Prim's algorithm on a spatial index.
func SpanningTree(points []Point, roots int) (parent, order []int) {
	parent = make([]int, len(points))
	boxes := make([]Box, len(points))
	for i, at := range points {
		boxes[i] = Box{at, at}
	}
	outside := NewBoxTree(boxes)
	joined := make([]bool, len(points))
	var edges pqueue.Queue[[2]int]
	lookFrom := func(i int) {
		nearest, dist2 := outside.Nearest(boxes[i], func(j int) float64 { return points[i].Dist2(points[j]) })
		if nearest >= 0 {
			edges.Push(dist2, [2]int{i, nearest})
		}
	}
	join := func(i, to int) {
		parent[i] = to
		joined[i] = true
		order = append(order, i)
		outside.Remove(i)
	}
	for i := range roots {
		join(i, -1)
	}
	for i := range roots {
		lookFrom(i)
	}
	for len(order) < len(points) && edges.Len() > 0 {
		dist2, edge := edges.Pop()
		if !joined[edge[1]] {
			join(edge[1], edge[0])
			if dist2 > 0 { // a twin has nothing new in sight
				lookFrom(edge[1])
			}
		}
		lookFrom(edge[0])
	}
	return parent, order
}

// Fermat is the Fermat–Torricelli point: that with the least total distance to a, b and c.
func Fermat(a, b, c Point) Point {
	const root3 = 1.7320508075688772
	ab, bc, ca := b.Sub(a), c.Sub(b), a.Sub(c)
	area := math.Abs(ab.Cross(bc))
	atA, atB, atC := area-root3*ab.Dot(ca), area-root3*ab.Dot(bc), area-root3*bc.Dot(ca)
	switch { // a corner of 120° or more is the point
	case atA <= 0:
		return a
	case atB <= 0:
		return b
	case atC <= 0:
		return c
	}
	return a.Add(ab.Scale(1 / atB).Sub(ca.Scale(1 / atC)).Scale(1 / (1/atA + 1/atB + 1/atC)))
}
