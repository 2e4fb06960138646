// Package picture draws a plan as a map with a legend, in SVG or PNG.
package picture

import (
	"html"
	"image"
	"io"
	"regexp"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/model"
)

// standIn cannot match a user's text, whose quotes are escaped.
var standIn = regexp.MustCompile(`xlink:href="data:[^"]*"`)

// WriteSVG draws p as an SVG picture that needs no other file.
func WriteSVG(w io.Writer, p *model.Plan) error {
	s, err := newSheet(p)
	if err != nil {
		return err
	}
	canvas := vgsvg.New(width, s.height)
	// The canvas would embed the relief as a PNG. It gets a stand-in, which gives way to a JPEG.
	s.draw(pen{canvas, func(at vg.Rectangle, _ *planmap.Relief) { canvas.DrawImage(at, image.NewGray(image.Rect(0, 0, 1, 1))) }})
	var drawn strings.Builder
	if _, err := canvas.WriteTo(&drawn); err != nil {
		return err
	}
	// Give screen readers a title, and viewers that lack the font one of the same widths.
	svg := strings.Replace(drawn.String(), "<g ", "<title>"+html.EscapeString(planmap.Headline(p))+"</title>\n<g ", 1)
	if s.relief != nil {
		svg = standIn.ReplaceAllLiteralString(svg, `preserveAspectRatio="none" xlink:href="`+s.relief.DataURL()+`"`)
	}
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
	s.draw(pen{canvas, func(at vg.Rectangle, r *planmap.Relief) { canvas.DrawImage(at, r.Image) }})
	_, err = vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}
