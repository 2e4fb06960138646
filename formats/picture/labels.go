package picture

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/relayplan/relayplan/formats/internal/planmap"
)

const (
	// mostLabels is the most spots that are named; more would bury the map.
	mostLabels = 120
	longestID  = 24
)

// labels names each relay, and each base of several, on the side where the name hides least. A name
// that would cover a relay, a base or another name is left out.
func (s *sheet) labels(p pen) {
	spots := s.Spots
	if len(spots) > mostLabels {
		spots = nil
	}
	var taken, clutter []vg.Rectangle
	for _, base := range s.Bases {
		taken = append(taken, around(s.at(base.At), 10))
	}
	for _, spot := range spots {
		taken = append(taken, around(s.at(s.Relays[spot[0]].At), s.relaySize))
	}
	if spots != nil {
		clutter = s.clutter()
	}
	put := func(name string, f font.Face, at vg.Point, gap vg.Length) {
		var best vg.Rectangle
		fewest := len(clutter) + 1
		for _, side := range sides(at, gap, f.Width(name), 10) {
			if side.Min.X < s.frame.Min.X || side.Max.X > s.frame.Max.X || overlaps(side, taken) > 0 {
				continue
			}
			if n := overlaps(side, clutter); n < fewest {
				best, fewest = side, n
			}
		}
		if fewest <= len(clutter) {
			taken = append(taken, best)
			p.wash(planmap.Ground, true, box(best.Min.X-1, best.Min.Y-1, best.Size().X+2, 12).Path())
			p.text(planmap.Ink, f, best.Min.X, best.Min.Y+1.5, name)
		}
	}
	for b := 0; b < len(s.Bases) && len(s.Bases) > 1 && len(s.Bases) <= mostLabels; b++ {
		put(planmap.Shorten(planmap.Visible(s.Bases[b].ID), longestID), boldFace(10.5), s.at(s.Bases[b].At), 12)
	}
	for _, spot := range slices.Backward(spots) {
		name, gap := s.spotLabel(spot)
		put(name, face(10.5), s.at(s.Relays[spot[0]].At), gap)
	}
}

// spotLabel gives the name of a spot, and how far from its middle that stands.
func (s *sheet) spotLabel(spot []int) (name string, gap vg.Length) {
	name = planmap.Shorten(planmap.Visible(s.Relays[spot[0]].ID), longestID)
	gap = s.relaySize + 3
	if k := s.Relays[spot[0]].TypeIndex; k != planmap.NoType {
		name += s.Types[k].Tag()
		gap += 2
	}
	if len(spot) > 1 {
		name += fmt.Sprintf(" +%d", len(spot)-1)
		gap = 1.5*s.relaySize + 3
	}
	return name, gap
}

// clutter marks the sensors, and the links near their ends.
func (s *sheet) clutter() (marks []vg.Rectangle) {
	for _, sensor := range s.Sensors {
		marks = append(marks, around(s.at(sensor.At), s.sensorSize))
	}
	for _, l := range s.Links {
		from, to := s.at(s.Relays[l.From].At), s.at(s.At(l.To))
		const steps = 24
		for i := range steps {
			marks = append(marks, around(from.Add(to.Sub(from).Scale(vg.Length(i)/steps)), 2))
		}
	}
	return marks
}

// sides gives the places for a label of w by h beside at.
func sides(at vg.Point, gap, w, h vg.Length) []vg.Rectangle {
	return []vg.Rectangle{
		box(at.X+gap, at.Y-h/2, w, h), box(at.X-w/2, at.Y+gap, w, h),
		box(at.X-gap-w, at.Y-h/2, w, h), box(at.X-w/2, at.Y-gap-h, w, h),
	}
}

func around(at vg.Point, r vg.Length) vg.Rectangle { return box(at.X-r, at.Y-r, 2*r, 2*r) }

func overlaps(a vg.Rectangle, others []vg.Rectangle) (n int) {
	for _, b := range others {
		if a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y {
			n++
		}
	}
	return n
}
