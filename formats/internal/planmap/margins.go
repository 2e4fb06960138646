package planmap

import (
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/internal/planstats"
)

// MarginColours run from the weakest links to the strongest, and end with that of links without a
// figure. Red, amber and two blues stay apart under the common kinds of colour blindness.
var MarginColours = [...]Colour{0xcf2a1b, 0xefa22e, 0x62aed8, 0x2463ab, LinkColour}

// Unrated is the class of a link that has no figure on the map's scale.
const Unrated = len(MarginColours) - 1

// A MarginScale puts links in classes by one kind of figure.
type MarginScale struct {
	Title string
	// Labels name the classes but Unrated, weakest first.
	Labels [Unrated]string
	edges  [Unrated - 1]float64
	figure func(planstats.Margin) (float64, bool)
}

var marginScales = []MarginScale{
	{
		"Link margin, dB", [...]string{"under 3", "3–10", "10–20", "20 or more"}, [...]float64{3, 10, 20},
		func(m planstats.Margin) (float64, bool) { return m.Spare, m.InDecibels() },
	},
	{
		"Link margin, % of range", [...]string{"under 2", "2–10", "10–25", "25 or more"}, [...]float64{0.02, 0.1, 0.25},
		func(m planstats.Margin) (float64, bool) { return m.Spare, m.Unit == planstats.ShareOfRange },
	},
	{
		"Packets delivered, %", [...]string{"under 90", "90–95", "95–99", "99 or more"}, [...]float64{0.9, 0.95, 0.99},
		func(m planstats.Margin) (float64, bool) {
			if m.Reading.PDR == nil {
				return 0, false
			}
			return *m.Reading.PDR, true
		},
	},
}

// Class is the index of a link's colour in MarginColours. The scale may be nil.
func (s *MarginScale) Class(m planstats.Margin) int {
	if s == nil {
		return Unrated
	}
	figure, ok := s.figure(m)
	if !ok {
		return Unrated
	}
	class, _ := slices.BinarySearch(s.edges[:], figure+1e-9)
	return class
}

// rateLinks takes the scale on which most links have a figure.
func (m *Map) rateLinks() {
	most := 0
	for k := range marginScales {
		rated := 0
		for _, margins := range [][]planstats.Margin{m.Margins.Links, m.Margins.Assignments} {
			for _, margin := range margins {
				if marginScales[k].Class(margin) != Unrated {
					rated++
				}
			}
		}
		if rated > most {
			most = rated
			m.Scale = &marginScales[k]
		}
	}
	m.HasUnrated = most > 0 && most < len(m.Margins.Links)+len(m.Margins.Assignments)
}

// MarginText says what a link has to spare, rounded down. It is empty if nothing is known.
func MarginText(m planstats.Margin) string {
	switch {
	case m.Rated:
		return fmt.Sprintf("%.1f dB, measured", gis.Floor(m.Spare, 1))
	case m.InDecibels():
		return fmt.Sprintf("%.1f dB", gis.Floor(m.Spare, 1))
	case m.Unit == planstats.ShareOfRange:
		return Percent(m.Spare) + " of range"
	case m.Reading.PDR != nil:
		return Percent(*m.Reading.PDR) + " delivered"
	}
	return ""
}

// Percent gives a share, rounded down to a tenth of a percent.
func Percent(share float64) string { return fmt.Sprintf("%.1f%%", gis.Floor(100*share, 1)) }

// Weakest returns the index of the hop with the least to spare, or -1 if none has a figure.
func Weakest(margins []planstats.Margin) int {
	least := 0
	for k, m := range margins {
		if m.Weaker(margins[least]) {
			least = k
		}
	}
	if len(margins) == 0 || MarginText(margins[least]) == "" {
		return -1
	}
	return least
}

// WeakestLinks names the weakest relay link and the weakest sensor link, in a line that may be empty.
func (m *Map) WeakestLinks() string {
	var text string
	describe := func(kind, from, to string, margin planstats.Margin) {
		text += fmt.Sprintf("Weakest %s link: %s to %s, %s. ", kind, Shorten(Visible(from), 24), Shorten(Visible(to), 24), MarginText(margin))
	}
	if k := Weakest(m.Margins.Links); k >= 0 {
		describe("relay", m.Plan.Links[k].From, m.Plan.Links[k].To, m.Margins.Links[k])
	}
	if k := Weakest(m.Margins.Assignments); k >= 0 {
		describe("sensor", m.Plan.Assignments[k].Sensor, m.Plan.Assignments[k].Relay, m.Margins.Assignments[k])
	}
	return text
}
