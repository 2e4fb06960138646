package geojsondoc

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"github.com/paulmach/orb"
)

// readShape is a geometry as the file has it.
type readShape struct {
	Type        string
	Coordinates json.RawMessage
	Geometries  []*readShape
	CRS         json.RawMessage
	// X and Y are a point in ArcGIS, which has no type.
	X, Y any
}

func (s *readShape) geometry() (orb.Geometry, error) {
	if s == nil {
		return nil, nil
	}
	x, hasX := s.X.(float64)
	y, hasY := s.Y.(float64)
	if s.Type == "" && hasX && hasY {
		return orb.Point{x, y}, nil
	}
	switch strings.ToLower(s.Type) {
	case "point":
		return readCoordinates[orb.Point](s)
	case "multipoint":
		return readCoordinates[orb.MultiPoint](s)
	case "linestring":
		return readCoordinates[orb.LineString](s)
	case "multilinestring":
		return readCoordinates[orb.MultiLineString](s)
	case "polygon":
		return readCoordinates[orb.Polygon](s)
	case "multipolygon":
		return readCoordinates[orb.MultiPolygon](s)
	case "geometrycollection":
		var all orb.Collection
		for _, member := range s.Geometries {
			g, err := member.geometry()
			if err != nil {
				return nil, err
			}
			if g != nil {
				all = append(all, g)
			}
		}
		return all, nil
	}
	return nil, fmt.Errorf("the type %.40q is no GeoJSON feature or geometry", s.Type)
}

// readGap matches what orb would fill with zeros: a null, or a position of under two numbers.
var readGap = regexp.MustCompile(`null|\[[^\[\],]*\]`)

func readCoordinates[T orb.Geometry](s *readShape) (orb.Geometry, error) {
	if len(bytes.Trim(s.Coordinates, "[] \t\n")) == 0 {
		return nil, nil
	}
	var g T
	if readGap.Match(s.Coordinates) || json.Unmarshal(s.Coordinates, &g) != nil {
		return nil, fmt.Errorf("%.60q are not the coordinates of a %s; each position needs two numbers", s.Coordinates, s.Type)
	}
	return g, nil
}
