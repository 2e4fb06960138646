package gis

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip/smartclip"

	"github.com/relayplan/relayplan/model"
)

// Outline gives a polygon as closed rings, the outer anticlockwise and the holes
// clockwise. Longitudes run on past the date line, so that no edge jumps.
func Outline(area model.Polygon, geographic bool) orb.Polygon {
	var polygon orb.Polygon
	near := 0.0
	for k, points := range append([][]model.Point{area.Outer}, area.Holes...) {
		if len(points) == 0 {
			continue
		}
		ring, last := make(orb.Ring, len(points), len(points)+1), near
		for i, p := range points {
			if geographic {
				p.X += 360 * math.RoundToEven((last-p.X)/360)
			}
			ring[i], last = orb.Point{p.X, p.Y}, p.X
		}
		if ring[0] != ring[len(ring)-1] {
			ring = append(ring, ring[0])
		}
		if (ring.Orientation() == orb.CCW) != (k == 0) {
			ring.Reverse()
		}
		polygon = append(polygon, ring)
		if k == 0 {
			near = ring.Bound().Center().X()
		}
	}
	return polygon
}

// Moved returns a copy of a polygon with each point moved.
func Moved(polygon orb.Polygon, move func(orb.Point) orb.Point) orb.Polygon {
	polygon = polygon.Clone()
	for _, ring := range polygon {
		for i, p := range ring {
			ring[i] = move(p)
		}
	}
	return polygon
}

// area is a keep-out area or an obstacle, in parts on either side of the date line if it crosses that.
type area struct {
	kind  Kind
	index int
	parts orb.MultiPolygon
}

func newArea(kind Kind, index int, given model.Polygon, geographic bool) area {
	polygon := Outline(given, geographic)
	box := polygon.Bound()
	if !geographic || box.Left() >= -180 && box.Right() <= 180 {
		return area{kind, index, orb.MultiPolygon{polygon}}
	}
	a, world := area{kind: kind, index: index}, orb.Bound{Min: orb.Point{-180, -91}, Max: orb.Point{180, 91}}
	for _, turn := range []float64{0, -360, 360} {
		if box.Left()+turn < 180 && box.Right()+turn > -180 {
			turned := Moved(polygon, func(p orb.Point) orb.Point { return orb.Point{p.X() + turn, p.Y()} })
			a.parts = append(a.parts, smartclip.Polygon(world, turned, orb.CCW)...)
		}
	}
	return a
}

func (a area) feature() Feature {
	f := Feature{Device: Device{Kind: a.kind, Index: a.index, ID: a.id()}}
	for _, polygon := range a.parts {
		rings := make([][]model.Point, len(polygon))
		for k, ring := range polygon {
			for _, p := range ring {
				rings[k] = append(rings[k], model.Point{X: p.X(), Y: p.Y()})
			}
		}
		f.Area = append(f.Area, rings)
	}
	return f
}

// id names the area by its place in the scenario, as messages do.
func (a area) id() string {
	if a.kind == Obstacle {
		return "obstacles[" + String(a.index) + "]"
	}
	return "keep_out[" + String(a.index) + "]"
}
