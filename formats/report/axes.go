package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/model"
)

// axes write positions in the scenario's own coordinates, latitude first.
type axes struct {
	names      [2]string
	geographic bool
	decimals   int
}

// newAxes keeps about a centimetre on the ground, and in the plane a
// ten-thousandth of the shortest range.
func newAxes(m *planmap.Map) axes {
	s := m.Plan.Scenario
	if s.Geographic {
		return axes{[2]string{"Latitude", "Longitude"}, true, 7}
	}
	shortest := max(m.Width, m.Height)
	for _, relay := range m.Relays {
		if relay.Hardware.Range > 0 {
			shortest = min(shortest, relay.Hardware.Range)
		}
	}
	for _, sensor := range s.Sensors {
		if sensor.Range > 0 {
			shortest = min(shortest, sensor.Range)
		}
	}
	return axes{[2]string{"x", "y"}, false, max(4-int(math.Floor(math.Log10(shortest))), 2)}
}

func (a axes) coordinate(p model.Point, axis int) string {
	v := p.X
	if a.geographic == (axis == 0) {
		v = p.Y
	}
	text := strconv.FormatFloat(v, 'f', a.decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

func (a axes) position(p model.Point) string { return a.coordinate(p, 0) + ", " + a.coordinate(p, 1) }
