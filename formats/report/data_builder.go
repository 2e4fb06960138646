package report

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/relayplan/relayplan/formats/internal/gis"
	"github.com/relayplan/relayplan/formats/internal/planmap"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/planstats"
)

// A dataBuilder fills a mapData.
type dataBuilder struct {
	mapData
	m    *planmap.Map
	axes axes
	// steps is the number to which a unit of length is rounded.
	steps   float64
	margins map[marginData]int
}

func newMapData(m *planmap.Map, failures *planstats.Failures, relief *planmap.Relief) mapData {
	d := dataBuilder{m: m, axes: newAxes(m), margins: map[marginData]int{}, mapData: mapData{
		Metres: m.InMetres(), North: m.North, Width: m.Width, Height: m.Height, Spacing: m.Spacing,
		MaxFlow: m.MaxFlow, Spots: m.Spots, Profiles: newProfiles(m),
	}}
	// Eight digits of the map's size stay below a pixel at the closest zoom.
	d.steps = math.Pow(10, 8-math.Floor(math.Log10(max(m.Width, m.Height))))
	for _, t := range m.Types {
		d.Types = append(d.Types, typeData{t.Tag(), planmap.TypeColours[t.Rim].String()})
	}
	for _, colour := range planmap.Fills {
		d.LoadColours = append(d.LoadColours, colour.String())
	}
	for _, colour := range planmap.MarginColours {
		d.MarginColours = append(d.MarginColours, colour.String())
	}
	d.addBases()
	d.addSensors()
	d.addRelays()
	d.addGround()
	if failures != nil {
		d.addFailures(failures)
	}
	if relief != nil {
		d.Relief = []float64{relief.Box.Left(), relief.Box.Bottom(), relief.Box.Right(), relief.Box.Top()}
	}
	return d.mapData
}

func (d *dataBuilder) round(v float64) float64 { return math.Round(v*d.steps) / d.steps }

func (d *dataBuilder) addDevice(to *deviceData, id string, at geom.Point, fallback planmap.Receiver) {
	to.ID = append(to.ID, planmap.Visible(id))
	to.X = append(to.X, d.round(at.X))
	to.Y = append(to.Y, d.round(at.Y))
	if d.m.Plan.Scenario.Survive > 0 {
		to.Fallback = append(to.Fallback, fallback)
	}
}

func (d *dataBuilder) addHop(to *hopData, margin planstats.Margin) {
	shown := marginData{planmap.MarginText(margin), d.m.Scale.Class(margin)}
	if _, seen := d.margins[shown]; !seen {
		d.margins[shown] = len(d.Margins)
		d.Margins = append(d.Margins, shown)
	}
	to.Margin = append(to.Margin, d.margins[shown])
	if d.m.Plan.Scenario.Propagation != nil {
		to.Loss = append(to.Loss, math.Round(10*margin.Loss)/10)
	}
}

func (d *dataBuilder) addBases() {
	m := d.m
	for b, end := range m.Rule.Bases() {
		arrivals := m.Routes.Bases[b]
		facts := [][2]string{{"Position", d.axes.position(end.At)}, {"Receives", planmap.Amount(arrivals.Traffic) + " from " + senders(arrivals)}}
		if ground := m.MountAt(end).Ground; !math.IsNaN(ground) {
			facts = append(facts, [2]string{"Ground (m)", tenths(ground)})
		}
		if end.Height > 0 {
			facts = append(facts, [2]string{"Mast (m)", planmap.Amount(end.Height)})
		}
		d.Bases = append(d.Bases, baseData{m.Name(planmap.ToBase(b)), d.round(m.Bases[b].At.X), d.round(m.Bases[b].At.Y), facts})
	}
}

func (d *dataBuilder) addSensors() {
	m, s := d.m, &d.Sensors
	for i, sensor := range m.Sensors {
		given := &m.Plan.Scenario.Sensors[i]
		d.addDevice(&s.deviceData, given.ID, sensor.At, sensor.Backup)
		s.Position = append(s.Position, d.axes.position(given.At))
		s.Range = append(s.Range, given.Range)
		s.Traffic = append(s.Traffic, given.Traffic)
		s.Relay = append(s.Relay, sensor.To)
		if m.Plan.Scenario.Budget > 0 {
			s.Weight = append(s.Weight, given.Worth())
		}
		if sensor.To == planmap.Nobody {
			s.Hops = append(s.Hops, 0)
			d.addHop(&s.hopData, planstats.Margin{})
		} else {
			s.Hops = append(s.Hops, m.Routes.SensorDepths[sensor.Assignment])
			d.addHop(&s.hopData, m.Margins.Assignments[sensor.Assignment])
		}
	}
}

func (d *dataBuilder) addRelays() {
	m, r, l := d.m, &d.Relays, &d.Links
	scenario := m.Plan.Scenario
	varied := len(scenario.RelayTypes) > 0 || gis.OwnRanges(scenario)
	if !varied {
		d.RelayRange = scenario.Relay.Range
	}
	for _, relay := range m.Relays {
		d.addDevice(&r.deviceData, relay.ID, relay.At, relay.Backup)
		r.Role = append(r.Role, relay.Role)
		r.Class = append(r.Class, relay.Class)
		if varied {
			r.Range = append(r.Range, relay.Hardware.Range)
			r.Type = append(r.Type, relay.TypeIndex)
		}
	}
	for k, link := range m.Links {
		l.From = append(l.From, link.From)
		l.To = append(l.To, link.To)
		l.Flow = append(l.Flow, link.Flow)
		d.addHop(&l.hopData, m.Margins.Links[k])
	}
}

func (d *dataBuilder) addFailures(failures *planstats.Failures) {
	d.Relays.HangsOn = failures.RelayHangsOn
	for _, point := range failures.Points {
		d.Relays.Critical = append(d.Relays.Critical, point.Relay)
	}
	for _, sensor := range d.m.Sensors {
		hangsOn := -1
		if sensor.To != planmap.Nobody {
			hangsOn = failures.SensorHangsOn[sensor.Assignment]
		}
		d.Sensors.HangsOn = append(d.Sensors.HangsOn, hangsOn)
	}
}

func (d *dataBuilder) addGround() {
	m, s := d.m, &d.Sites
	priced := gis.SitesPriced(m.Plan.Scenario)
	for _, site := range m.Sites {
		given := m.Plan.Scenario.Sites[site.Index]
		s.ID = append(s.ID, planmap.Visible(given.ID))
		s.Position = append(s.Position, d.axes.position(given.At))
		s.Limit = append(s.Limit, given.Limit)
		s.X = append(s.X, d.round(site.At.X))
		s.Y = append(s.Y, d.round(site.At.Y))
		if priced {
			s.Price = append(s.Price, planmap.Money(given.Price))
		}
	}
	d.KeepOut = d.rounded(m.KeepOut)
	d.Obstacles = d.rounded(m.Obstacles)
	d.Walls = d.rounded(m.Walls)
}

func (d *dataBuilder) rounded(areas []orb.Polygon) (out []orb.Polygon) {
	for _, area := range areas {
		out = append(out, gis.Moved(area, func(p orb.Point) orb.Point { return orb.Point{d.round(p.X()), d.round(p.Y())} }))
	}
	return out
}
