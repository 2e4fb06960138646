package geojson

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"

	"github.com/relayplan/relayplan/formats/internal/shapes"
	"github.com/relayplan/relayplan/model"
)

// readShape is a geometry as the file has it.
type readShape struct {
	Type        string
	Coordinates json.RawMessage
	Geometries  []*readShape
}

func (s *readShape) geometry() (orb.Geometry, error) {
	if s == nil {
		return nil, nil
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

var readCode = regexp.MustCompile(`(?i)(?:EPSG|ESRI)(?:[:/]+[\d.]*)?[:/]+(\d+)$`)

// readCRS applies the crs member that GIS programs write, though RFC 7946 dropped it.
func readCRS(raw json.RawMessage, c *shapes.Collection) error {
	if len(raw) == 0 || string(raw) == "null" {
		return nil
	}
	c.Declared = true
	var crs struct {
		Properties struct {
			Name string
			Code json.Number
		}
	}
	name := readText(raw)
	if json.Unmarshal(raw, &crs) == nil {
		if name = crs.Properties.Name; crs.Properties.Code != "" {
			name = "EPSG:" + string(crs.Properties.Code)
		}
	}
	code := 0
	if m := readCode.FindStringSubmatch(name); m != nil {
		code, _ = strconv.Atoi(m[1])
	}
	warn := func(what string) { c.Warnings = append(c.Warnings, fmt.Sprintf("the crs is %.60q, so %s", name, what)) }
	switch {
	case name == "" || name[0] == '{':
		return &model.InputError{Place: "crs", Cause: "it names no coordinate system; export the file as WGS 84 (EPSG:4326), or remove the member"}
	case code == 4326, code == 4979, strings.Contains(strings.ToUpper(name), "CRS84"):
	case slices.Contains([]int{3857, 3785, 900913, 102100, 102113}, code):
		for i, f := range c.Features {
			c.Features[i].Geometry = project.Geometry(f.Geometry, project.Mercator.ToWGS84)
		}
		warn("positions were converted to degrees, as Web Mercator stretches lengths; give --base as LAT,LON")
	case code == 3395:
		return &model.InputError{Place: "crs", Cause: "World Mercator stretches lengths; export the file as WGS 84 (EPSG:4326)"}
	case readFitDegrees(c.Features) && (code/1000 == 4 || slices.Contains([]int{6318, 6668, 6706, 7844}, code) || strings.HasSuffix(name, "CRS83")):
		warn("its degrees were taken for WGS 84, with no shift of datum")
	default:
		c.Planar = true
		warn("positions were read as x and y; give --base and the ranges in its unit")
	}
	return nil
}

// readFitDegrees tells geographic systems from the projected ones that have codes among them.
func readFitDegrees(features []shapes.Feature) bool {
	world := orb.Bound{Min: orb.Point{-180, -180}, Max: orb.Point{180, 180}}
	return slices.ContainsFunc(features, func(f shapes.Feature) bool {
		return f.Geometry != nil && f.Geometry.Bound().Max != orb.Point{} && world.Contains(f.Geometry.Bound().Max)
	})
}
