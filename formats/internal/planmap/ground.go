package planmap

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/internal/geodesy"
	"github.com/relayplan/relayplan/internal/geom"
)

const metresPerDegree = 111e3

// Site is a site with its index in the scenario.
type Site struct {
	At    geom.Point
	Index int
}

// placeGround adds the sites and keep-out areas, as far out as a view of the map
// can show. The devices alone set the map's size, since an area may be a whole sea.
// The projection is nil in the plane, and middle is the map's origin on it.
func (m *Map) placeGround(projection *geodesy.Projection, middle geom.Point) {
	s, reach := m.Plan.Scenario, 20*max(m.Width, m.Height)
	centre, half, turns := middle, geom.Point{X: reach, Y: reach}, []float64{0}
	if projection != nil {
		centre, turns = projection.ToGround(middle), []float64{0, -360, 360}
		half.Y = min(reach/metresPerDegree, 30)
		half.X = min(half.Y/math.Cos(min(math.Abs(centre.Y)+half.Y, 89.999)*math.Pi/180), 180)
	}
	toMap := func(p geom.Point) geom.Point {
		if projection != nil {
			p = projection.ToPlane(p)
		}
		return p.Sub(middle)
	}
	for i, site := range s.Sites {
		step := geom.Point(site.At).Sub(centre)
		if projection != nil {
			step.X = math.Remainder(step.X, 360)
		}
		if math.Abs(step.X) <= half.X && math.Abs(step.Y) <= half.Y {
			m.Sites = append(m.Sites, Site{toMap(geom.Point(site.At)), i})
		}
	}
	window := orb.Bound{Min: orb.Point{centre.X - half.X, centre.Y - half.Y}, Max: orb.Point{centre.X + half.X, centre.Y + half.Y}}
	for _, area := range s.KeepOut {
		outline := gis.Outline(area, s.Geographic)
		for _, turn := range turns {
			part := clip.Polygon(window, gis.Moved(outline, func(p orb.Point) orb.Point { return orb.Point{p.X() + turn, p.Y()} }))
			if len(part) == 0 {
				continue
			}
			for k := 0; projection != nil && k < len(part); k++ {
				part[k] = subdivide(part[k], half.X/400, half.Y/400)
			}
			m.KeepOut = append(m.KeepOut, gis.Moved(part, func(p orb.Point) orb.Point {
				at := toMap(geom.Point{X: p.X(), Y: p.Y()})
				return orb.Point{at.X, at.Y}
			}))
		}
	}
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
