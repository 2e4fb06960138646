package chart

import (
	"image/color"
	"io"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/relayplan/relayplan/internal/atomicfile"
)

// Save writes p to stem.svg and stem.png, each atomically.
func Save(stem string, p *plot.Plot) error {
	return SaveGrid(stem, 7*vg.Inch, 4.5*vg.Inch, [][]*plot.Plot{{p}})
}

// SaveGrid is Save for one or more equally long rows of plots, in a picture of
// the given size. A nil plot leaves its place empty.
func SaveGrid(stem string, width, height vg.Length, rows [][]*plot.Plot) error {
	if err := atomicfile.Write(stem+".svg", func(w io.Writer) error { return WriteSVG(w, width, height, rows) }); err != nil {
		return err
	}
	return atomicfile.Write(stem+".png", func(w io.Writer) error { return WritePNG(w, width, height, rows) })
}

// Writer writes the picture of SaveGrid in one format.
type Writer func(w io.Writer, width, height vg.Length, rows [][]*plot.Plot) error

// WriteSVG is a Writer.
func WriteSVG(w io.Writer, width, height vg.Length, rows [][]*plot.Plot) error {
	return writeGrid(w, svgCanvas{vgsvg.New(width, height)}, rows)
}

// WritePNG is a Writer.
func WritePNG(w io.Writer, width, height vg.Length, rows [][]*plot.Plot) error {
	return writeGrid(w, vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(144))}, rows)
}

func writeGrid(w io.Writer, canvas vg.CanvasWriterTo, rows [][]*plot.Plot) error {
	drawGrid(draw.New(canvas), rows)
	_, err := canvas.WriteTo(w)
	return err
}

func drawGrid(c draw.Canvas, rows [][]*plot.Plot) {
	// An SVG is otherwise transparent between plots, which shows on a dark page.
	c.SetColor(color.White)
	c.Fill(c.Path())
	const pad = 8
	places := plot.Align(rows, draw.Tiles{
		Rows: len(rows), Cols: len(rows[0]),
		PadX: 2 * pad, PadY: 2 * pad, PadTop: pad, PadBottom: pad, PadLeft: pad, PadRight: pad,
	}, c)
	for i, row := range rows {
		for j, p := range row {
			if p != nil {
				p.Draw(places[i][j])
			}
		}
	}
}

// svgCanvas names fonts of the same widths for viewers that lack Liberation Sans.
type svgCanvas struct{ *vgsvg.Canvas }

func (c svgCanvas) WriteTo(w io.Writer) (int64, error) {
	var svg strings.Builder
	if _, err := c.Canvas.WriteTo(&svg); err != nil {
		return 0, err
	}
	const family = `style="font-family:Liberation Sans`
	n, err := io.WriteString(w, strings.ReplaceAll(svg.String(), family, family+",Arial,sans-serif"))
	return int64(n), err
}
