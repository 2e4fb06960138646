package formats

import (
	"io"

	"github.com/relayplan/relayplan/formats/internal/geojsondoc"
	"github.com/relayplan/relayplan/formats/internal/kmldoc"
	"github.com/relayplan/relayplan/formats/internal/ogr"
	"github.com/relayplan/relayplan/formats/internal/shapes"
	"github.com/relayplan/relayplan/formats/internal/sheet"
	"github.com/relayplan/relayplan/model"
)

// ReadObstacles is as ReadKeepOut, but returns Obstacles. A polygon's height is its height
// property, or else the one given, in metres. If that is zero too, it is a wall.
func ReadObstacles(name string, r io.Reader, field *model.Scenario, height float64) (*Input, error) {
	return readWith(name, r, Options{}, func(src *source) (*sheet.Result, error) {
		if src.format == formatScenario {
			return src.obstacles()
		}
		return src.areas(field, func(c *shapes.Collection) (*sheet.Result, error) { return c.Obstacles(height) })
	})
}

// ReadWalls is as ReadObstacles, but makes a wall of every polygon and line, whatever its height.
func ReadWalls(name string, r io.Reader, field *model.Scenario) (*Input, error) {
	return readWith(name, r, Options{}, func(src *source) (*sheet.Result, error) {
		if src.format != formatScenario {
			return src.areas(field, (*shapes.Collection).Walls)
		}
		res, err := src.obstacles()
		if err != nil {
			return nil, err
		}
		for i := range res.Scenario.Obstacles {
			res.Scenario.Obstacles[i].Height = 0
		}
		return res, nil
	})
}

// obstacles reads those of scenario JSON.
func (src *source) obstacles() (*sheet.Result, error) {
	s, err := src.part()
	if err != nil {
		return nil, err
	}
	return &sheet.Result{Scenario: &model.Scenario{Geographic: s.Geographic, Obstacles: s.Obstacles}}, need(len(s.Obstacles), `no "obstacles"`)
}

// keepOut reads the source's polygons, which are meant for field.
func (src *source) keepOut(field *model.Scenario) (*sheet.Result, error) {
	if src.format != formatScenario {
		return src.areas(field, (*shapes.Collection).KeepOut)
	}
	s, err := src.part()
	if err != nil {
		return nil, err
	}
	return &sheet.Result{Scenario: &model.Scenario{Geographic: s.Geographic, KeepOut: s.KeepOut}}, need(len(s.KeepOut), `no "keep_out"`)
}

// areas gives the shapes of a map format, which are meant for field, to take.
func (src *source) areas(field *model.Scenario, take func(*shapes.Collection) (*sheet.Result, error)) (*sheet.Result, error) {
	var c *shapes.Collection
	var err error
	switch src.format {
	case formatGeoJSON:
		c, err = geojsondoc.ReadFor(src.content, field)
	case formatKML:
		c, err = kmldoc.Read(src.content)
	case formatKMZ:
		c, err = kmldoc.ReadArchive([]byte(src.content), "")
	case formatGIS:
		return ogr.ReadAreas(src.gisFile(Options{}), field, take)
	default:
		err = &model.InputError{Cause: "this is " + string(src.format) + "; areas are read from GeoJSON, KML, KMZ, Shapefile, GeoPackage, FlatGeobuf or scenario JSON"}
	}
	if err != nil {
		return nil, err
	}
	return take(c)
}
