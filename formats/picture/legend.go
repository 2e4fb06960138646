package picture

import (
	"gonum.org/v1/plot/vg"

	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/model"
)

func (s *sheet) scaleBar(p pen) {
	length := planmap.RoundDown(150 / s.scale)
	left := s.frame.Min.Add(vg.Point{X: 14, Y: 12})
	right, tick := left.Add(vg.Point{X: vg.Length(length * s.scale)}), vg.Point{Y: 6}
	bar := line(left.Add(tick), left)
	bar.Line(right)
	bar.Line(right.Add(tick))
	p.stroke(planmap.Ink, 1.2, bar)
	text := s.Length(length)
	if !s.InMetres() {
		text += " (units of x and y)"
	}
	p.text(planmap.Ink, face(11), right.X+6, right.Y-1, text)
}

func (s *sheet) north(p pen) {
	if s.North {
		at := vg.Point{X: s.frame.Max.X - 16, Y: s.frame.Min.Y + 17}
		p.fill(planmap.Muted, polygon(at, 8, 0, 1, 0.6, -1, 0, -0.5, -0.6, -1))
		p.text(planmap.Muted, face(11), at.X-17, at.Y-6, "N")
	}
}

// legend explains what is on the map: relays in one row, the rest in another.
func (s *sheet) legend(p pen) {
	f, top := face(12), s.frame.Min.Y
	next := vg.Point{X: margin, Y: top - 24}
	// entry writes the next label and returns the place for its symbol.
	entry := func(label string) vg.Point {
		symbol := next.Add(vg.Point{X: 9})
		next.X = p.text(planmap.Ink, f, next.X+24, next.Y-4, label) + 18
		return symbol
	}
	for _, role := range s.Roles() {
		p.relay(role, planmap.Paper, entry(planmap.RoleNames[role]), 6)
	}
	if len(s.Spots) < len(s.Relays) {
		at := entry("Several on one spot")
		p.stroke(planmap.Ink, 0.8, circle(at, 8), circle(at, 5))
	}
	if len(s.Relays) > 0 {
		next = vg.Point{X: margin, Y: top - 48}
	}
	if len(s.Bases) > 0 {
		p.base(entry("Base station"), 7)
	}
	if len(s.Sensors) > 0 {
		at := entry("Sensor and its link")
		p.stroke(planmap.LinkColour, 1, line(at, at.Add(vg.Point{X: 10})))
		p.fill(planmap.SensorColour, circle(at, 2.8))
	}
	if len(s.Links) > 0 {
		p.fill(planmap.LinkColour, polygon(entry(s.LinkLegend()), 1, -9, 0.4, 9, 2.6, 9, -2.6, -9, -0.4))
	}
	keys, _ := s.optionKeys()
	for _, k := range keys {
		next = vg.Point{X: k.x, Y: top - 50 - lineGap*vg.Length(k.row)}
		if k.symbol == nil {
			p.text(planmap.Ink, f, next.X, next.Y-4, k.label)
		} else {
			k.symbol(p, entry(k.label))
		}
	}
	s.loadScale(p)
}

// A key is an entry of the legend's further rows, which count from one. One without a symbol is a title.
type key struct {
	label  string
	symbol func(pen, vg.Point)
	x      vg.Length
	row    int
}

// optionKeys lays out what the scenario's options add to the legend.
func (s *sheet) optionKeys() (keys []key, rows int) {
	x, f := vg.Length(width), face(12)
	add := func(present bool, label string, symbol func(pen, vg.Point)) {
		if !present {
			return
		}
		w := f.Width(label)
		if symbol != nil {
			w += 24
		}
		if x+w > width-margin || symbol == nil {
			x, rows = margin, rows+1
		}
		keys, x = append(keys, key{label, symbol, x, rows}), x+w+18
	}
	for _, t := range s.Types {
		add(true, t.Legend(), func(p pen, at vg.Point) { p.typedRelay(model.First, planmap.Paper, t, at, 6) })
	}
	add(s.HasNoLimit(), planmap.NoLimitLegend, func(p pen, at vg.Point) { p.relay(model.First, planmap.Fills[planmap.NoLimit], at, 6) })
	add(len(s.Sites) > 0, planmap.SiteLegend, func(p pen, at vg.Point) { p.stroke(planmap.SiteColour, 1.1, cross(at, 4)) })
	add(s.Unserved() > 0, planmap.UnservedLegend, func(p pen, at vg.Point) { p.stroke(planmap.Ink, 1.4, saltire(at, 3.2)) })
	add(s.Plan.Scenario.Survive > 0, planmap.FallbackLegend, func(p pen, at vg.Point) {
		p.dash(1.2, line(at.Sub(vg.Point{X: 9}), at.Add(vg.Point{X: 9})))
	})
	add(len(s.KeepOut) > 0, planmap.KeepOutLegend, swatch(planmap.KeepOutColour, planmap.KeepOutEdge))
	add(len(s.Obstacles) > 0, planmap.ObstacleLegend, swatch(planmap.ObstacleColour, planmap.ObstacleEdge))
	add(len(s.Walls) > 0, planmap.WallLegend, swatch(planmap.WallColour, planmap.Ink))
	if s.relief != nil {
		add(true, s.relief.Legend(), func(p pen, at vg.Point) {
			swatch(planmap.LowGround, planmap.SiteColour)(p, at)
			p.fill(planmap.HighGround, box(at.X, at.Y-5.6, 7.6, 11.2).Path())
		})
	}
	if s.Scale != nil {
		add(true, s.Scale.Title+":", nil)
		for class, label := range s.Scale.Labels {
			add(true, label, stripe(planmap.MarginColours[class]))
		}
		add(s.HasUnrated, planmap.UnratedLegend, stripe(planmap.MarginColours[planmap.Unrated]))
	}
	return keys, rows
}

func swatch(fill, edge planmap.Colour) func(pen, vg.Point) {
	return func(p pen, at vg.Point) {
		shape := box(at.X-8, at.Y-6, 16, 12).Path()
		p.fill(fill, shape)
		p.stroke(edge, 0.8, shape)
	}
}

func stripe(colour planmap.Colour) func(pen, vg.Point) {
	return func(p pen, at vg.Point) { p.fill(colour, box(at.X-9, at.Y-2, 18, 4).Path()) }
}

func (s *sheet) loadScale(p pen) {
	title, edges := s.LoadScale()
	if edges == nil {
		return
	}
	const step, right = 40, width - margin - 8
	left, top, f := right-step*vg.Length(len(planmap.LoadColours)), s.frame.Min.Y, face(11)
	p.text(planmap.Ink, f, min(left, right-f.Width(title)), top-24, title)
	for i, colour := range planmap.LoadColours {
		shape := box(left+step*vg.Length(i), top-42, step, 10).Path()
		p.fill(colour, shape)
		p.stroke(planmap.Muted, 0.5, shape)
	}
	for i, edge := range edges {
		p.text(planmap.Muted, f, left+step*vg.Length(i)-f.Width(edge)/2, top-56, edge)
	}
}
