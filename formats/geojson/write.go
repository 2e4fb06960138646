package geojson

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/model"
)

// writtenLocalCRS keeps a GIS from taking x and y for degrees. The member is
// from the GeoJSON of 2008, and GDAL still reads it.
const writtenLocalCRS = `"crs": {"type": "name", "properties": {"name": "LOCAL_CS[\"The scenario's x and y\",UNIT[\"unknown\",1]]"}},`

// Write writes p, which must pass model.Check, as one FeatureCollection. The
// property "kind" is base, relay, sensor or candidate_site for a point, link or
// assignment for a line, and keep_out or obstacle for a polygon. A planar plan keeps its x and
// y, and is marked as not on the globe.
func Write(w io.Writer, p *model.Plan) error {
	m, err := gis.New(p)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, `{"type": "FeatureCollection",`)
	if !p.Scenario.Geographic {
		fmt.Fprintln(out, writtenLocalCRS)
	}
	fmt.Fprintf(out, "\"description\": %q,\n\"features\": [", gis.Title(p))
	separator := "\n"
	for _, layer := range m.Layers() {
		for f := range layer.Features {
			fmt.Fprintf(out, `%s{"type": "Feature", "properties": {"kind": "%s"`, separator, layer.Kind)
			if err := writeProperties(out, layer.Fields, f.Values); err != nil {
				return err
			}
			fmt.Fprint(out, `}, "geometry": `)
			writeGeometry(out, f, p.Scenario.Geographic)
			fmt.Fprint(out, "}")
			separator = ",\n"
		}
	}
	fmt.Fprint(out, "\n]}\n")
	return out.Flush()
}

func writeProperties(out *bufio.Writer, fields []gis.Field, values []any) error {
	for i, v := range values {
		if v == nil {
			continue
		}
		text, err := json.Marshal(v)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, `, "%s": %s`, fields[i].Name, text)
	}
	return nil
}

func writeGeometry(out *bufio.Writer, f gis.Feature, geographic bool) {
	polygon := func(rings [][]model.Point) string { return writtenList(rings, writtenLine) }
	switch {
	case len(f.Area) == 1:
		fmt.Fprintf(out, `{"type": "Polygon", "coordinates": %s}`, polygon(f.Area[0]))
		return
	case f.Kind == gis.KeepOut || f.Kind == gis.Obstacle:
		fmt.Fprintf(out, `{"type": "MultiPolygon", "coordinates": %s}`, writtenList(f.Area, polygon))
		return
	case f.To == nil:
		fmt.Fprintf(out, `{"type": "Point", "coordinates": %s}`, writtenPoint(f.At))
		return
	}
	lines := [][]model.Point{{f.At, f.To.At}}
	if geographic {
		lines = gis.Path(f.At, f.To.At)
	}
	if len(lines) == 1 {
		fmt.Fprintf(out, `{"type": "LineString", "coordinates": %s}`, writtenLine(lines[0]))
	} else {
		fmt.Fprintf(out, `{"type": "MultiLineString", "coordinates": %s}`, writtenList(lines, writtenLine))
	}
}

func writtenPoint(p model.Point) string {
	return "[" + gis.Number(p.X) + ", " + gis.Number(p.Y) + "]"
}

func writtenLine(line []model.Point) string { return writtenList(line, writtenPoint) }

func writtenList[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return "[" + strings.Join(texts, ", ") + "]"
}
