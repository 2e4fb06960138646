package shapes

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/formats/internal/cell"
	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/internal/units"
	"github.com/relayplan/relayplan/model"
)

// heightName matches the properties that give an obstacle's height, and any unit after the name.
var heightName = regexp.MustCompile(`(?i)^(?:(?:building|bldg|canopy|tree|roof|render)[ _:-]?)?(?:height|hgt|höhe|hoehe|hauteur|altura|altezza|hoogte)[ _(\[]*(m|ft|feet|metres|meters|agl)?[)\]]?$`)

// tallestObstacle, in metres, is over the height of any building.
const tallestObstacle = 1000

// Obstacles returns a scenario that holds only the polygons, each with the height that its
// properties give, or else with otherwise. A height of zero makes a wall.
func (c *Collection) Obstacles(otherwise float64) (*sheet.Result, error) {
	var obstacles []model.Obstacle
	var walls, flat []string
	warnings, err := c.eachPolygon("blocks no link", func(f Feature, place string, polygon model.Polygon) error {
		height, given, err := f.height()
		switch {
		case err != nil:
			return &model.InputError{Place: place, Cause: err.Error()}
		case given && height == 0 && otherwise == 0:
			flat = append(flat, place)
			return nil
		case height == 0 && otherwise == 0:
			walls = append(walls, place)
		}
		obstacles = append(obstacles, model.Obstacle{Polygon: polygon, Height: cmp.Or(height, otherwise)})
		return nil
	})
	if err != nil {
		return nil, err
	}
	if walls != nil {
		warnings = append(warnings, "what has no height is a wall that no link crosses, unless --obstacle-height gives one: "+sheet.List(slices.Compact(walls), 5))
	}
	if flat != nil {
		warnings = append(warnings, "what has a height of 0 was left out, unless --obstacle-height gives one: "+sheet.List(slices.Compact(flat), 5))
	}
	return &sheet.Result{Scenario: &model.Scenario{Geographic: !c.Planar, Obstacles: obstacles}, Warnings: warnings}, nil
}

// height reads the feature's height in metres.
func (f *Feature) height() (metres float64, given bool, err error) {
	for _, p := range f.Properties {
		match := heightName.FindStringSubmatch(p.Name)
		if match == nil {
			continue
		}
		named, _ := units.Metres(match[1])
		text, unit := units.Cut(strings.Replace(p.Value, "'", "ft", 1))
		v, err := cell.Number(strings.Replace(text, ",", ".", 1), cell.Point)
		v *= cmp.Or(unit, named, 1)
		if err != nil || v < 0 || v > tallestObstacle {
			return 0, true, fmt.Errorf("its %.40q is %.40q, which is no height above the ground, such as 12 or 40 ft", p.Name, p.Value)
		}
		return v, true, nil
	}
	return 0, false, nil
}

// Walls returns a scenario that holds only walls: the polygons, and a thin one along each stretch of a line.
func (c *Collection) Walls() (*sheet.Result, error) {
	halfWidth := 1e-3
	if !c.Planar {
		halfWidth = 1e-7 // degrees: about a centimetre
	}
	thick := *c
	thick.Features = slices.Clone(c.Features)
	for i := range thick.Features {
		thick.Features[i].Geometry = thickened(thick.Features[i].Geometry, halfWidth)
	}
	s := &model.Scenario{Geographic: !c.Planar}
	warnings, err := thick.eachPolygon("blocks no link", func(_ Feature, _ string, polygon model.Polygon) error {
		s.Obstacles = append(s.Obstacles, model.Obstacle{Polygon: polygon})
		return nil
	})
	return &sheet.Result{Scenario: s, Warnings: warnings}, err
}

// thickened replaces each line by rectangles that overlap at its corners.
func thickened(g orb.Geometry, halfWidth float64) orb.Geometry {
	var parts orb.Collection
	switch g := g.(type) {
	case orb.LineString:
		for i := 1; i < len(g); i++ {
			a, b := g[i-1], g[i]
			if a == b {
				continue
			}
			scale := halfWidth / math.Hypot(b.X()-a.X(), b.Y()-a.Y())
			x, y := scale*(b.X()-a.X()), scale*(b.Y()-a.Y())
			parts = append(parts, orb.Polygon{{
				{a.X() - x - y, a.Y() - y + x}, {a.X() - x + y, a.Y() - y - x}, {b.X() + x + y, b.Y() + y - x}, {b.X() + x - y, b.Y() + y + x},
			}})
		}
	case orb.MultiLineString:
		for _, line := range g {
			parts = append(parts, thickened(line, halfWidth))
		}
	case orb.Collection:
		for _, member := range g {
			parts = append(parts, thickened(member, halfWidth))
		}
	default:
		return g
	}
	return parts
}
