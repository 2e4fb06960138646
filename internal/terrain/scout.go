package terrain

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/pqueue"
	"github.com/relayplan/relayplan/internal/raster"
)

// Scout proposes places for relays. It works in a raster's cells or, without one, in the plane.
type Scout struct {
	// Grid may be nil.
	Grid *raster.Grid
	// Devices are the sensors, the existing relays and the bases.
	Devices []geom.Point
	// Corners are places beside the corners of obstacles.
	Corners []geom.Point
	// Place moves a point to the problem's plane, and reports whether a relay may stand there.
	Place func(geom.Point) (geom.Point, bool)
}

// picks is a list of distinct places in the plane.
type picks struct {
	places []geom.Point
	seen   map[geom.Point]bool
	most   int
}

func (p *picks) full() bool { return len(p.places) >= p.most }

func (p *picks) add(at geom.Point, allowed bool) {
	if allowed && !p.seen[at] && !p.full() {
		p.seen[at] = true
		p.places = append(p.places, at)
	}
}

// Candidates lists up to most places, so that any prefix is a fair choice. Up to a third are
// the devices' own spots and corners. The others come from a quadtree that is finest among the devices.
func (s *Scout) Candidates(ctx context.Context, most int) []geom.Point {
	field := geom.BoxOf(slices.Concat(s.Devices, s.Corners)...)
	extent := max(field.High.X-field.Low.X, field.High.Y-field.Low.Y)
	area := field.Grown(extent / 10)
	if s.Grid != nil {
		area = geom.Box{High: geom.Point{X: float64(s.Grid.Cols), Y: float64(s.Grid.Rows)}}
		extent = max(extent, float64(max(s.Grid.Cols, s.Grid.Rows))/4)
	}
	among := geom.BoxOf(s.Devices...)
	boxes := make([]geom.Box, len(s.Devices))
	for i, at := range s.Devices {
		boxes[i] = geom.Box{Low: at, High: at}
	}
	devices := geom.NewBoxTree(boxes)
	worth := func(b geom.Box) float64 {
		if devices.Any(b, func(int) bool { return true }) {
			return 1.5
		}
		outside := math.Hypot(max(0, b.Low.X-among.High.X, among.Low.X-b.High.X), max(0, b.Low.Y-among.High.Y, among.Low.Y-b.High.Y))
		return 1 / (1 + 10*outside/extent)
	}
	given := slices.Concat(spread(s.Devices), spread(s.Corners))
	out := &picks{seen: map[geom.Point]bool{}, most: most}
	taken := 0
	for at := range s.quadtree(area, most, worth, s.Place) {
		out.add(at, true)
		if taken < len(given) && 3*taken < len(out.places) {
			out.add(s.Place(given[taken]))
			taken++
		}
		if out.full() || ctx.Err() != nil {
			break
		}
	}
	for ; taken < len(given) && !out.full(); taken++ {
		out.add(s.Place(given[taken]))
	}
	return out.places
}

// Near lists up to most places in a box, of those that accept takes, coarse to fine.
func (s *Scout) Near(area geom.Box, most int, accept func(inPlane geom.Point) bool) []geom.Point {
	place := func(at geom.Point) (geom.Point, bool) {
		at, allowed := s.Place(at)
		return at, allowed && accept(at)
	}
	out := &picks{seen: map[geom.Point]bool{}, most: most}
	for _, corner := range s.Corners {
		if 3*len(out.places) < most && area.Meets(&geom.Box{Low: corner, High: corner}) {
			out.add(place(corner))
		}
	}
	for at := range s.quadtree(area, most, func(geom.Box) float64 { return 1 }, place) {
		out.add(at, true)
		if out.full() {
			break
		}
	}
	return out.places
}

// spread orders points so that every prefix lies evenly among them all.
func spread(points []geom.Point) []geom.Point {
	order := zOrder(points)
	width := bits.Len(uint(len(points)))
	var out []geom.Point
	for k := range uint(1) << width {
		if i := bits.Reverse(k) >> (bits.UintSize - width); i < uint(len(order)) {
			out = append(out, points[order[i]])
		}
	}
	return out
}

// quadtree yields the best places of ever smaller boxes. A box's turn comes by its size and worth,
// and sooner if it holds the high ground of its parent. It gives up after visiting far more boxes than most.
func (s *Scout) quadtree(area geom.Box, most int, worth func(geom.Box) float64, place func(geom.Point) (geom.Point, bool)) func(func(geom.Point) bool) {
	return func(yield func(geom.Point) bool) {
		var queue pqueue.Queue[geom.Box]
		queue.Push(0, area)
		for visits := 0; queue.Len() > 0 && visits/50 < most+20; visits++ {
			_, box := queue.Pop()
			best, summit := s.bestOf(box, place)
			for _, at := range best {
				if !yield(at) {
					return
				}
			}
			for _, part := range s.split(box) {
				size := max(part.High.X-part.Low.X, part.High.Y-part.Low.Y)
				if s.Grid != nil && part.Meets(&geom.Box{Low: summit, High: summit}) {
					size *= 1.3
				}
				queue.Push(-size*worth(part), part)
			}
		}
	}
}

// split halves each side of a box that is not much shorter than the other, down to one cell.
func (s *Scout) split(b geom.Box) (parts []geom.Box) {
	size := b.High.Sub(b.Low)
	least := max(size.X, size.Y) / 1.5
	if s.Grid != nil {
		least = max(least, 1)
	}
	cuts := func(low, high float64) []float64 {
		if high-low > least {
			return []float64{low, (low + high) / 2, high}
		}
		return []float64{low, high}
	}
	xs, ys := cuts(b.Low.X, b.High.X), cuts(b.Low.Y, b.High.Y)
	if len(xs) == 2 && len(ys) == 2 {
		return nil
	}
	for i := range len(xs) - 1 {
		for j := range len(ys) - 1 {
			parts = append(parts, geom.Box{Low: geom.Point{X: xs[i], Y: ys[j]}, High: geom.Point{X: xs[i+1], Y: ys[j+1]}})
		}
	}
	return parts
}
