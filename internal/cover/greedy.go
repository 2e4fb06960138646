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
	s := planSystem(ctx, p, runtime.GOMAXPROCS(0))
	relays, _ := realise(p, s.greedy(ctx))
	return layoutOf(ctx, p, relays)
}

// greedy is lazy greedy set cover over the energy-feasible regions. The largest
// one within a region is its lightest sensors, so they need not be listed. Among
// equals it takes the sensors with the fewest regions. It stops when ctx ends.
func (s *system) greedy(ctx context.Context) []group {
	if ctx.Err() != nil && len(s.hosts) == 0 {
		return nil
	}
	served, choices := make([]bool, len(s.traffic)), make([]int32, len(s.traffic))
	for _, set := range s.sets {
		for _, v := range set {
			choices[v]++
		}
	}
	order, rank := upTo(len(choices)), make([]int32, len(choices))
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.traffic[a], s.traffic[b]), int(choices[a]-choices[b]), int(a-b))
	})
	for k, v := range order {
		rank[v] = int32(k)
	}
	lightestFirst := func(set []int32, room float64) []int32 {
		if s.fits(set, room) {
			return set
		}
		set = slices.Clone(set)
		slices.SortFunc(set, func(a, b int32) int { return int(rank[a] - rank[b]) })
		return set
	}
	var groups []group
	for _, h := range s.hosts {
		taken, _ := s.fitting(lightestFirst(h.members, h.spare), served, h.spare)
		groups = append(groups, group{h.relay, claim(taken, served)})
	}
	var queue [][][]int32 // regions, by a count that their gain cannot exceed
	for _, set := range s.sets {
		if ctx.Err() != nil {
			return groups
		}
		for len(queue) <= len(set) {
			queue = append(queue, nil)
		}
		queue[len(set)] = append(queue[len(set)], lightestFirst(set, s.capacity))
	}
	for most := len(queue) - 1; most > 0; most-- {
		for k := 0; k < len(queue[most]) && ctx.Err() == nil; k++ {
			set := queue[most][k]
			taken, gain := s.fitting(set, served, s.capacity)
			for gain == most {
				groups = append(groups, group{newRelay, claim(taken, served)})
				set = set[len(taken):]
				taken, gain = s.fitting(set, served, s.capacity)
			}
			if gain > 0 {
				queue[gain] = append(queue[gain], set)
			}
		}
		queue[most] = nil
	}
	return groups
}

// fitting returns the longest prefix of set whose unserved sensors fit in room,
// and their number.
func (s *system) fitting(set []int32, served []bool, room float64) (prefix []int32, count int) {
	for k, v := range set {
		if served[v] {
			continue
		}
		room -= s.traffic[v]
		if room < 0 || count == s.sensorLimit() {
			return set[:k], count
		}
		count++
	}
	return set, count
}

// quickCover serves sensors in linear time. Each joins a relay at the middle of
// its cell in a grid fine enough for its range, or failing that at the allowed
// place nearest to it.
func quickCover(p placer, sensors []int32) []relay {
	type cell struct{ side, x, y float64 }
	var relays []relay
	var loads []float64
	open, sensorLimit := map[cell]int{}, sensorLimitOf(p.Problem)
	for _, v := range sensors {
		s := p.Sensors[v]
		side := 1.41 * math.Exp2(math.Floor(4*math.Log2(s.Radius))/4)
		c := cell{side, (math.Floor(s.Centre.X/side) + 0.5) * side, (math.Floor(s.Centre.Y/side) + 0.5) * side}
		at := s.Centre
		at.X, at.Y = c.x, c.y
		if !s.Holds(at, 0) || p.OnSites || !p.Zones.Allows(at) {
			at = p.anySpot([]int32{v})
			c = cell{0, at.X, at.Y}
		}
		k, ok := open[c]
		if !ok || loads[k]+s.Traffic > p.Capacity+p.LoadSlack()/2 || len(relays[k].members) == sensorLimit {
			k, open[c] = len(relays), len(relays)
			relays, loads = append(relays, relay{group{relay: newRelay}, at}), append(loads, 0)
		}
		relays[k].members = append(relays[k].members, v)
		loads[k] += s.Traffic
	}
	return relays
}
