// Package picture draws a plan as a map with a legend, in SVG or PNG.
package picture

import (
	"html"
	"io"
	"strings"

	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/model"
)

// WriteSVG draws p as an SVG picture that needs no other file.
func WriteSVG(w io.Writer, p *model.Plan) error {
	s, err := newSheet(p)
	if err != nil {
		return err
	}
	canvas := vgsvg.New(width, s.height)
	s.draw(pen{canvas})
	var drawn strings.Builder
	if _, err := canvas.WriteTo(&drawn); err != nil {
		return err
	}
	// Give screen readers a title, and viewers that lack the font one of the same widths.
	svg := strings.Replace(drawn.String(), "<g ", "<title>"+html.EscapeString(planmap.Headline(p))+"</title>\n<g ", 1)
	const family = `style="font-family:Liberation Sans`
	_, err = io.WriteString(w, strings.ReplaceAll(svg, family, family+",Arial,sans-serif"))
	return err
}

// WritePNG draws the same picture as WriteSVG, 1,800 pixels wide.
func WritePNG(w io.Writer, p *model.Plan) error {
	s, err := newSheet(p)
	if err != nil {
		return err
	}
	canvas := vgimg.NewWith(vgimg.UseWH(width, s.height), vgimg.UseDPI(144))
	s.draw(pen{canvas})
	_, err = vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}
