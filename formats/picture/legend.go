package picture

import (
	"math"

	"gonum.org/v1/plot/vg"

	"github.com/relayplan/relayplan/formats/internal/planmap"
)

func (s *sheet) scaleBar(p pen) {
	length := roundDown(150 / s.scale)
	left := s.frame.Min.Add(vg.Point{X: 14, Y: 12})
	right, tick := left.Add(vg.Point{X: vg.Length(length * s.scale)}), vg.Point{Y: 6}
	bar := line(left.Add(tick), left)
	bar.Line(right)
	bar.Line(right.Add(tick))
	p.stroke(planmap.Ink, 1.2, bar)
	text := s.Length(length)
	if !s.Plan.Scenario.Geographic {
		text += " (units of x and y)"
	}
	p.text(planmap.Ink, face(11), right.X+6, right.Y-1, text)
}

// roundDown gives the largest of 1, 2 or 5 times a power of ten that is at most v.
func roundDown(v float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(v)))
	for _, step := range []float64{5, 2} {
		if step*power <= v {
			return step * power
		}
	}
	return power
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
	f := face(12)
	next := vg.Point{X: margin, Y: footer - 24}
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
		next = vg.Point{X: margin, Y: footer - 48}
	}
	if s.Base != nil {
		p.base(entry("Base station"), 7)
	}
	if len(s.Sensors) > 0 {
		at := entry("Sensor and its link")
		p.stroke(planmap.UplinkColour, 1, line(at, at.Add(vg.Point{X: 10})))
		p.fill(planmap.SensorColour, circle(at, 2.8))
	}
	if len(s.Links) > 0 {
		p.fill(planmap.LinkColour, polygon(entry(s.LinkLegend()), 1, -9, 0.4, 9, 2.6, 9, -2.6, -9, -0.4))
	}
	s.loadScale(p)
}

func (s *sheet) loadScale(p pen) {
	title, edges := s.LoadScale()
	if edges == nil {
		return
	}
	const step, right = 40, width - margin - 8
	left, f := right-step*vg.Length(len(planmap.LoadColours)), face(11)
	p.text(planmap.Ink, f, min(left, right-f.Width(title)), footer-24, title)
	for i, colour := range planmap.LoadColours {
		swatch := box(left+step*vg.Length(i), footer-42, step, 10).Path()
		p.fill(colour, swatch)
		p.stroke(planmap.Muted, 0.5, swatch)
	}
	for i, edge := range edges {
		p.text(planmap.Muted, f, left+step*vg.Length(i)-f.Width(edge)/2, footer-56, edge)
	}
}
