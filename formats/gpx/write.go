package gpx

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/model"
)

// writtenSymbols are Garmin's names, by a relay's role or for the base.
var writtenSymbols = map[string]string{
	string(gis.Base):       "Residence",
	string(model.Existing): "Flag, Green",
	string(model.First):    "Flag, Red",
	string(model.Second):   "Flag, Blue",
}

// Write writes the bases and the relays of p, which must pass model.Check, as
// GPX 1.1 waypoints, and the edges of keep-out areas and obstacles as tracks. A planar plan is
// a *model.InputError.
func Write(w io.Writer, p *model.Plan) error {
	if err := gis.NeedGeographic(p.Scenario, "GPX"); err != nil {
		return err
	}
	m, err := gis.New(p)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%s<gpx version=\"1.1\" creator=\"relayplan\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n<metadata><name>%s</name></metadata>\n",
		xml.Header, gis.Title(p))
	for _, layer := range []gis.Layer{m.Base, m.Relays} {
		for f := range layer.Features {
			kind := layer.Look(f)
			fmt.Fprintf(out, "<wpt %s><name>%s</name><desc>%s</desc><sym>%s</sym><type>%s</type></wpt>\n",
				writtenPosition(f.At), gis.XML(f.ID),
				gis.XML(strings.Join(layer.Describe(f)[1:], ", ")), writtenSymbols[kind], kind)
		}
	}
	writeEdges(out, m.KeepOut)
	writeEdges(out, m.Obstacles)
	fmt.Fprintln(out, "</gpx>")
	return out.Flush()
}

func writeEdges(out io.Writer, areas gis.Layer) {
	for f := range areas.Features {
		fmt.Fprintf(out, "<trk><name>%s</name><type>%s</type>\n", f.ID, f.Kind)
		for _, ring := range slices.Concat(f.Area...) {
			fmt.Fprint(out, "<trkseg>")
			for _, corner := range ring {
				// An edge cut at the date line stays on its own side of it.
				corner.X = min(corner.X, 179.9999999)
				fmt.Fprintf(out, "<trkpt %s/>", writtenPosition(corner))
			}
			fmt.Fprintln(out, "</trkseg>")
		}
		fmt.Fprintln(out, "</trk>")
	}
}

// writtenPosition keeps a longitude under 180, as GPX requires.
func writtenPosition(p model.Point) string {
	if p.X == 180 {
		p.X = -180
	}
	return `lat="` + gis.Number(p.Y) + `" lon="` + gis.Number(p.X) + `"`
}
