package network

import (
	"cmp"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/ground"
	"github.com/relayplan/relayplan/model"
)

// sag, in metres, is how far a polygon's edges in the plane may stray from the true ones.
const sag = 1e-3

// addKinds lists the hardware: what is for sale, and then at a price of +Inf what only
// existing relays have. It returns the kind of each existing relay.
func (f *Frame) addKinds() []int {
	s := f.Scenario
	f.kinds = slices.Clone(s.RelayTypes)
	switch {
	case len(s.RelayTypes) == 0 && s.Priced():
		f.kinds = []model.RelayType{{RelaySpec: s.Relay}}
	case len(s.RelayTypes) == 0:
		f.kinds = []model.RelayType{{Price: 1, RelaySpec: s.Relay}}
	}
	type figures struct {
		name            string
		reach, capacity float64
	}
	known := map[figures]int{}
	for k, t := range f.kinds {
		known[figures{t.Name, t.Range, t.Capacity}] = k
	}
	routed := s.Routed()
	kindOf := make([]int, len(s.Relays))
	for i, relay := range s.Relays {
		spec := s.SpecOf(relay)
		if !routed {
			spec.Range = 0
		}
		own := figures{relay.Type, spec.Range, spec.Capacity}
		if _, ok := known[own]; !ok {
			known[own] = len(f.kinds)
			f.kinds = append(f.kinds, model.RelayType{Name: relay.Type, Price: math.Inf(1), RelaySpec: spec})
		}
		kindOf[i] = known[own]
	}
	return kindOf
}

// addHardware fills in the problem's types, unless its relays are uniform.
func (f *Frame) addHardware(shrink float64) {
	s, p := f.Scenario, f.Problem
	kindOf := f.addKinds()
	uniform := len(f.kinds) == 1 && !s.Priced() && s.Relay.Radio != model.AdaptiveRadio && s.Relay.MaxSensors == 0 && s.Propagation == nil
	if uniform && s.Relay.Range > 0 || uniform && !s.Routed() {
		return
	}
	across := math.Inf(1)
	if s.Routed() {
		across = f.across()
	}
	if uniform {
		p.Range = across
		return
	}
	p.Range, p.Capacity = 0, 0
	p.Priced = s.Priced()
	for _, t := range f.kinds {
		h := Hardware{Price: t.Price, Range: cmp.Or(t.Range*shrink, across), Capacity: orUnlimited(t.Capacity), MaxSensors: cmp.Or(t.MaxSensors, math.MaxInt)}
		if s.Propagation != nil {
			h.Height = cmp.Or(t.Height, s.Propagation.RelayHeight)
		}
		if t.Radio == model.AdaptiveRadio {
			e := cmp.Or(t.Energy, s.Energy)
			spare := t.Battery - s.IdleEnergy(t.IdleMilliamps, t.Charge)
			h.Flat, h.Exponent = (e.Alpha1+e.Beta)/spare, e.Exponent
			h.Unit = shrink * math.Pow(spare/e.Alpha2, 1/e.Exponent)
			h.Capacity = min(h.Capacity, 1/h.Flat)
		}
		p.Types = append(p.Types, h)
		p.Range = max(p.Range, h.Range)
		p.Capacity = max(p.Capacity, h.Capacity)
	}
	for i, kind := range kindOf {
		p.Fixed[i].Type = kind
	}
}

// addGround fills in the problem's zones, or its sites: those outside the zones.
func (f *Frame) addGround() {
	s, p := f.Scenario, f.Problem
	var zones []ground.Zone
	least, most := math.Inf(1), 0.0
	for _, polygon := range s.KeepOut {
		zone := ground.Zone{Outer: f.ring(polygon.Outer)}
		for _, hole := range polygon.Holes {
			zone.Holes = append(zone.Holes, f.ring(hole))
		}
		size := 0.0
		for a := range zone.Edges {
			size = max(size, a.Dist(zone.Outer[0]))
		}
		zones, least, most = append(zones, zone), min(least, size), max(most, size)
	}
	if zones != nil && s.Geographic {
		p.Zones = ground.NewZones(zones, 2*sag, 4*sag)
	} else if zones != nil {
		p.Zones = ground.NewZones(zones, 1e-11*least+p.Margin, 3e-9*most+p.Margin)
	}
	if len(s.Sites) > 0 {
		f.addSites()
	}
}

// ring moves a ring to the plane, with as many more corners as its edges need there.
func (f *Frame) ring(points []model.Point) (ring []geom.Point) {
	var follow func(a, b geom.Point)
	follow = func(a, b geom.Point) {
		from, to, middle := f.ToPlane(model.Point(a)), f.ToPlane(model.Point(b)), a.Add(b).Scale(0.5)
		if f.projection != nil && f.ToPlane(model.Point(middle)).Dist(from.Add(to).Scale(0.5)) > sag/2 {
			follow(a, middle)
			follow(middle, b)
		} else if from != to {
			ring = append(ring, from)
		}
	}
	for k, a := range points {
		b := points[(k+1)%len(points)]
		if f.projection != nil {
			b.X = a.X + math.Remainder(b.X-a.X, 360)
		}
		follow(geom.Point(a), geom.Point(b))
	}
	if ring == nil { // too small for the plane's precision
		ring = append(ring, f.ToPlane(points[0]))
	}
	return ring
}
