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

// keepOut draws the parts of the areas that are in the frame. Holes run against
// their outer ring, and so stay empty.
func (s *sheet) keepOut(p pen) {
	var edges []vg.Path
	for _, area := range s.KeepOut {
		area = gis.Moved(area, func(corner orb.Point) orb.Point {
			at := s.at(geom.Point{X: corner.X(), Y: corner.Y()})
			return orb.Point{at.X.Points(), at.Y.Points()}
		})
		for _, ring := range area {
			for _, edge := range clip.LineString(s.inside(0.5), orb.LineString(ring)) {
				edges = append(edges, trace(edge))
			}
		}
		var rings []vg.Path
		for _, ring := range clip.Polygon(s.inside(0.5), area) {
			rings = append(rings, append(trace(ring), vg.PathComp{Type: vg.CloseComp}))
		}
		if rings != nil {
			p.fill(planmap.KeepOutColour, slices.Concat(rings...))
		}
	}
	if edges != nil {
		p.stroke(planmap.KeepOutEdge, 0.8, edges...)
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

func cross(at vg.Point, r vg.Length) vg.Path {
	across, up := vg.Point{X: r}, vg.Point{Y: r}
	return append(line(at.Sub(across), at.Add(across)), line(at.Sub(up), at.Add(up))...)
}
