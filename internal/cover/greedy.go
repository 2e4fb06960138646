package cover

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// Greedy fills the fixed relays, then keeps adding the relay that serves the
// most sensors not yet served. If ctx ends first, a quick rule serves the rest.
func Greedy(ctx context.Context, p *network.Problem) *network.Layout {
	s := PlanSystem(ctx, p, runtime.GOMAXPROCS(0))
	relays, _ := Realise(p, s.Greedy(ctx))
	return LayoutOf(ctx, p, relays)
}

// Greedy is lazy greedy set cover over the energy-feasible regions. The largest
// one within a region is its lightest sensors, so they need not be listed. Among
// equals it takes the sensors with the fewest regions. It stops when ctx ends.
func (s *System) Greedy(ctx context.Context) []Group {
	if ctx.Err() != nil && len(s.Hosts) == 0 {
		return nil
	}
	served, choices := make([]bool, len(s.Traffic)), make([]int32, len(s.Traffic))
	for _, set := range s.Sets {
		for _, v := range set {
			choices[v]++
		}
	}
	order, rank := UpTo(len(choices)), make([]int32, len(choices))
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.Traffic[a], s.Traffic[b]), int(choices[a]-choices[b]), int(a-b))
	})
	for k, v := range order {
		rank[v] = int32(k)
	}
	lightestFirst := func(set []int32, room float64) []int32 {
		if s.Fits(set, room) {
			return set
		}
		set = slices.Clone(set)
		slices.SortFunc(set, func(a, b int32) int { return int(rank[a] - rank[b]) })
		return set
	}
	var groups []Group
	for _, h := range s.Hosts {
		taken, _ := s.Fitting(lightestFirst(h.Members, h.Spare), served, h.Spare)
		groups = append(groups, Group{h.Relay, Claim(taken, served)})
	}
	var queue [][][]int32 // regions, by a count that their gain cannot exceed
	for _, set := range s.Sets {
		if ctx.Err() != nil {
			return groups
		}
		for len(queue) <= len(set) {
			queue = append(queue, nil)
		}
		queue[len(set)] = append(queue[len(set)], lightestFirst(set, s.Capacity))
	}
	for most := len(queue) - 1; most > 0; most-- {
		for k := 0; k < len(queue[most]) && ctx.Err() == nil; k++ {
			set := queue[most][k]
			taken, gain := s.Fitting(set, served, s.Capacity)
			for gain == most {
				groups = append(groups, Group{NewRelay, Claim(taken, served)})
				set = set[len(taken):]
				taken, gain = s.Fitting(set, served, s.Capacity)
			}
			if gain > 0 {
				queue[gain] = append(queue[gain], set)
			}
		}
		queue[most] = nil
	}
	return groups
}

// Fitting returns the longest prefix of set whose unserved sensors fit in room,
// and their number.
func (s *System) Fitting(set []int32, served []bool, room float64) (prefix []int32, count int) {
	for k, v := range set {
		if served[v] {
			continue
		}
		room -= s.Traffic[v]
		if room < 0 || count == s.SensorLimit() {
			return set[:k], count
		}
		count++
	}
	return set, count
}

// quickCover serves sensors in linear time. Each joins a relay at the middle of
// its cell in a grid fine enough for its range, or failing that at the allowed
// place nearest to it.
func quickCover(p Placer, sensors []int32) []Relay {
	type cell struct{ side, x, y float64 }
	var relays []Relay
	var loads []float64
	open, sensorLimit := map[cell]int{}, sensorLimitOf(p.Problem)
	for _, v := range sensors {
		s := p.Sensors[v]
		side := 1.41 * math.Exp2(math.Floor(4*math.Log2(s.Radius))/4)
		c := cell{side, (math.Floor(s.Centre.X/side) + 0.5) * side, (math.Floor(s.Centre.Y/side) + 0.5) * side}
		at := s.Centre
		at.X, at.Y = c.x, c.y
		if !s.Holds(at, 0) || p.OnSites || !p.Zones.Allows(at) {
			at = p.AnySpot([]int32{v})
			c = cell{0, at.X, at.Y}
		}
		k, ok := open[c]
		if !ok || loads[k]+s.Traffic > p.Capacity+p.LoadSlack()/2 || len(relays[k].Members) == sensorLimit {
			k, open[c] = len(relays), len(relays)
			relays, loads = append(relays, Relay{Group{Relay: NewRelay}, at}), append(loads, 0)
		}
		relays[k].Members = append(relays[k].Members, v)
		loads[k] += s.Traffic
	}
	return relays
}
