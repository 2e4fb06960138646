// Package dot writes a plan's routing graph in the DOT language of Graphviz.
package dot

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/model"
)

// longest is the most characters kept of a text. Graphviz refuses long strings.
const longest = 200

// looks has the attributes for each role of a relay and each other kind of feature.
var looks = map[string]string{
	string(gis.Base):       `shape=doubleoctagon, fillcolor="#f4b6b6"`,
	string(model.First):    `shape=box, fillcolor="#fbd98a"`,
	string(model.Second):   `shape=box, fillcolor="#a6e3cf"`,
	string(model.Existing): `shape=box, fillcolor="#dddddd"`,
	string(gis.Sensor):     `fontsize=9, height=0.2, fillcolor="#d5ecfa"`,
	gis.Unserved:           `fontsize=9, height=0.2, style=dashed, fontcolor="#666666"`,
	string(gis.Link):       `penwidth=2`,
	string(gis.Assignment): `color="#888888", arrowsize=0.5`,
}

// Write writes p, which must pass model.Check, as a directed graph from the
// sensors to the bases. A node is named by its kind and id, as in "relay r1",
// because a sensor may share its id with a relay or the base.
func Write(w io.Writer, p *model.Plan) error {
	m, err := gis.New(p)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "digraph plan {\n  graph [rankdir=LR, nodesep=0.1, labelloc=t, fontname=Helvetica, label=%s];\n", label(gis.Title(p)))
	fmt.Fprint(out, "  node [style=filled, fontname=Helvetica];\n  edge [fontname=Helvetica];\n")
	for _, layer := range []gis.Layer{m.Base, m.Relays, m.Sensors, m.Links, m.Assignments} {
		for f := range layer.Features {
			fmt.Fprint(out, "  ", name(f.Device))
			switch {
			case f.Hardware != "":
				fmt.Fprintf(out, " [label=%s, ", label(f.ID+"\n"+f.Hardware))
			case f.To == nil:
				fmt.Fprintf(out, " [label=%s, ", label(f.ID))
			default:
				fmt.Fprintf(out, " -> %s [", name(*f.To))
			}
			fmt.Fprint(out, looks[layer.Look(f)])
			writeProperties(out, layer, f)
			fmt.Fprintln(out, "];")
		}
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

// writeProperties adds attributes for programs that read the graph. Those that
// the names and edges already give are left out.
func writeProperties(out io.Writer, layer gis.Layer, f gis.Feature) {
	for i, v := range f.Values {
		field := layer.Fields[i].Name
		if v == nil || field == "id" || field == "from" || field == "to" || field == "sends_to" {
			continue
		}
		fmt.Fprintf(out, ", %s=%s", field, label(gis.String(v)))
		if field == "flow" && layer.Kind == gis.Link {
			fmt.Fprintf(out, `, label="%.6g"`, v)
		}
	}
}

// name differs for any two devices.
func name(d gis.Device) string {
	switch {
	case d.Kind == gis.Base && d.ID == model.BaseID:
		return model.BaseID
	case len(d.ID) > longest:
		return fmt.Sprintf(`"%s#%d"`, d.Kind, d.Index+1)
	}
	// Graphviz copies names into SVG, where it leaves what looks like an entity alone.
	return strings.ReplaceAll(strconv.Quote(string(d.Kind)+" "+d.ID), "&", "&amp;")
}

// label quotes text so that Graphviz shows it as it is, without expanding
// escapes such as \N or entities.
func label(text string) string {
	var out strings.Builder
	for i, r := range []rune(text) {
		switch {
		case i == longest:
			return `"` + out.String() + `…"`
		case r == '"' || r == '\\':
			out.WriteString(`\` + string(r))
		case r == '&':
			out.WriteString("&amp;")
		case r == '\n':
			out.WriteString(`\n`)
		case strconv.IsGraphic(r):
			out.WriteRune(r)
		default:
			out.WriteRune('\uFFFD')
		}
	}
	return `"` + out.String() + `"`
}
