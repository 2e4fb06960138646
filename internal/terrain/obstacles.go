package terrain

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/ground"
)

// ClearDistance is how far from each end of a path, in metres, cover is ignored. Without it,
// the loss beside a low antenna would depend on the step.
const ClearDistance = 20

// Obstacle is a polygon with a height above the ground. A height of zero makes it a wall.
type Obstacle struct {
	ground.Zone
	Height float64
}

// Obstacles are indexed for paths. Edges and paths are straight in the scenario's coordinates.
type Obstacles struct {
	walls, covers *layer
}

// layer holds the walls, or the cover. It is nil if empty.
type layer struct {
	geographic bool
	meridian   float64
	zones      []*ground.Zones
	heights    []float64
	edges      []ground.Segment
	zoneTree   *geom.BoxTree
	edgeTree   *geom.BoxTree
	// usualEdge is the edges' mean length, and thin a width that counts as none.
	usualEdge, thin float64
}

// NewObstacles returns nil if there are none.
func NewObstacles(all []Obstacle, geographic bool) *Obstacles {
	if len(all) == 0 {
		return nil
	}
	var walls, covers []Obstacle
	for _, o := range all {
		if o.Height == 0 {
			walls = append(walls, Obstacle{o.Zone, math.Inf(1)})
		} else {
			covers = append(covers, o)
		}
	}
	return &Obstacles{walls: newLayer(walls, geographic), covers: newLayer(covers, geographic)}
}

func newLayer(all []Obstacle, geographic bool) *layer {
	if len(all) == 0 {
		return nil
	}
	l := &layer{geographic: geographic, meridian: all[0].Outer[0].X}
	var zoneBoxes, edgeBoxes []geom.Box
	for _, o := range all {
		zone := ground.Zone{Outer: l.unwrapRing(o.Outer)}
		for _, hole := range o.Holes {
			zone.Holes = append(zone.Holes, l.unwrapRing(hole))
		}
		for a, b := range zone.Edges {
			l.edges = append(l.edges, ground.Segment{A: a, B: b})
			edgeBoxes = append(edgeBoxes, geom.BoxOf(a, b))
			l.usualEdge += a.Dist(b)
			l.thin = max(l.thin, 1e-13*math.Abs(a.X), 1e-13*math.Abs(a.Y))
		}
		l.zones = append(l.zones, ground.NewZones([]ground.Zone{zone}, 0, 0))
		l.heights = append(l.heights, o.Height)
		zoneBoxes = append(zoneBoxes, geom.BoxOf(zone.Outer...))
	}
	l.usualEdge /= float64(len(l.edges))
	l.thin += 1e-8 * l.usualEdge
	l.zoneTree = geom.NewBoxTree(zoneBoxes)
	l.edgeTree = geom.NewBoxTree(edgeBoxes)
	return l
}

// unwrap moves a longitude to within half a turn of the obstacles.
func (l *layer) unwrap(p geom.Point) geom.Point {
	if l.geographic {
		p.X -= 360 * math.Round((p.X-l.meridian)/360)
	}
	return p
}

func (l *layer) unwrapRing(ring []geom.Point) []geom.Point {
	ring = slices.Clone(ring)
	for i, p := range ring {
		ring[i] = l.unwrap(p)
	}
	return ring
}

// heightAt is that of the tallest obstacle that holds p, or zero.
func (l *layer) heightAt(p geom.Point) (height float64) {
	l.zoneTree.Each(geom.Box{Low: p, High: p}, func(k int) {
		if l.heights[k] > height && l.zones[k].Forbids(p) {
			height = l.heights[k]
		}
	})
	return height
}

// crossings lists in order 0, 1 and the shares of a path at which it meets an edge.
func (l *layer) crossings(shares []float64, path ground.Segment) []float64 {
	shares = append(shares, 0, 1)
	along := path.B.Sub(path.A)
	// A long diagonal has a large box, so the index is asked piece by piece.
	pieces := min(32, math.Ceil(min(math.Abs(along.X), math.Abs(along.Y))/(4*l.usualEdge)+1e-9))
	for piece := 0.0; piece < pieces; piece++ {
		box := geom.BoxOf(path.At(piece/pieces), path.At((piece+1)/pieces)).Grown(l.thin)
		l.edgeTree.Each(box, func(k int) {
			from, to := l.edges[k].A.Sub(path.A), l.edges[k].B.Sub(path.A)
			sideFrom, sideTo := along.Cross(from), along.Cross(to)
			if sideFrom == sideTo || min(sideFrom, sideTo) > 0 || max(sideFrom, sideTo) < 0 {
				return
			}
			share := from.Cross(to) / (sideTo - sideFrom)
			if share > 0 && share < 1 {
				shares = append(shares, share)
			}
		})
	}
	slices.Sort(shares)
	return shares
}

// spans yields the parts of a path that have an obstacle on both sides, as shares of its length,
// until yield returns false. So a path may graze an obstacle, but not slip between two that abut.
func (l *layer) spans(a, b geom.Point, yield func(from, to, height float64) bool) {
	path := ground.Segment{A: l.unwrap(a), B: l.unwrap(b)}
	along := path.B.Sub(path.A)
	length := along.Norm()
	if length <= l.thin {
		return
	}
	aside := geom.Point{X: -along.Y, Y: along.X}.Scale(l.thin / length)
	shares := l.crossings(make([]float64, 0, 16), path)
	for k, to := range shares[1:] {
		from := shares[k]
		if (to-from)*length <= l.thin {
			continue
		}
		middle := path.At((from + to) / 2)
		height := l.heightAt(middle.Add(aside))
		if height > 0 {
			height = min(height, l.heightAt(middle.Sub(aside)))
		}
		if height > 0 && !yield(from, to, height) {
			return
		}
	}
}

// Walled reports whether the path between two positions passes through a wall.
func (o *Obstacles) Walled(a, b geom.Point) (walled bool) {
	if o == nil || o.walls == nil {
		return false
	}
	if !before(a, b) {
		a, b = b, a
	}
	o.walls.spans(a, b, func(_, _, _ float64) bool {
		walled = true
		return false
	})
	return walled
}

func (o *Obstacles) hasCover() bool { return o != nil && o.covers != nil }

// cover fills an empty slice with the cover at each of a path's n+1 points, or leaves it empty if
// there is none. A point takes the tallest within half a step, so that no thin building is missed.
func (o *Obstacles) cover(heights []float64, a, b geom.Point, length float64, n int) []float64 {
	if !o.hasCover() {
		return heights
	}
	nearest := func(share float64) int { return max(1, min(n-1, int(math.Round(share*float64(n))))) }
	o.covers.spans(a, b, func(from, to, height float64) bool {
		from = max(from, ClearDistance/length)
		to = min(to, 1-ClearDistance/length)
		if from >= to {
			return true
		}
		if len(heights) == 0 {
			heights = append(heights, make([]float64, n+1)...)
		}
		for i, last := nearest(from), nearest(to); i <= last; i++ {
			heights[i] = max(heights[i], height)
		}
		return true
	})
	return heights
}

// InWall reports whether a position lies inside a wall, from where no link leads out.
func (o *Obstacles) InWall(at geom.Point) bool {
	return o != nil && o.walls != nil && o.walls.heightAt(o.walls.unwrap(at)) > 0
}
