package gpx

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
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

// Write writes the base and the relays of p, which must pass model.Check, as
// GPX 1.1 waypoints. A planar plan is a *model.InputError.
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
			// GPX allows -180, but not 180.
			if f.At.X == 180 {
				f.At.X = -180
			}
			kind := cmp.Or(string(f.Role), string(f.Kind))
			fmt.Fprintf(out, "<wpt lat=\"%s\" lon=\"%s\"><name>%s</name><desc>%s</desc><sym>%s</sym><type>%s</type></wpt>\n",
				gis.Number(f.At.Y), gis.Number(f.At.X), gis.XML(f.ID),
				gis.XML(strings.Join(layer.Describe(f)[1:], ", ")), writtenSymbols[kind], kind)
		}
	}
	fmt.Fprintln(out, "</gpx>")
	return out.Flush()
}
