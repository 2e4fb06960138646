// Package chart gives the benchmarks' plots one look, and writes them to files.
package chart

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Style is how one series is drawn. Styles differ in marker as well as in
// colour, and the colours are those of Okabe and Ito, which readers with a
// colour-vision deficiency can tell apart.
type Style struct {
	Line   draw.LineStyle
	Marker draw.GlyphStyle
}

var methods = map[string]Style{
	"ntbf":        style(0xE6, 0x9F, 0x00, draw.SquareGlyph{}),
	"mrcf":        style(0x00, 0x72, 0xB2, draw.CrossGlyph{}),
	"ber":         style(0x00, 0x9E, 0x73, draw.PyramidGlyph{}),
	"auto":        style(0xD5, 0x5E, 0x00, draw.CircleGlyph{}),
	"search":      style(0x56, 0xB4, 0xE9, draw.TriangleGlyph{}),
	"exact":       style(0xCC, 0x79, 0xA7, draw.BoxGlyph{}),
	"shell_bound": style(0x00, 0x00, 0x00, draw.RingGlyph{}),
}

var spare = style(0x66, 0x66, 0x66, draw.PlusGlyph{})

func style(r, g, b uint8, shape draw.GlyphDrawer) Style {
	c := color.RGBA{R: r, G: g, B: b, A: 0xFF}
	return Style{
		Line:   draw.LineStyle{Color: c, Width: 1.3},
		Marker: draw.GlyphStyle{Color: c, Radius: 3.5, Shape: shape},
	}
}

// StyleOf gives the fixed style of a relayplan.Method or of "shell_bound".
// Other names share a spare style.
func StyleOf(method string) Style {
	if s, ok := methods[method]; ok {
		return s
	}
	return spare
}

// outsiders are the styles of methods that are not ours, in Paul Tol's muted colours.
var outsiders = []Style{
	style(0x33, 0x22, 0x88, draw.PlusGlyph{}), style(0x88, 0x22, 0x55, draw.BoxGlyph{}), style(0x99, 0x99, 0x33, draw.CrossGlyph{}),
	style(0x11, 0x77, 0x33, draw.SquareGlyph{}), style(0xAA, 0x44, 0x99, draw.TriangleGlyph{}), style(0x66, 0x66, 0x66, draw.CircleGlyph{}),
}

// StyleAmong is StyleOf, but gives each of the other names in a list a style of its own.
func StyleAmong(method string, all []string) Style {
	if s, ok := methods[method]; ok {
		return s
	}
	n := 0
	for _, name := range all {
		if name == method {
			break
		}
		if _, ours := methods[name]; !ours {
			n++
		}
	}
	s := outsiders[n%len(outsiders)]
	s.Marker.Shape = outsiders[(n+n/len(outsiders))%len(outsiders)].Marker.Shape
	return s
}

// Dashed returns s with the nth dash pattern, to tell apart variants of one
// method. Pattern 0 is solid, and the patterns repeat after four.
func (s Style) Dashed(n int) Style {
	patterns := [][]vg.Length{nil, {5, 3}, {1.5, 2}, {6, 2, 1.5, 2}}
	s.Line.Dashes = patterns[n%len(patterns)]
	return s
}

// Thumbnail draws the style's sample, so that a Style can be a legend entry.
func (s Style) Thumbnail(c *draw.Canvas) {
	centre := c.Center()
	if s.Line.Width > 0 {
		c.StrokeLine2(s.Line, c.Min.X, centre.Y, c.Max.X, centre.Y)
	}
	c.DrawGlyph(s.Marker, centre)
}

// New returns an empty plot with a light grid and its legend at the top right.
func New(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, xLabel, yLabel
	p.Title.TextStyle.Font, p.Title.Padding = Font(12), 6
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Label.Padding = Font(10), 4
		axis.Tick.Label.Font = Font(9)
	}
	p.Legend.TextStyle.Font, p.Legend.Top, p.Legend.Padding = Font(9), true, 2
	p.Legend.ThumbnailWidth = 26
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 0xE4}, color.Gray{Y: 0xE4}
	p.Add(grid)
	return p
}

// Font is the typeface of all plots, at a size in points.
func Font(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// AddSeries draws points joined by a line, and lists them in the legend unless
// label is empty. It fails if a coordinate is not finite.
func AddSeries(p *plot.Plot, label string, s Style, points plotter.XYer) error {
	line, markers, err := plotter.NewLinePoints(points)
	if err != nil {
		return err
	}
	line.LineStyle, markers.GlyphStyle = s.Line, s.Marker
	p.Add(line, markers)
	if label != "" {
		p.Legend.Add(label, s)
	}
	return nil
}
