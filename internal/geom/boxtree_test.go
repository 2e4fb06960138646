package geom

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestBoxTreeMatchesAScan(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func() Box {
		return BoxOf(Point{float64(random.IntN(20)), float64(random.IntN(20))}).Grown(float64(random.IntN(3)))
	}
	for n := range 70 {
		boxes := make([]Box, n)
		for k := range boxes {
			boxes[k] = draw()
		}
		tree := NewBoxTree(boxes)
		for removed := 0; removed <= n; removed++ {
			query, least := draw(), math.Inf(1)
			var got, want []int
			for k := removed; k < n; k++ {
				least = min(least, boxes[k].dist2(&query))
				if boxes[k].dist2(&query) == 0 {
					want = append(want, k)
				}
			}
			tree.Each(query, func(k int) { got = append(got, k) })
			id, nearest := tree.Nearest(query, func(k int) float64 { return boxes[k].dist2(&query) })
			slices.Sort(got)
			if !slices.Equal(got, want) || nearest != least || (id < 0) != (removed == n) {
				t.Fatalf("%d less %d boxes: %v and %g, want %v and %g", n, removed, got, nearest, want, least)
			}
			if removed < n {
				tree.Remove(removed)
			}
		}
	}
}
