package network

import (
	"context"
	"sync"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/terrain"
	"github.com/relayplan/relayplan/model"
)

// widen lets the projection reach beyond the given points, since the best hill or the way
// round a wall may lie outside them.
func (f *Frame) widen() {
	s, radius := f.Scenario, f.projection.Radius
	switch rule := f.Rule.Terrain(); {
	case rule == nil || len(s.Sites) > 0:
	case rule.Grid != nil:
		f.projection.Radius += 1.5 * terrain.Surroundings(2*radius)
	case rule.Obstacles != nil:
		for _, o := range s.Obstacles {
			for _, corner := range o.Outer {
				f.projection.Radius = max(f.projection.Radius, 1.1*f.project(corner).Norm())
			}
		}
		f.projection.Radius = min(f.projection.Radius, radius+terrain.Surroundings(2*radius))
	}
}

// toScout maps a place in the plane to the scout's coordinates.
func (s *source) toScout(at geom.Point) geom.Point {
	f := s.frame
	if s.rule.Grid == nil {
		return at
	}
	at = at.Add(f.origin)
	if f.projection != nil {
		at = f.projection.ToGround(geom.Point{}.Toward(at, 2*f.projection.Radius))
	}
	return s.rule.Grid.ToCell(at)
}

// place is terrain.Scout.Place.
func (s *source) place(at geom.Point) (geom.Point, bool) {
	f := s.frame
	if s.rule.Grid != nil {
		at = f.ToPlane(model.Point(s.rule.Grid.FromCell(at)))
	}
	if f.projection != nil && at.Add(f.origin).Norm() > f.projection.Radius || !f.Problem.Zones.Allows(at) {
		return at, false
	}
	spot, err := s.rule.Locate(geom.Point(f.FromPlane(at)))
	return at, err == nil && !s.rule.Obstacles.InWall(spot.At)
}

func (s *source) newScout() func() *terrain.Scout {
	return sync.OnceValue(func() *terrain.Scout {
		p := s.frame.Problem
		scout := &terrain.Scout{Grid: s.rule.Grid, Place: s.place}
		for _, sensor := range p.Sensors {
			scout.Devices = append(scout.Devices, s.toScout(sensor.Centre))
		}
		for _, fixed := range p.Fixed {
			scout.Devices = append(scout.Devices, s.toScout(fixed.At))
		}
		for _, base := range p.Bases {
			scout.Devices = append(scout.Devices, s.toScout(base.At))
		}
		for _, at := range s.corners() {
			scout.Corners = append(scout.Corners, s.toScout(at))
		}
		return scout
	})
}

// corners lists a place just off each corner of the walls, on the side from which both its edges are seen.
func (s *source) corners() (places []geom.Point) {
	f := s.frame
	for _, o := range f.Scenario.Obstacles {
		if o.Height > 0 {
			continue
		}
		var ring []geom.Point
		for k, corner := range o.Outer {
			if corner != o.Outer[(k+1)%len(o.Outer)] {
				ring = append(ring, f.ToPlane(corner))
			}
		}
		for k, at := range ring {
			back, forth := at.Sub(ring[(k+len(ring)-1)%len(ring)]), at.Sub(ring[(k+1)%len(ring)])
			out := back.Scale(forth.Norm()).Add(forth.Scale(back.Norm()))
			if out.Norm() > 0 {
				gap := min(max(back.Norm(), forth.Norm()), f.Problem.Cell()) / 100
				places = append(places, at.Add(out.Scale(gap/out.Norm())))
			}
		}
	}
	return places
}

// Candidates implements links.Surveyor.
func (s *source) Candidates(ctx context.Context, most int) []geom.Point {
	if len(s.scout().Devices) == 0 {
		return nil
	}
	return s.scout().Candidates(ctx, most)
}

// Near implements links.Surveyor.
func (s *source) Near(at geom.Point, radius float64, most int) []geom.Point {
	area := geom.BoxOf()
	for _, side := range []geom.Point{{X: radius}, {X: -radius}, {Y: radius}, {Y: -radius}} {
		area = area.Join(geom.BoxOf(s.toScout(at.Add(side))))
	}
	return s.scout().Near(area, most, func(p geom.Point) bool { return p.Dist(at) <= radius })
}
