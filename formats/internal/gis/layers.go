package gis

import (
	"cmp"

	"github.com/relayplan/relayplan/internal/planstats"
	"github.com/relayplan/relayplan/model"
)

func newDevice(s *model.Scenario, kind Kind, index int, id string, at model.Point) Device {
	if s.Geographic && at.X > 180 {
		at.X -= 360
	}
	return Device{Kind: kind, Index: index, ID: id, At: at}
}

func (m *Map) addNetwork(p *model.Plan, s *model.Scenario, network *Network) {
	bases := make([]node, len(network.Rule.Bases()))
	relays := make([]node, len(p.Relays))
	sensors := make([]node, len(s.Sensors))
	receivers := make(map[string]*node, len(relays)+len(bases))
	senders := make(map[string]*node, len(sensors))
	for b, base := range network.Rule.Bases() {
		bases[b] = node{Device: newDevice(s, Base, b, base.ID, base.At), mount: new(network.MountAt(base)), receives: network.Routes.Bases[b].Traffic}
		receivers[base.ID] = &bases[b]
	}
	for i, r := range p.Relays {
		relays[i] = node{Device: newDevice(s, Relay, i, r.ID, r.At), relay: &network.Duties[i]}
		receivers[r.ID] = &relays[i]
	}
	for i, sensor := range s.Sensors {
		sensors[i] = node{Device: newDevice(s, Sensor, i, sensor.ID, sensor.At), sensor: &s.Sensors[i]}
		senders[sensor.ID] = &sensors[i]
	}
	links := make([]hop, len(p.Links))
	for k, l := range p.Links {
		links[k] = join(receivers[l.From], receivers[l.To], l.Flow, &network.Margins.Links[k])
	}
	assignments := make([]hop, len(p.Assignments))
	mounts := make([]Mount, len(p.Assignments))
	for k, a := range p.Assignments {
		from, to := senders[a.Sensor], receivers[a.Relay]
		assignments[k] = join(from, to, from.sensor.Traffic, &network.Margins.Assignments[k])
		mounts[k] = network.SensorMount(k)
		from.mount = &mounts[k]
		to.served++
	}
	for i := range sensors {
		if sensors[i].mount == nil {
			sensors[i].mount = new(network.MountAt(network.Rule.Sensor(s.Sensors[i])))
		}
	}
	m.Base = layerOf(s, Base, "base", bases, baseColumnsOf(s))
	m.Relays = layerOf(s, Relay, "relays", relays, relayColumnsOf(s))
	m.Sensors = layerOf(s, Sensor, "sensors", sensors, sensorColumnsOf(s))
	m.Links = layerOf(s, Link, "links", links, hopColumnsOf(s))
	m.Assignments = layerOf(s, Assignment, "assignments", assignments, hopColumnsOf(s))
}

func (m *Map) addGround(s *model.Scenario) {
	areas := make([]area, len(s.KeepOut))
	for i, polygon := range s.KeepOut {
		areas[i] = newArea(KeepOut, i, polygon, s.Geographic)
	}
	obstacles := make([]area, len(s.Obstacles))
	for i, obstacle := range s.Obstacles {
		obstacles[i] = newArea(Obstacle, i, obstacle.Polygon, s.Geographic)
	}
	sites := make([]site, len(s.Sites))
	for i, given := range s.Sites {
		sites[i] = site{newDevice(s, Site, i, cmp.Or(given.ID, "sites["+String(i)+"]"), given.At), given.Limit, given.Price}
	}
	m.KeepOut = layerOf(s, KeepOut, "keep_out", areas, areaColumns)
	m.Obstacles = layerOf(s, Obstacle, "obstacles", obstacles, obstacleColumns)
	m.Sites = layerOf(s, Site, "sites", sites, siteColumnsOf(s))
}

// node is a device with what the plan says about it.
type node struct {
	Device
	relay    *Duty
	sensor   *model.Sensor
	mount    *Mount
	served   int
	receives float64
	// next has the ids of the devices that it sends to.
	next []string
}

func (n node) feature() Feature {
	if n.relay == nil {
		return Feature{Device: n.Device, Unserved: n.sensor != nil && len(n.next) == 0}
	}
	return Feature{Device: n.Device, Role: n.relay.Role, Hardware: n.relay.Type}
}

type site struct {
	Device
	limit int
	price float64
}

func (s site) feature() Feature { return Feature{Device: s.Device} }

type hop struct {
	from, to *node
	flow     float64
	margin   *planstats.Margin
}

func join(from, to *node, flow float64, margin *planstats.Margin) hop {
	from.next = append(from.next, to.ID)
	return hop{from, to, flow, margin}
}

func (h hop) feature() Feature { return Feature{Device: h.from.Device, To: &h.to.Device} }

func layerOf[T interface{ feature() Feature }](s *model.Scenario, kind Kind, name string, items []T, columns []column[T]) Layer {
	layer := Layer{Kind: kind, Name: name, Len: len(items)}
	for _, c := range columns {
		layer.Fields = append(layer.Fields, c.Field)
	}
	layer.Features = func(yield func(Feature) bool) {
		values := make([]any, len(columns))
		for _, item := range items {
			for i, c := range columns {
				values[i] = c.value(s, item)
			}
			f := item.feature()
			f.Values = values
			if !yield(f) {
				return
			}
		}
	}
	return layer
}
