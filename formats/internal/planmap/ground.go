package planmap

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/model"
)

const metresPerDegree = 111e3

// Site is a site with its index in the scenario.
type Site struct {
	At    geom.Point
	Index int
}

// placeGround adds the sites and the areas, as far out as a view of the map
// can show. The devices alone set the map's size, since an area may be a whole sea.
func (m *Map) placeGround() {
	s := m.Plan.Scenario
	reach := 20 * max(m.Width, m.Height)
	centre := m.toScenario(geom.Point{})
	half := geom.Point{X: reach, Y: reach}
	if m.projection != nil {
		half.Y = min(reach/metresPerDegree, 30)
		half.X = min(half.Y/math.Cos(min(math.Abs(centre.Y)+half.Y, 89.999)*math.Pi/180), 180)
	}
	for i, site := range s.Sites {
		step := geom.Point(site.At).Sub(centre)
		if m.projection != nil {
			step.X = math.Remainder(step.X, 360)
		}
		if math.Abs(step.X) <= half.X && math.Abs(step.Y) <= half.Y {
			m.Sites = append(m.Sites, Site{m.toMap(geom.Point(site.At)), i})
		}
	}
	for _, area := range s.KeepOut {
		m.KeepOut = append(m.KeepOut, m.placeArea(area, centre, half)...)
	}
	for _, obstacle := range s.Obstacles {
		parts := m.placeArea(obstacle.Polygon, centre, half)
		if obstacle.Height > 0 {
			m.Obstacles = append(m.Obstacles, parts...)
		} else {
			m.Walls = append(m.Walls, parts...)
		}
	}
}

// placeArea gives the parts of an area that lie within half of centre, in the scenario's coordinates.
func (m *Map) placeArea(area model.Polygon, centre, half geom.Point) (parts []orb.Polygon) {
	window := orb.Bound{Min: orb.Point{centre.X - half.X, centre.Y - half.Y}, Max: orb.Point{centre.X + half.X, centre.Y + half.Y}}
	turns := []float64{0}
	if m.projection != nil {
		turns = []float64{0, -360, 360}
	}
	outline := gis.Outline(area, m.Plan.Scenario.Geographic)
	for _, turn := range turns {
		part := clip.Polygon(window, gis.Moved(outline, func(p orb.Point) orb.Point { return orb.Point{p.X() + turn, p.Y()} }))
		if len(part) == 0 {
			continue
		}
		for k := 0; m.projection != nil && k < len(part); k++ {
			part[k] = subdivide(part[k], half.X/400, half.Y/400)
		}
		parts = append(parts, gis.Moved(part, func(p orb.Point) orb.Point {
			at := m.toMap(geom.Point{X: p.X(), Y: p.Y()})
			return orb.Point{at.X, at.Y}
		}))
	}
	return parts
}

// subdivide cuts long edges, since what is straight in degrees curves on the map.
func subdivide(ring orb.Ring, across, up float64) orb.Ring {
	out := orb.Ring{ring[0]}
	for i, to := range ring[1:] {
		dx, dy := to.X()-ring[i].X(), to.Y()-ring[i].Y()
		steps := math.Ceil(max(math.Abs(dx)/across, math.Abs(dy)/up))
		for left := steps - 1; left >= 0; left-- {
			out = append(out, orb.Point{to.X() - dx*left/steps, to.Y() - dy*left/steps})
		}
	}
	return out
}
