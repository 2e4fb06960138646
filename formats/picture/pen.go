package picture

import (
	"image/color"
	"math"
	"slices"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/font/liberation"
	"gonum.org/v1/plot/vg"

	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/model"
)

var fonts = font.NewCache(liberation.Collection())

func face(size vg.Length) font.Face {
	return fonts.Lookup(font.Font{Typeface: "Liberation", Variant: "Sans"}, size)
}

func boldFace(size vg.Length) font.Face {
	return fonts.Lookup(font.Font{Typeface: "Liberation", Variant: "Sans", Weight: xfont.WeightBold}, size)
}

// A pen draws the shapes of a map. As in vg, y runs upward.
type pen struct {
	vg.Canvas
	// relief puts a picture of the ground in a rectangle.
	relief func(vg.Rectangle, *planmap.Relief)
}

// batch is how many shapes share a path. That keeps an SVG small, and longer
// paths slow the rasteriser down.
const batch = 64

func (p pen) fill(colour planmap.Colour, shapes ...vg.Path) {
	p.SetColor(colour)
	for some := range slices.Chunk(shapes, batch) {
		p.Fill(slices.Concat(some...))
	}
}

// wash fills a shape, and if sheer lets the relief show through.
func (p pen) wash(colour planmap.Colour, sheer bool, shape vg.Path) {
	tint := color.NRGBAModel.Convert(colour).(color.NRGBA)
	if sheer {
		tint.A = 0xa0
	}
	p.SetColor(tint)
	p.Fill(shape)
}

func (p pen) stroke(colour planmap.Colour, width vg.Length, shapes ...vg.Path) {
	p.SetColor(colour)
	p.SetLineWidth(width)
	for some := range slices.Chunk(shapes, batch) {
		p.Stroke(slices.Concat(some...))
	}
}

// dash strokes the ways to fallbacks.
func (p pen) dash(width vg.Length, lines ...vg.Path) {
	p.SetLineDash([]vg.Length{4, 3}, 0)
	p.stroke(planmap.Muted, width, lines...)
	p.SetLineDash(nil, 0)
}

// text writes s from (x, y) and returns where it ends.
func (p pen) text(colour planmap.Colour, f font.Face, x, y vg.Length, s string) vg.Length {
	p.SetColor(colour)
	p.FillString(f, vg.Point{X: x, Y: y}, s)
	return x + f.Width(s)
}

func marker(role model.Role, at vg.Point, r vg.Length) vg.Path {
	switch role {
	case model.Second:
		return polygon(at, 1.2*r, 0, 1, 1, 0, 0, -1, -1, 0)
	case model.Existing:
		return polygon(at, 0.9*r, 1, 1, 1, -1, -1, -1, -1, 1)
	default:
		return circle(at, r)
	}
}

// typedRelay has a rim in the colour of its type.
func (p pen) typedRelay(role model.Role, colour planmap.Colour, t planmap.Type, at vg.Point, r vg.Length) {
	p.fill(planmap.TypeColours[t.Rim], marker(role, at, 1.25*r))
	p.fill(planmap.Paper, marker(role, at, 0.9*r))
	p.fill(colour, marker(role, at, 0.78*r))
}

func (p pen) relay(role model.Role, colour planmap.Colour, at vg.Point, r vg.Length) {
	shape := marker(role, at, r)
	p.fill(colour, shape)
	p.stroke(planmap.Ink, min(r/5, 1), shape)
}

func (p pen) base(at vg.Point, r vg.Length) {
	shape := polygon(at, r, 0, 1.1, 1, -0.7, -1, -0.7)
	p.stroke(planmap.Paper, r/3, shape)
	p.fill(planmap.Ink, shape)
}

func line(from, to vg.Point) vg.Path {
	return vg.Path{{Type: vg.MoveComp, Pos: from}, {Type: vg.LineComp, Pos: to}}
}

func circle(at vg.Point, r vg.Length) (path vg.Path) {
	path.Move(vg.Point{X: at.X + r, Y: at.Y})
	path.Arc(at, r, 0, 2*math.Pi)
	path.Close()
	return path
}

// polygon joins corners given as x, y, x, y, … in units of size from at.
func polygon(at vg.Point, size vg.Length, corners ...vg.Length) (path vg.Path) {
	for corner := range slices.Chunk(corners, 2) {
		path.Line(vg.Point{X: at.X + size*corner[0], Y: at.Y + size*corner[1]})
	}
	path[0].Type = vg.MoveComp
	path.Close()
	return path
}

func box(x, y, w, h vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: vg.Point{X: x, Y: y}, Max: vg.Point{X: x + w, Y: y + h}}
}
