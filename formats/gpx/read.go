package gpx

import (
	"math"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/formats/internal/shapes"
	"github.com/relayplan/relayplan/formats/internal/xmltree"
	"github.com/relayplan/relayplan/formats/table"
)

// Read builds a scenario from the waypoints in UTF-8 text, and warns of routes
// and tracks. A waypoint's elements, extensions included, are its columns.
// Errors are *model.InputError.
func Read(text string, opt table.Options) (*table.Result, error) {
	var c shapes.Collection
	err := xmltree.Walk(strings.NewReader(text), func(n *xmltree.Node) (err error) {
		f := shapes.Feature{Line: n.Line, Geometry: orb.LineString{}}
		if n.Is("wpt") {
			f.Geometry, err = readPoint(n)
			readProperties(n, &f)
		}
		c.Features = append(c.Features, f)
		return err
	}, "wpt", "rte", "trk")
	if err != nil {
		return nil, err
	}
	return c.Scenario(opt)
}

func readPoint(n *xmltree.Node) (p orb.Point, err error) {
	for i, name := range []string{"lon", "lat"} {
		p[i], err = strconv.ParseFloat(n.Attr(name), 64)
		if err != nil || math.IsNaN(p[i]) || math.IsInf(p[i], 0) {
			return p, n.Errorf("the waypoint's %s is %.40q, not a number of degrees", name, n.Attr(name))
		}
	}
	return p, nil
}

func readProperties(n *xmltree.Node, f *shapes.Feature) {
	for _, child := range n.Children {
		if !child.Is("link") { // whose type is that of a web page
			f.Set(child.Name, child.Text())
			readProperties(child, f)
		}
	}
}
