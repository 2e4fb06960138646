package network

import (
	"iter"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/survival"
	"github.com/relayplan/relayplan/model"
)

// addFallbacks names where each sensor and relay sends if its next hop fails.
func (f *Frame) addFallbacks(plan *model.Plan, l *Layout, place []int) {
	sink := len(plan.Relays)
	ends := make([]model.End, sink)
	index := make(map[string]int, sink)
	for i, relay := range plan.Relays {
		ends[i] = f.Rule.Relay(relay)
		index[relay.ID] = i
	}
	receivers := f.Rule.Receivers(ends)
	net := survival.New(mainHops(l, place), func(i int) iter.Seq[int] { return receivers(ends[i]) })
	for i := range plan.Relays {
		if to := net.Fallback(i); to == sink {
			plan.Relays[i].Fallback, _ = f.hopHome(ends[i])
		} else if to != survival.None {
			plan.Relays[i].Fallback = plan.Relays[to].ID
		}
	}
	sensors := make(map[string]model.End, len(f.Sensors))
	for _, i := range f.Sensors {
		sensor := f.Scenario.Sensors[i]
		sensors[sensor.ID] = f.Rule.Sensor(sensor)
	}
	for k := range plan.Assignments {
		a := &plan.Assignments[k]
		from, toRelay := sensors[a.Sensor]
		if !toRelay {
			continue
		}
		nearest := math.Inf(1)
		for to := range receivers(from) {
			if d := f.Scenario.Distance(from.At, ends[to].At); d < nearest && net.Survives(to, index[a.Relay]) {
				nearest = d
				a.Fallback = plan.Relays[to].ID
			}
		}
	}
}

// mainHops gives for each relay of the plan the node to which it sends the most, the first among equals.
func mainHops(l *Layout, place []int) []int32 {
	sink := int32(len(place))
	hops := slices.Repeat([]int32{sink}, len(place))
	most := slices.Repeat([]float64{-1}, len(place))
	for _, link := range l.Links {
		from := place[link.From]
		if link.Flow <= most[from] {
			continue
		}
		most[from] = link.Flow
		hops[from] = sink
		if link.To != Base {
			hops[from] = int32(place[link.To])
		}
	}
	return hops
}
