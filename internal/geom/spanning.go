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

// Fermat is the point with the least sum of distances to a, b and c.
func Fermat(a, b, c Point) Point {
	corners := [3]Point{a, b, c}
	area := math.Abs(b.Sub(a).Cross(c.Sub(a)))
	var sum Point
	total := 0.0
	for k, at := range corners {
		// This is sin(angle + 60°) times the two sides, and so not positive from 120° on.
		sine := area + math.Sqrt(3)*corners[(k+1)%3].Sub(at).Dot(corners[(k+2)%3].Sub(at))
		if sine <= 0 {
			return at
		}
		sum = sum.Add(at.Sub(a).Scale(1 / sine))
		total += 1 / sine
	}
	return a.Add(sum.Scale(1 / total))
}
