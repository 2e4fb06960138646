package paper

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/relayplan/relayplan/benchmarks/internal/chart"
	"github.com/relayplan/relayplan/model"
)

// The part of the plane that a placement shows: the grid and its base.
const (
	viewCentreX = 1.6
	viewWidth   = 4.2
	viewHeight  = 3.4
)

var (
	baseMarker  = draw.GlyphStyle{Color: color.Black, Radius: 6, Shape: draw.SquareGlyph{}}
	givenMarker = draw.GlyphStyle{Color: color.Gray{Y: 0x55}, Radius: 2.5, Shape: draw.CircleGlyph{}}
	linkLine    = draw.LineStyle{Color: color.Gray{Y: 0xA0}, Width: 2.4}
	shellLine   = draw.LineStyle{Color: color.Gray{Y: 0xC8}, Width: 0.6, Dashes: []vg.Length{2, 2}}
)

// drawPlacements draws every plan of the table, in the table's own layout.
func drawPlacements(stem string, rows []gridRow) error {
	var plots [][]*plot.Plot
	for _, r := range rows {
		var line []*plot.Plot
		for _, plan := range r.plans {
			p := blank(fmt.Sprintf("r = %g, load %s: %s adds %d", r.relayRange, r.loadName(), label(plan.Method), plan.Added))
			p.Add(placement{plan})
			line = append(line, p)
		}
		plots = append(plots, line)
	}
	addKey(plots[0][0], rows[0].plans[0].Method)
	const width, height = 2.9 * vg.Inch, 2.4 * vg.Inch
	return chart.SaveGrid(stem, vg.Length(len(plots[0]))*width, vg.Length(len(plots))*height, plots)
}

// addKey puts a legend between the middle rows of the grid.
func addKey(p *plot.Plot, method string) {
	p.Legend.Add("base", chart.Style{Marker: baseMarker})
	p.Legend.Add("given relay", chart.Style{Marker: givenMarker})
	p.Legend.Add("added relay", chart.Style{Marker: addedMarker(method)})
	p.Legend.XOffs, p.Legend.YOffs, p.Legend.Padding = -28, 56, 2
}

func addedMarker(method string) draw.GlyphStyle {
	return draw.GlyphStyle{Color: chart.StyleOf(method).Marker.Color, Radius: 4, Shape: draw.PyramidGlyph{}}
}

// blank is a plot with a title and nothing else.
func blank(title string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.Title.TextStyle.Font, p.Legend.TextStyle.Font = title, chart.Font(10.5), chart.Font(9)
	p.HideAxes()
	return p
}

// placement draws a plan of the grid, to the same scale on both axes.
type placement struct{ *model.Plan }

func (pl placement) Plot(c draw.Canvas, p *plot.Plot) {
	scale := min(c.Size().X/viewWidth, c.Size().Y/viewHeight)
	project := func(at model.Point) vg.Point {
		return c.Center().Add(vg.Point{X: vg.Length(at.X - viewCentreX), Y: vg.Length(at.Y)}.Scale(scale))
	}
	pl.drawShells(c, project)
	pl.drawLinks(c, project)
	c.DrawGlyph(baseMarker, project(*pl.Scenario.Base))
	for _, relay := range pl.Relays {
		if relay.Role == model.Existing {
			c.DrawGlyph(givenMarker, project(relay.At))
		} else {
			c.DrawGlyph(addedMarker(pl.Method), project(relay.At))
		}
	}
	if n := pl.addedAtBase(); n > 1 {
		style := p.Legend.TextStyle
		style.XAlign, style.YAlign = draw.XRight, draw.YCenter
		c.FillText(style, project(*pl.Scenario.Base).Sub(vg.Point{X: 8}), fmt.Sprintf("+%d", n))
	}
}

// drawShells marks whole hops from the base, which is at the origin.
func (pl placement) drawShells(c draw.Canvas, project func(model.Point) vg.Point) {
	const steps = 40
	for radius := pl.Scenario.Relay.Range; radius < viewWidth; radius += pl.Scenario.Relay.Range {
		arc := make([]vg.Point, steps+1)
		for i := range arc {
			sin, cos := math.Sincos(math.Pi * (float64(i)/steps - 0.5))
			arc[i] = project(model.Point{X: radius * cos, Y: radius * sin})
		}
		c.StrokeLines(shellLine, c.ClipLinesXY(arc)...)
	}
}

// drawLinks makes a link's width follow its flow.
func (pl placement) drawLinks(c draw.Canvas, project func(model.Point) vg.Point) {
	at := map[string]vg.Point{model.BaseID: project(*pl.Scenario.Base)}
	for _, relay := range pl.Relays {
		at[relay.ID] = project(relay.At)
	}
	for _, link := range pl.Links {
		line := linkLine
		line.Width *= vg.Length(link.Flow / pl.Scenario.Relay.Capacity)
		c.StrokeLines(line, []vg.Point{at[link.From], at[link.To]})
	}
}

// addedAtBase counts the added relays so near the base that their markers overlap.
func (pl placement) addedAtBase() int {
	const crowded = 0.25
	n := 0
	for _, relay := range pl.Relays {
		if relay.Role != model.Existing && math.Hypot(relay.At.X, relay.At.Y) < crowded {
			n++
		}
	}
	return n
}
