// Package kmldoc reads the placemarks of KML and KMZ.
package kmldoc

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/formats/internal/shapes"
	"github.com/relayplan/relayplan/formats/internal/xmltree"
)

// Read reads every placemark, whatever its shape, and follows no link. Errors
// are *model.InputError.
func Read(text string) (*shapes.Collection, error) {
	return read(text, func(string) bool { return false })
}

// read offers the address of each network link to follow, and warns if any is declined.
func read(text string, follow func(href string) bool) (*shapes.Collection, error) {
	c := &shapes.Collection{}
	err := xmltree.Walk(strings.NewReader(text), func(n *xmltree.Node) (err error) {
		if n.Is("NetworkLink") {
			// Url is the name of Link in KML 2.0.
			followed := follow(cmp.Or(n.Child("Link").Child("href").Text(), n.Child("Url").Child("href").Text()))
			if !followed && c.Warnings == nil {
				c.Warnings = []string{fmt.Sprintf("line %d: links to other documents are not followed, unless these are in the same KMZ archive; export the placemarks themselves", n.Line)}
			}
			return nil
		}
		f := shapes.Feature{Line: n.Line}
		f.Set("name", n.Child("name").Text())
		f.Set("description", n.Child("description").Text())
		readData(n.Child("ExtendedData"), &f)
		// Write marks the base and sites by their style and schema alone.
		if style := n.Child("styleUrl").Text(); (style == "#base" || style == "#candidate_site") &&
			strings.HasSuffix(n.Child("ExtendedData").Child("SchemaData").Attr("schemaUrl"), "-fields") {
			f.Set("role", style[1:])
		}
		f.Geometry, err = readShapes(n)
		c.Features = append(c.Features, f)
		return err
	}, "Placemark", "NetworkLink", "GroundOverlay", "PhotoOverlay")
	return c, err
}

func readData(n *xmltree.Node, f *shapes.Feature) {
	for _, child := range n.Children {
		switch {
		case child.Is("Data"):
			f.Set(child.Attr("name"), child.Child("value").Text())
		case child.Is("SimpleData"):
			f.Set(child.Attr("name"), child.Text())
		default:
			f.Set(child.Name, child.Text())
			readData(child, f)
		}
	}
}

// readShapes reads the geometries directly inside n.
func readShapes(n *xmltree.Node) (orb.Geometry, error) {
	var members orb.Collection
	for _, child := range n.Children {
		var g orb.Geometry
		var err error
		switch {
		case child.Is("Point"):
			g, err = readPoint(child)
		case child.Is("LineString", "Track", "MultiTrack"):
			g, err = readCoordinates[orb.LineString](child)
		case child.Is("LinearRing"):
			var ring orb.Ring
			ring, err = readCoordinates[orb.Ring](child)
			g = orb.Polygon{ring}
		case child.Is("Polygon"):
			g, err = readPolygon(child)
		case child.Is("MultiGeometry"):
			g, err = readShapes(child)
		default:
			continue
		}
		if err != nil {
			return nil, err
		}
		members = append(members, g)
	}
	if len(members) == 1 {
		return members[0], nil
	}
	return members, nil
}

func readPoint(n *xmltree.Node) (orb.Geometry, error) {
	points, err := readCoordinates[orb.MultiPoint](n)
	if err != nil {
		return nil, err
	}
	if len(points) != 1 {
		return nil, n.Errorf("a point needs one position, but this has %d", len(points))
	}
	return points[0], nil
}

func readPolygon(n *xmltree.Node) (orb.Polygon, error) {
	rings := []*xmltree.Node{n.Child("outerBoundaryIs").Child("LinearRing")}
	for _, child := range n.Children {
		if child.Is("innerBoundaryIs") {
			rings = append(rings, child.Children...)
		}
	}
	polygon := make(orb.Polygon, len(rings))
	for i, ring := range rings {
		var err error
		polygon[i], err = readCoordinates[orb.Ring](ring)
		if err != nil {
			return nil, err
		}
	}
	return polygon, nil
}

var readSpacedComma = regexp.MustCompile(`\s*,\s*`)

func readCoordinates[T ~[]orb.Point](shape *xmltree.Node) (points T, err error) {
	n := shape.Child("coordinates")
	for tuple := range strings.FieldsSeq(readSpacedComma.ReplaceAllString(n.Text(), ",")) {
		parts := strings.Split(strings.TrimSuffix(tuple, ","), ",")
		var p orb.Point
		for i := range p {
			ok := len(parts) == 2 || len(parts) == 3
			if ok {
				p[i], err = strconv.ParseFloat(parts[i], 64)
			}
			if !ok || err != nil || math.IsNaN(p[i]) || math.IsInf(p[i], 0) {
				return nil, n.Errorf("%.60q is not longitude,latitude or longitude,latitude,height, with decimal points", tuple)
			}
		}
		points = append(points, p)
	}
	return points, nil
}
