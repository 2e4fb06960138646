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

// types lists the scenario's hardware in the order of Problem.Kinds.
func (f *Frame) types() []model.RelayType {
	s := f.Scenario
	if own, _ := s.Type(""); len(s.RelayTypes) == 0 {
		return []model.RelayType{own}
	}
	if s.Relay == (model.RelaySpec{}) {
		return s.RelayTypes
	}
	return append(slices.Clip(s.RelayTypes), model.RelayType{Price: math.Inf(1), RelaySpec: s.Relay})
}

// addHardware fills in the problem's types, unless its relays are uniform.
func (f *Frame) addHardware(shrink float64) {
	s, p, types := f.Scenario, f.Problem, f.types()
	if len(s.RelayTypes) == 0 && s.Relay.Radio != model.AdaptiveRadio && s.Relay.MaxSensors == 0 {
		return
	}
	across := math.Inf(1) // a range that reaches everything
	if s.Routed() {
		across = 0
		for _, at := range givenPoints(s) {
			across = max(across, 2.001*f.ToPlane(model.Point(at)).Norm())
		}
	}
	p.Range, p.Capacity, p.Priced = 0, 0, len(s.RelayTypes) > 0
	for _, t := range types {
		h := Hardware{Price: t.Price, Range: cmp.Or(t.Range*shrink, across, 1), Capacity: orUnlimited(t.Capacity), MaxSensors: cmp.Or(t.MaxSensors, math.MaxInt)}
		if t.Radio == model.AdaptiveRadio {
			e := cmp.Or(t.Energy, s.Energy)
			h.Flat, h.Exponent = (e.Alpha1+e.Beta)/t.Battery, e.Exponent
			h.Unit = shrink * math.Pow(t.Battery/e.Alpha2, 1/e.Exponent)
			h.Capacity = min(h.Capacity, 1/h.Flat)
		}
		p.Types, p.Range, p.Capacity = append(p.Types, h), max(p.Range, h.Range), max(p.Capacity, h.Capacity)
	}
	for i, relay := range s.Relays {
		p.Fixed[i].Type = slices.IndexFunc(types, func(t model.RelayType) bool { return t.Name == relay.Type })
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
	p.OnSites = len(s.Sites) > 0
	if !p.OnSites {
		return
	}
	f.sites = map[geom.Point][]int{}
	for i, site := range s.Sites {
		at := f.ToPlane(site.At)
		if !p.Zones.Allows(at) && (p.Zones.Forbids(at) || s.KeepsOut(site.At)) {
			continue
		}
		if f.sites[at] == nil {
			p.Sites = append(p.Sites, ground.Site{At: at})
		}
		f.sites[at] = append(f.sites[at], i)
	}
	for k := range p.Sites {
		for _, i := range f.sites[p.Sites[k].At] {
			p.Sites[k].Limit += min(cmp.Or(s.Sites[i].Limit, math.MaxInt), math.MaxInt-p.Sites[k].Limit)
		}
	}
	*p = *p.WithSites(p.Sites)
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
