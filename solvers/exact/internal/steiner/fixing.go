package steiner

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/pqueue"
)

// tooDear is the reduced cost test. A tree costs at least the dual bound plus the reduced
// costs of its arcs, and each arc lies on a path from a source to the root. It marks the
// arcs whose shortest such path is longer than room.
func (in *instance) tooDear(reduced []float64, room float64) []bool {
	from, to := in.fromSources(reduced, room), in.toRoot(reduced, room)
	dead := make([]bool, len(in.head))
	for a, v := range in.head {
		length := from[in.tail(int32(a))] + reduced[a] + to[v]
		dead[a] = length > room || math.IsInf(length, 1)
	}
	return dead
}

// toRoot gives each vertex's distance to the root, or +Inf if that is over limit.
func (in *instance) toRoot(length []float64, limit float64) []float64 {
	distance := slices.Repeat([]float64{math.Inf(1)}, int(in.vertices()))
	distance[root] = 0
	var queue pqueue.Queue[int32]
	queue.Push(0, root)
	for queue.Len() > 0 {
		d, v := queue.Pop()
		if d > distance[v] {
			continue
		}
		for _, a := range in.into(v) {
			if u, next := in.tail(a), d+length[a]; next < distance[u] && next <= limit {
				distance[u] = next
				queue.Push(next, u)
			}
		}
	}
	return distance
}

// fromSources gives each vertex's distance from the nearest source, or +Inf if that is over limit.
func (in *instance) fromSources(length []float64, limit float64) []float64 {
	distance := slices.Repeat([]float64{math.Inf(1)}, int(in.vertices()))
	var queue pqueue.Queue[int32]
	for v := range in.vertices() {
		if in.startsPath(v) {
			distance[v] = 0
			queue.Push(0, v)
		}
	}
	for queue.Len() > 0 {
		d, u := queue.Pop()
		if d > distance[u] {
			continue
		}
		for a, end := in.arcsOf(u); a < end; a++ {
			if v, next := in.head[a], d+length[a]; next < distance[v] && next <= limit {
				distance[v] = next
				queue.Push(next, v)
			}
		}
	}
	return distance
}
