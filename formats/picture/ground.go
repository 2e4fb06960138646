package picture

import (
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"gonum.org/v1/plot/vg"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/internal/geom"
)

// inside is the frame, less an inset.
func (s *sheet) inside(inset float64) orb.Bound {
	return orb.MultiPoint{
		{s.frame.Min.X.Points(), s.frame.Min.Y.Points()}, {s.frame.Max.X.Points(), s.frame.Max.Y.Points()},
	}.Bound().Pad(-inset)
}

// reliefOf covers a frame of so many points, in which the map's origin is a little above the middle.
func (s *sheet) reliefOf(across, up float64) *planmap.Relief {
	const pixelsPerPoint = 1.5
	right := across / 2 / s.scale
	view := orb.Bound{Min: orb.Point{-right, -(up + scaleRoom) / 2 / s.scale}, Max: orb.Point{right, (up - scaleRoom) / 2 / s.scale}}
	return s.Relief(view, across*up*pixelsPerPoint*pixelsPerPoint)
}

func (s *sheet) ground(p pen) {
	if r := s.relief; r != nil {
		p.relief(vg.Rectangle{Min: s.at(geom.Point{X: r.Box.Left(), Y: r.Box.Bottom()}), Max: s.at(geom.Point{X: r.Box.Right(), Y: r.Box.Top()})}, r)
	}
}

func (s *sheet) areas(p pen) {
	s.polygons(p, s.KeepOut, planmap.KeepOutColour, planmap.KeepOutEdge)
	s.polygons(p, s.Obstacles, planmap.ObstacleColour, planmap.ObstacleEdge)
	s.polygons(p, s.Walls, planmap.WallColour, planmap.Ink)
}

// polygons draws the parts of the areas that are in the frame. Holes run against
// their outer ring, and so stay empty.
func (s *sheet) polygons(p pen, areas []orb.Polygon, fill, edge planmap.Colour) {
	var edges []vg.Path
	for _, area := range areas {
		area = gis.Moved(area, func(corner orb.Point) orb.Point {
			at := s.at(geom.Point{X: corner.X(), Y: corner.Y()})
			return orb.Point{at.X.Points(), at.Y.Points()}
		})
		for _, ring := range area {
			for _, part := range clip.LineString(s.inside(0.5), orb.LineString(ring)) {
				edges = append(edges, trace(part))
			}
		}
		var rings []vg.Path
		for _, ring := range clip.Polygon(s.inside(0.5), area) {
			rings = append(rings, append(trace(ring), vg.PathComp{Type: vg.CloseComp}))
		}
		if rings != nil {
			p.wash(fill, s.relief != nil, slices.Concat(rings...))
		}
	}
	if edges != nil {
		p.stroke(edge, 0.8, edges...)
	}
}

func trace(points []orb.Point) (path vg.Path) {
	for _, at := range points {
		path.Line(vg.Point{X: vg.Length(at.X()), Y: vg.Length(at.Y())})
	}
	path[0].Type = vg.MoveComp
	return path
}

func (s *sheet) sites(p pen) {
	var marks []vg.Path
	size := min(max(s.room(len(s.Sites))/6, 0.8), 3)
	for _, site := range s.Sites {
		// The foot of the frame is the scale bar's.
		if at := s.at(site.At); s.inside(4).Contains(orb.Point{at.X.Points(), at.Y.Points()}) && at.Y > s.frame.Min.Y+28 {
			marks = append(marks, cross(at, size))
		}
	}
	if marks != nil {
		p.stroke(planmap.SiteColour, size/3.5, marks...)
	}
}

func saltire(at vg.Point, r vg.Length) vg.Path {
	rising, falling := vg.Point{X: r, Y: r}, vg.Point{X: r, Y: -r}
	return append(line(at.Sub(rising), at.Add(rising)), line(at.Sub(falling), at.Add(falling))...)
}

func cross(at vg.Point, r vg.Length) vg.Path {
	across, up := vg.Point{X: r}, vg.Point{Y: r}
	return append(line(at.Sub(across), at.Add(across)), line(at.Sub(up), at.Add(up))...)
}
