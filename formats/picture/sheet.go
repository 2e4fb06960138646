package picture

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/model"
)

// The parts of the sheet, in points.
const (
	width     = 900
	margin    = 24
	header    = 76
	footer    = 76
	lineGap   = 22 // for each further line of the heading or the legend
	padding   = 36 // between the map's frame and its devices
	scaleRoom = 16 // more of it below, for the scale bar
)

// A sheet is the layout of one picture: the heading, the map and the legend.
type sheet struct {
	*planmap.Map
	height vg.Length
	frame  vg.Rectangle
	origin vg.Point
	scale  float64 // points to a unit of length
	// The radii of the markers, which shrink as the map fills.
	relaySize, sensorSize vg.Length
	// relief is nil without terrain.
	relief *planmap.Relief
}

func newSheet(p *model.Plan) (*sheet, error) {
	m, err := planmap.New(p)
	if err != nil {
		return nil, err
	}
	const across, lowest, highest = width - 2*margin - 2*padding, 180, 640
	s := &sheet{Map: m, scale: min(across/m.Width, highest/m.Height)}
	tall := math.Ceil(max(m.Height*s.scale, lowest)) + 2*padding + scaleRoom
	s.relief = s.reliefOf(width-2*margin, tall)
	_, rows := s.optionKeys()
	s.frame = box(margin, footer+lineGap*vg.Length(rows+len(s.notes())), width-2*margin, vg.Length(tall))
	s.height = s.frame.Max.Y + header + lineGap*vg.Length(len(s.subheadings())-1)
	s.origin = vg.Point{X: width / 2, Y: (s.frame.Min.Y + scaleRoom + s.frame.Max.Y) / 2}
	s.relaySize = min(max(vg.Length(s.scale*m.Spacing/3.5), 2), 7, max(s.room(len(m.Spots))/5, 0.8))
	s.sensorSize = min(max(s.room(len(m.Sensors))/10, 0.5), 2.8, s.relaySize/2)
	return s, nil
}

// room is the width that each of n evenly spread devices would have.
func (s *sheet) room(n int) vg.Length {
	return vg.Length(s.scale * math.Sqrt(s.Width*s.Height/float64(n+1)))
}

func (s *sheet) at(p geom.Point) vg.Point {
	return s.origin.Add(vg.Point{X: vg.Length(p.X * s.scale), Y: vg.Length(p.Y * s.scale)})
}

func nonEmpty(lines ...string) []string {
	return slices.DeleteFunc(lines, func(line string) bool { return line == "" })
}

// subheadings are the lines under the heading.
func (s *sheet) subheadings() []string {
	return nonEmpty(planmap.Verdict(s.Plan), planmap.Candidates(s.Plan), planmap.Lifetime(s.Plan))
}

// notes are the lines under the legend.
func (s *sheet) notes() []string {
	return nonEmpty(strings.TrimSpace(s.WeakestLinks()), planmap.Caveat(s.Plan.Scenario))
}

// fitted is the face of a size, or a smaller one in which text fits across the sheet.
func fitted(size vg.Length, text string) font.Face {
	f := face(size)
	return face(min(size, size*(width-2*margin)/f.Width(text)))
}

func (s *sheet) draw(p pen) {
	p.fill(planmap.Paper, box(0, 0, width, s.height).Path())
	p.text(planmap.Ink, boldFace(21), margin, s.height-38, planmap.Headline(s.Plan))
	for k, text := range s.subheadings() {
		p.text(planmap.Muted, fitted(13, text), margin, s.height-60-(lineGap-2)*vg.Length(k), text)
	}
	notes := s.notes()
	for k, text := range notes {
		p.text(planmap.Muted, fitted(12, text), margin, 20+(lineGap-4)*vg.Length(len(notes)-1-k), text)
	}
	p.fill(planmap.Ground, s.frame.Path())
	s.ground(p)
	p.stroke(planmap.Rule, 1, s.frame.Path())
	layers := []func(pen){s.areas, s.sites, s.fallbacks, s.uplinks, s.links, s.sensors, s.relays, s.coveredSensors, s.bases, s.labels, s.scaleBar, s.north, s.legend}
	for _, layer := range layers {
		layer(p)
	}
}

