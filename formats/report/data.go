package report

import (
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/model"
)

// mapData is what the script draws. Devices are in columns, which are smaller
// and quicker to read than a list of objects; an empty column is left out.
type mapData struct {
	Geographic bool    `json:"geographic"`
	North      bool    `json:"north"`
	Width      float64 `json:"width"`
	Height     float64 `json:"height"`
	Spacing    float64 `json:"spacing"`
	// RelayRange is zero unless all relays have that range.
	RelayRange  float64       `json:"relayRange"`
	MaxFlow     float64       `json:"maxFlow"`
	LoadColours []string      `json:"loadColours"`
	Base        *baseData     `json:"base"`
	Sensors     sensorData    `json:"sensors"`
	Relays      relayData     `json:"relays"`
	Links       linkData      `json:"links"`
	Spots       [][]int       `json:"spots,omitempty"`
	Types       []typeData    `json:"types,omitempty"`
	Sites       siteData      `json:"sites,omitzero"`
	KeepOut     []orb.Polygon `json:"keepOut,omitempty"`
}

type typeData struct {
	Tag    string `json:"tag"`
	Colour string `json:"colour"`
}

type siteData struct {
	ID       []string  `json:"id"`
	X        []float64 `json:"x"`
	Y        []float64 `json:"y"`
	Position []string  `json:"position"`
	Limit    []int     `json:"limit"`
}

type baseData struct {
	X        float64 `json:"x"`
	Y        float64 `json:"y"`
	Position string  `json:"position"`
}

type sensorData struct {
	ID       []string  `json:"id,omitempty"`
	X        []float64 `json:"x,omitempty"`
	Y        []float64 `json:"y,omitempty"`
	Position []string  `json:"position,omitempty"`
	Range    []float64 `json:"range,omitempty"`
	Traffic  []float64 `json:"traffic,omitempty"`
	Relay    []int     `json:"relay,omitempty"`
}

type relayData struct {
	ID    []string     `json:"id,omitempty"`
	X     []float64    `json:"x,omitempty"`
	Y     []float64    `json:"y,omitempty"`
	Role  []model.Role `json:"role,omitempty"`
	Class []int        `json:"class,omitempty"`
	// Range and Type are given with a catalogue.
	Range []float64 `json:"range,omitempty"`
	Type  []int     `json:"type,omitempty"`
}

type linkData struct {
	From []int     `json:"from,omitempty"`
	To   []int     `json:"to,omitempty"`
	Flow []float64 `json:"flow,omitempty"`
}

func newMapData(m *planmap.Map) mapData {
	scenario, axes := m.Plan.Scenario, newAxes(m)
	d := mapData{
		Geographic: scenario.Geographic, North: m.North, Width: m.Width, Height: m.Height, Spacing: m.Spacing,
		MaxFlow: m.MaxFlow, Spots: m.Spots,
	}
	catalogue := len(scenario.RelayTypes) > 0
	if !catalogue {
		only, _ := scenario.Type("")
		d.RelayRange = only.Range
	}
	for _, t := range m.Types {
		d.Types = append(d.Types, typeData{t.Tag(), planmap.TypeColours[t.Rim].String()})
	}
	for _, colour := range planmap.Fills {
		d.LoadColours = append(d.LoadColours, colour.String())
	}
	// Eight digits of the map's size stay below a pixel at the closest zoom.
	steps := math.Pow(10, 8-math.Floor(math.Log10(max(m.Width, m.Height))))
	round := func(v float64) float64 { return math.Round(v*steps) / steps }
	if m.Base != nil {
		d.Base = &baseData{round(m.Base.X), round(m.Base.Y), axes.position(*scenario.Base)}
	}
	s, r, l := &d.Sensors, &d.Relays, &d.Links
	for i, sensor := range m.Sensors {
		given := scenario.Sensors[i]
		s.ID, s.Position = append(s.ID, planmap.Visible(given.ID)), append(s.Position, axes.position(given.At))
		s.X, s.Y = append(s.X, round(sensor.At.X)), append(s.Y, round(sensor.At.Y))
		s.Range, s.Traffic = append(s.Range, given.Range), append(s.Traffic, given.Traffic)
		s.Relay = append(s.Relay, sensor.Relay)
	}
	for i, relay := range m.Relays {
		given := m.Plan.Relays[i]
		r.ID, r.Role, r.Class = append(r.ID, planmap.Visible(given.ID)), append(r.Role, given.Role), append(r.Class, relay.Class)
		r.X, r.Y = append(r.X, round(relay.At.X)), append(r.Y, round(relay.At.Y))
		if catalogue {
			r.Range, r.Type = append(r.Range, relay.Hardware.Range), append(r.Type, relay.TypeIndex)
		}
	}
	for _, link := range m.Links {
		l.From, l.To, l.Flow = append(l.From, link.From), append(l.To, link.To), append(l.Flow, link.Flow)
	}
	for _, site := range m.Sites {
		given, s := scenario.Sites[site.Index], &d.Sites
		s.ID, s.Position, s.Limit = append(s.ID, planmap.Visible(given.ID)), append(s.Position, axes.position(given.At)), append(s.Limit, given.Limit)
		s.X, s.Y = append(s.X, round(site.At.X)), append(s.Y, round(site.At.Y))
	}
	for _, area := range m.KeepOut {
		d.KeepOut = append(d.KeepOut, gis.Moved(area, func(p orb.Point) orb.Point { return orb.Point{round(p.X()), round(p.Y())} }))
	}
	return d
}

// legend explains only what is on the map.
type legend struct {
	Entries   []entry
	LoadTitle string
	// LoadEdges has a label for each end of each class; it is empty if no relay has a load.
	LoadEdges []string
	Classes   int
}

// An entry is a label with the CSS class of its symbol.
type entry struct{ Symbol, Label string }

func newLegend(m *planmap.Map) legend {
	l := legend{Classes: len(planmap.LoadColours)}
	l.LoadTitle, l.LoadEdges = m.LoadScale()
	add := func(present bool, symbol, label string) {
		if present {
			l.Entries = append(l.Entries, entry{symbol, label})
		}
	}
	for _, role := range m.Roles() {
		add(true, string(role), planmap.RoleNames[role])
	}
	for _, t := range m.Types {
		add(true, "first "+rimClass(t), t.Legend())
	}
	add(m.HasNoLimit(), fmt.Sprint("first load", planmap.NoLimit), planmap.NoLimitLegend)
	add(len(m.Spots) < len(m.Relays), "shared", "Several on one spot")
	add(m.Base != nil, "base", "Base station")
	add(len(m.Sensors) > 0, "sensor", "Sensor and its link")
	add(len(m.Links) > 0, "link", m.LinkLegend())
	add(len(m.Sites) > 0, "site", planmap.SiteLegend)
	add(len(m.KeepOut) > 0, "keep-out", planmap.KeepOutLegend)
	return l
}
