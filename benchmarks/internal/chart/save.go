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
	for _, file := range []struct {
		extension string
		canvas    vg.CanvasWriterTo
	}{
		{".svg", svgCanvas{vgsvg.New(width, height)}},
		{".png", vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(144))}},
	} {
		drawGrid(draw.New(file.canvas), rows)
		err := atomicfile.Write(stem+file.extension, func(w io.Writer) error {
			_, err := file.canvas.WriteTo(w)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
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