func (s *sheet) fallbacks(p pen) {
	var ofSensors, ofRelays []vg.Path
	for _, sensor := range s.Sensors {
		if sensor.Backup != planmap.Nobody {
			ofSensors = append(ofSensors, line(s.at(sensor.At), s.at(s.At(sensor.Backup))))
		}
	}
	for _, relay := range s.Relays {
		if relay.Backup != planmap.Nobody {
			ofRelays = append(ofRelays, line(s.at(relay.At), s.at(s.At(relay.Backup))))
		}
	}
	p.dash(s.sensorSize/7, ofSensors...)
	p.dash(s.relaySize/6, ofRelays...)
}

// uplinks draws the weakest last, so that they show.
func (s *sheet) uplinks(p pen) {
	var lines [len(planmap.MarginColours)][]vg.Path
	for _, sensor := range s.Sensors {
		if sensor.To != planmap.Nobody {
			class := s.Scale.Class(s.Margins.Assignments[sensor.Assignment])
			lines[class] = append(lines[class], line(s.at(sensor.At), s.at(s.At(sensor.To))))
		}
	}
	for class, some := range slices.Backward(lines[:]) {
		p.stroke(planmap.MarginColours[class], s.sensorSize/3.5, some...)
	}
}

// linkSteps is how many widths a link may have, besides the thinnest.
const linkSteps = 16

func (s *sheet) linkWidth(step int) vg.Length {
	return s.relaySize * (0.24 + 0.5*vg.Length(step)/linkSteps)
}

func (s *sheet) links(p pen) {
	var lines [len(planmap.MarginColours)][linkSteps + 1][]vg.Path
	for k, l := range s.Links {
		step := 0
		if l.Flow > 0 {
			step = int(math.Round(linkSteps * l.Flow / s.MaxFlow))
		}
		some := &lines[s.Scale.Class(s.Margins.Links[k])][step]
		*some = append(*some, line(s.at(s.Relays[l.From].At), s.at(s.At(l.To))))
	}
	for class, widths := range slices.Backward(lines[:]) {
		for step, some := range widths {
			p.stroke(planmap.MarginColours[class], s.linkWidth(step), some...)
		}
	}
}

func (s *sheet) sensors(p pen) {
	var dots, crosses []vg.Path
	for _, sensor := range s.Sensors {
		if sensor.To == planmap.Nobody {
			crosses = append(crosses, saltire(s.at(sensor.At), 1.1*s.sensorSize))
		} else {
			dots = append(dots, circle(s.at(sensor.At), s.sensorSize))
		}
	}
	p.fill(planmap.SensorColour, dots...)
	p.stroke(planmap.Ink, s.sensorSize/2, crosses...)
}

func (s *sheet) relays(p pen) {
	for _, spot := range s.Spots {
		relay := s.Relays[spot[0]]
		if len(spot) > 1 {
			p.stroke(planmap.Ink, s.relaySize/7, circle(s.at(relay.At), 1.5*s.relaySize))
		}
		if relay.TypeIndex == planmap.NoType {
			p.relay(relay.Role, planmap.Fills[relay.Class], s.at(relay.At), s.relaySize)
		} else {
			p.typedRelay(relay.Role, planmap.Fills[relay.Class], s.Types[relay.TypeIndex], s.at(relay.At), s.relaySize)
		}
	}
}

// coveredSensors draws again the sensors that their own relay hides, if it is large enough to bear them.
func (s *sheet) coveredSensors(p pen) {
	if s.relaySize < 5 {
		return
	}
	hides := s.relaySize
	if s.Types != nil {
		hides *= 1.25
	}
	for _, sensor := range s.Sensors {
		if sensor.To != planmap.Nobody && sensor.At.Sub(s.At(sensor.To)).Norm()*s.scale < float64(hides-s.sensorSize/2) {
			dot := circle(s.at(sensor.At), 0.8*s.sensorSize)
			p.stroke(planmap.Paper, 1.2, dot)
			p.fill(planmap.SensorColour, dot)
		}
	}
}

func (s *sheet) bases(p pen) {
	for _, base := range s.Bases {
		p.base(s.at(base.At), 10)
	}
}
