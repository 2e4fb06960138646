// Package planstats derives figures from a plan alone: the depth of its routes, what each base
// receives, the margins of its links, and its single points of failure.
//
// The plan should have passed model.Check. Time and memory grow about linearly with its size.
package planstats

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/model"
)

// Routes describes a plan's normal routes.
type Routes struct {
	// Depth is the most hops from a sensor or an existing relay to a base, as max_hops counts them.
	Depth int
	// RelayDepths has the hops on the longest route from each of Plan.Relays, and SensorDepths
	// from the sensor of each of Plan.Assignments, its own hop included.
	RelayDepths, SensorDepths []int
	// Bases is in the order of Scenario.AllBases.
	Bases []Arrivals
}

// Arrivals is what one base receives.
type Arrivals struct {
	ID      string
	Traffic float64
	// Relays and Sensors count those that send straight to it.
	Relays, Sensors int
}

// RoutesOf describes the routes. In a plan without links, each relay sends to the nearest base.
func RoutesOf(p *model.Plan) *Routes { return routesOf(p, indexRelays(p)) }

// Routes is RoutesOf.
func (d *Devices) Routes() *Routes { return routesOf(d.plan, d.index) }

func routesOf(p *model.Plan, index map[string]int32) *Routes {
	r := &Routes{RelayDepths: depths(p, index), SensorDepths: make([]int, len(p.Assignments))}
	for i, relay := range p.Relays {
		if relay.Role == model.Existing {
			r.Depth = max(r.Depth, r.RelayDepths[i])
		}
	}
	for k, a := range p.Assignments {
		r.SensorDepths[k] = 1
		if i, ok := index[a.Relay]; ok {
			r.SensorDepths[k] += r.RelayDepths[i]
		}
		r.Depth = max(r.Depth, r.SensorDepths[k])
	}
	r.Bases = arrivals(p)
	return r
}

func indexRelays(p *model.Plan) map[string]int32 {
	index := make(map[string]int32, len(p.Relays))
	for i := range p.Relays {
		index[p.Relays[i].ID] = int32(i)
	}
	return index
}

// depths finds the longest routes by Kahn's topological sort.
func depths(p *model.Plan, index map[string]int32) []int {
	type arc struct{ sender, next int32 }
	n := len(p.Relays)
	arcs := make([]arc, 0, len(p.Links))
	first := slices.Repeat([]int32{-1}, n)
	waiting := make([]int32, n)
	for _, l := range p.Links {
		if to, ok := index[l.To]; ok {
			from := index[l.From]
			arcs = append(arcs, arc{sender: from, next: first[to]})
			first[to] = int32(len(arcs) - 1)
			waiting[from]++
		}
	}
	depth := slices.Repeat([]int{1}, n)
	ready := make([]int32, 0, n)
	for i := range int32(n) {
		if waiting[i] == 0 {
			ready = append(ready, i)
		}
	}
	for head := 0; head < len(ready); head++ {
		to := ready[head]
		for k := first[to]; k >= 0; k = arcs[k].next {
			from := arcs[k].sender
			depth[from] = max(depth[from], depth[to]+1)
			waiting[from]--
			if waiting[from] == 0 {
				ready = append(ready, from)
			}
		}
	}
	return depth
}

func arrivals(p *model.Plan) []Arrivals {
	s := p.Scenario
	bases := s.AllBases()
	all := make([]Arrivals, len(bases))
	byID := make(map[string]*Arrivals, len(bases))
	for b, base := range bases {
		all[b].ID = base.ID
		byID[base.ID] = &all[b]
	}
	for _, l := range p.Links {
		if base := byID[l.To]; base != nil {
			base.Traffic += l.Flow
			base.Relays++
		}
	}
	if s.DirectToBase {
		sensors := indexSensors(s)
		for _, a := range p.Assignments {
			if base := byID[a.Relay]; base != nil && sensors[a.Sensor] != nil {
				base.Traffic += sensors[a.Sensor].Traffic
				base.Sensors++
			}
		}
	}
	if len(bases) == 0 || s.Routed() {
		return all
	}
	for _, relay := range p.Relays {
		base := &all[nearest(s, bases, relay.At)]
		base.Traffic += relay.Workload
		base.Relays++
	}
	return all
}

func nearest(s *model.Scenario, bases []model.Base, at model.Point) (best int) {
	shortest := math.Inf(1)
	for b, base := range bases {
		if d := s.Distance(at, base.At); d < shortest {
			best = b
			shortest = d
		}
	}
	return best
}

func indexSensors(s *model.Scenario) map[string]*model.Sensor {
	sensors := make(map[string]*model.Sensor, len(s.Sensors))
	for i := range s.Sensors {
		sensors[s.Sensors[i].ID] = &s.Sensors[i]
	}
	return sensors
}
