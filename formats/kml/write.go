package kml

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/model"
)

// writtenStyles has a style for each role of a relay and each other kind of
// feature. Colours are alpha, blue, green, red. Icons are the viewer's own, so
// the file fetches nothing.
var writtenStyles = []struct {
	id, colour  string
	size, label float64
}{
	{string(gis.Base), "ff2020d0", 1.4, 1},
	{string(model.First), "ff009fe6", 1, 0.8},
	{string(model.Second), "ff739e00", 1, 0.8},
	{string(model.Existing), "ff999999", 1, 0.8},
	{string(gis.Sensor), "ffe9b456", 0.5, 0},
	{string(gis.Link), "ff009fe6", 3, 0},
	{string(gis.Assignment), "b0e9b456", 1, 0},
	{string(gis.Site), "b0b0a090", 0.4, 0},
	{gis.Unserved, "ff303030", 0.6, 0.6},
}

// Write writes p, which must pass model.Check, with a folder each for the base,
// relays, sensors, links, assignments, keep-out areas, sites and obstacles. A planar plan is a
// *model.InputError.
func Write(w io.Writer, p *model.Plan) error {
	if err := gis.NeedGeographic(p.Scenario, "KML"); err != nil {
		return err
	}
	m, err := gis.New(p)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%s<kml xmlns=\"http://www.opengis.net/kml/2.2\">\n<Document>\n<name>%s</name>\n", xml.Header, gis.Title(p))
	for _, s := range writtenStyles {
		if s.id == string(gis.Site) && m.Sites.Len == 0 || s.id == gis.Unserved && len(p.Unserved) == 0 {
			continue
		}
		// The default balloon would show the name and the data as HTML.
		fmt.Fprintf(out, `<Style id="%s"><IconStyle><color>%[2]s</color><scale>%[3]g</scale></IconStyle><LabelStyle><scale>%[4]g</scale></LabelStyle>`+
			"<LineStyle><color>%[2]s</color><width>%[3]g</width></LineStyle><BalloonStyle><text>$[description]</text></BalloonStyle></Style>\n",
			s.id, s.colour, s.size, s.label)
	}
	writeAreaStyle(out, m.KeepOut, "5a50c0")
	writeAreaStyle(out, m.Obstacles, "4a7a4f")
	for _, layer := range m.Layers() {
		fmt.Fprintf(out, `<Schema name="%s" id="%[1]s-fields">`, layer.Name)
		for _, field := range layer.Fields {
			fmt.Fprintf(out, `<SimpleField type="%s" name="%s"/>`, field.Type, field.Name)
		}
		fmt.Fprintln(out, "</Schema>")
	}
	for _, layer := range m.Layers() {
		if layer.Len == 0 {
			continue
		}
		fmt.Fprintf(out, "<Folder><name>%s</name>\n", layer.Name)
		for f := range layer.Features {
			writePlacemark(out, layer, f)
		}
		fmt.Fprintln(out, "</Folder>")
	}
	fmt.Fprint(out, "</Document>\n</kml>\n")
	return out.Flush()
}

func writeAreaStyle(out io.Writer, areas gis.Layer, colour string) {
	if areas.Len > 0 {
		fmt.Fprintf(out, `<Style id="%s"><LineStyle><color>ff%s</color></LineStyle><PolyStyle><color>60%[2]s</color></PolyStyle>`+
			"<BalloonStyle><text>$[description]</text></BalloonStyle></Style>\n", areas.Kind, colour)
	}
}

func writePlacemark(out *bufio.Writer, layer gis.Layer, f gis.Feature) {
	name := f.ID
	if f.To != nil {
		name += " → " + f.To.ID
	}
	// A description is HTML in which $[...] is expanded, and then XML.
	lines := layer.Describe(f)
	for i, line := range lines {
		lines[i] = strings.ReplaceAll(html.EscapeString(line), "$", "&#36;")
	}
	fmt.Fprintf(out, `<Placemark><name>%s</name><description>%s</description><styleUrl>#%s</styleUrl><ExtendedData><SchemaData schemaUrl="#%s-fields">`,
		gis.XML(name), gis.XML(strings.Join(lines, "<br>")), layer.Look(f), layer.Name)
	for i, v := range f.Values {
		if v != nil {
			fmt.Fprintf(out, `<SimpleData name="%s">%s</SimpleData>`, layer.Fields[i].Name, gis.XML(gis.String(v)))
		}
	}
	fmt.Fprint(out, "</SchemaData></ExtendedData>")
	switch {
	case f.Kind == gis.KeepOut || f.Kind == gis.Obstacle:
		writeArea(out, f.Area)
	case f.To == nil:
		fmt.Fprintf(out, "<Point><coordinates>%s</coordinates></Point>", writtenCoordinates(f.At))
	default:
		writeLines(out, gis.Path(f.At, f.To.At))
	}
	fmt.Fprintln(out, "</Placemark>")
}

func writeLines(out *bufio.Writer, lines [][]model.Point) {
	if len(lines) > 1 {
		fmt.Fprint(out, "<MultiGeometry>")
		defer fmt.Fprint(out, "</MultiGeometry>")
	}
	for _, line := range lines {
		fmt.Fprintf(out, "<LineString><tessellate>1</tessellate><coordinates>%s</coordinates></LineString>", writtenCoordinates(line...))
	}
}

func writeArea(out *bufio.Writer, polygons [][][]model.Point) {
	if len(polygons) > 1 {
		fmt.Fprint(out, "<MultiGeometry>")
		defer fmt.Fprint(out, "</MultiGeometry>")
	}
	for _, rings := range polygons {
		fmt.Fprint(out, "<Polygon><tessellate>1</tessellate>")
		boundary := "outerBoundaryIs"
		for _, ring := range rings {
			fmt.Fprintf(out, "<%s><LinearRing><coordinates>%s</coordinates></LinearRing></%[1]s>", boundary, writtenCoordinates(ring...))
			boundary = "innerBoundaryIs"
		}
		fmt.Fprint(out, "</Polygon>")
	}
}

func writtenCoordinates(points ...model.Point) string {
	texts := make([]string, len(points))
	for i, p := range points {
		texts[i] = gis.Number(p.X) + "," + gis.Number(p.Y)
	}
	return strings.Join(texts, " ")
}
