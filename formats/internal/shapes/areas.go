package shapes

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/model"
)

// KeepOut returns a scenario that holds only the polygons, and warns of every other shape.
func (c *Collection) KeepOut() (*sheet.Result, error) {
	s := &model.Scenario{Geographic: !c.Planar}
	warnings, err := c.eachPolygon("keeps no relay out", func(_ Feature, _ string, polygon model.Polygon) error {
		s.KeepOut = append(s.KeepOut, polygon)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return &sheet.Result{Scenario: s, Warnings: warnings}, nil
}

// eachPolygon calls take with every polygon, of which there must be one. It warns of
// every other shape, and says what that fails to do.
func (c *Collection) eachPolygon(lack string, take func(f Feature, place string, polygon model.Polygon) error) ([]string, error) {
	noun, number := c.numbering()
	warnings := slices.Clone(c.Warnings)
	found := false
	var skipped []string
	for i, f := range c.Features {
		place := fmt.Sprint(noun, " ", number(i))
		polygons, others := areas(f.Geometry)
		if len(polygons)+len(others) == 0 {
			others = []string{"no shape"}
		}
		if len(others) > 0 {
			skipped = append(skipped, fmt.Sprintf("%s (%s)", place, strings.Join(slices.Compact(others), ", ")))
		}
		for _, polygon := range polygons {
			rings := make([][]model.Point, max(1, len(polygon)))
			for k, ring := range polygon {
				rings[k] = corners(ring)
			}
			for _, ring := range rings {
				if cause := c.faultOf(ring); cause != "" {
					return nil, &model.InputError{Place: place, Cause: cause}
				}
			}
			found = true
			if err := take(f, place, model.Polygon{Outer: rings[0], Holes: rings[1:]}); err != nil {
				return nil, err
			}
		}
	}
	if len(skipped) > 0 {
		warnings = append(warnings, "skipped what encloses no area, and so "+lack+": "+sheet.List(skipped, 5))
	}
	if !found {
		return nil, &model.InputError{Cause: strings.Join(slices.Insert(warnings, 0, "the file has no polygons"), "; ")}
	}
	return warnings, nil
}

// SuitPlane reports whether the polygons seem to share the x and y of a planar field.
func (c *Collection) SuitPlane(field *model.Scenario) bool {
	var all, devices []model.Point
	for _, f := range c.Features {
		polygons, _ := areas(f.Geometry)
		if polygons == nil {
			polygons, _ = areas(thickened(f.Geometry, 0))
		}
		for _, ring := range slices.Concat(polygons...) {
			all = append(all, corners(ring)...)
		}
	}
	for _, sensor := range field.Sensors {
		devices = append(devices, sensor.At)
	}
	for _, relay := range field.Relays {
		devices = append(devices, relay.At)
	}
	for _, base := range field.AllBases() {
		devices = append(devices, base.At)
	}
	return slices.ContainsFunc(all, beyondDegrees) ||
		bound(all).Intersects(bound(devices)) && !sheet.LooksLikeDegrees(len(all), func(i int) model.Point { return all[i] })
}

func bound(points []model.Point) orb.Bound {
	all := make(orb.MultiPoint, len(points))
	for i, p := range points {
		all[i] = orb.Point{p.X, p.Y}
	}
	return all.Bound()
}

func beyondDegrees(p model.Point) bool { return math.Abs(p.Y) > 90 || p.X < -180 || p.X > 360 }

// areas returns a geometry's polygons, closed lines included, and the names of all else in it.
func areas(g orb.Geometry) (polygons []orb.Polygon, others []string) {
	var members orb.Collection
	switch g := g.(type) {
	case nil:
	case orb.Polygon:
		return []orb.Polygon{g}, nil
	case orb.MultiPolygon:
		return g, nil
	case orb.LineString:
		if len(g) > 3 && g[0] == g[len(g)-1] {
			return []orb.Polygon{{orb.Ring(g)}}, nil
		}
		return nil, []string{"open line"}
	case orb.MultiLineString:
		for _, line := range g {
			members = append(members, line)
		}
	case orb.Collection:
		members = g
	default:
		return nil, []string{g.GeoJSONType()}
	}
	for _, member := range members {
		more, names := areas(member)
		polygons, others = append(polygons, more...), append(others, names...)
	}
	return polygons, others
}

// corners leaves out repeated points, and the last if it closes the ring.
func corners(ring orb.Ring) []model.Point {
	points := make([]model.Point, len(ring))
	for i, p := range ring {
		points[i] = model.Point{X: p.X(), Y: p.Y()}
	}
	points = slices.Compact(points)
	if len(points) > 1 && points[0] == points[len(points)-1] {
		return points[:len(points)-1]
	}
	return points
}

// faultOf says why a ring cannot be used. Otherwise it is empty.
func (c *Collection) faultOf(ring []model.Point) string {
	if len(ring) < 3 {
		return fmt.Sprintf("a polygon needs three different points, and this has %d", len(ring))
	}
	for _, p := range ring {
		if !c.Planar && beyondDegrees(p) {
			return fmt.Sprintf("%.12g,%.12g is no longitude and latitude, in that order; export the file as WGS 84 (EPSG:4326)", p.X, p.Y)
		}
	}
	return ""
}
