package margin

import (
	"math"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/links"
	"github.com/relayplan/relayplan/internal/network"
)

const (
	// ample is a strain that is not worth a change of route: 20 dB to spare.
	ample = 0.1
	// gain is the least share by which a change must lower a strain.
	gain = 1e-4
)

// strainMeter measures the strain of hops between the places of a link graph. It is +Inf where
// the source has no link, and above one beyond the range.
type strainMeter struct {
	*task
	links *links.Graph
}

func (m strainMeter) strain(e links.Edge, linked bool, length, reach float64) float64 {
	spare := 0.0
	if m.decibels || e.Measured {
		spare = math.Exp(float64(e.Margin) * (-math.Ln10 / 2000))
	}
	switch {
	case !linked:
		return math.Inf(1)
	case e.Measured && e.Margin == 0: // it holds, by how much is unknown
		return ample
	case e.Measured:
		return spare
	case length == 0:
		return 0
	}
	return max(spare, length/reach)
}

// hop measures a relay's hop to another place, or to network.Base.
func (m strainMeter) hop(from, to int, reach float64) float64 {
	if to != network.Base {
		e, linked := m.links.Edge(from, to)
		return m.strain(e, linked, m.links.Length(from, to), reach)
	}
	base, length := m.links.Home(from, m.widened(reach))
	if base < 0 {
		return math.Inf(1)
	}
	e, linked := m.links.Edge(from, len(m.links.Relays)+base)
	return m.strain(e, linked, length, reach)
}

// sensor measures a sensor's hop. One that would drain its battery too soon is no link.
func (m strainMeter) sensor(s, to int) float64 {
	disc := m.p.Sensors[s].Disc
	length := disc.Centre.Dist(m.links.Relays[to].At)
	e, linked := m.links.SenderEdge(s, to)
	return m.strain(e, linked && (m.farthest == nil || length <= m.farthest[s]), length, disc.Radius)
}

func (t *task) widened(reach float64) float64 {
	return reach*(1+t.p.Stretch) + t.p.Margin + t.p.Slack(reach)
}

// end is the position of a relay's next hop.
func (m strainMeter) end(from, to int, reach float64) geom.Point {
	if to != network.Base {
		return m.links.Relays[to].At
	}
	base, _ := m.links.Home(from, m.widened(reach))
	return m.links.Bases[max(0, base)].At
}

// drain is the share of its battery that a unit of traffic takes on a relay's hop.
func (m strainMeter) drain(from, to int, h *network.Hardware) float64 {
	if !h.Adaptive() {
		return 0
	}
	return h.Drain(m.links.Relays[from].At.Dist(m.end(from, to, h.Range)))
}

// hardware lists that of a layout's relays.
func hardware(p *network.Problem, l *network.Layout) []*network.Hardware {
	kinds, list := p.Kinds(), make([]*network.Hardware, len(l.Relays))
	for i := range list {
		list[i] = &kinds[p.TypeOf(l, i)]
	}
	return list
}
