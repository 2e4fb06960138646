package setcover

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
)

// heaviestFirst orders sensors by falling traffic, then by their number of regions.
func (s *system) heaviestFirst(holders [][]int32) []int32 {
	order := fewestFirst(holders)
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(s.Traffic[b], s.Traffic[a]) })
	return order
}

// outward orders sensors breadth first from the one with fewest
// regions. Serving them in that order leaves no stragglers between relays.
func (s *system) outward(holders [][]int32) []int32 {
	var order []int32
	reached, used := make([]bool, len(holders)), make([]bool, len(s.Sets))
	for _, seed := range fewestFirst(holders) {
		at := len(order)
		for order = append(order, cover.Claim([]int32{seed}, reached)...); at < len(order); at++ {
			for _, j := range holders[order[at]] {
				if !used[j] {
					order = append(order, cover.Claim(s.Sets[j], reached)...)
					used[j] = true
				}
			}
		}
	}
	return order
}

// fillInOrder gives each sensor in turn, if it is not yet served, a relay in the
// region where that can be filled best with the next in order. Sensors with much
// traffic or few regions count for more. It returns nil if ctx ends.
func (s *system) fillInOrder(ctx context.Context, holders [][]int32, order []int32) []group {
	const tries = 60 // regions for each relay
	served, rank, value := make([]bool, len(order)), make([]int32, len(order)), make([]float64, len(order))
	for k, v := range order {
		rank[v] = int32(k)
		value[v] = (0.01 + s.Traffic[v]/s.Capacity) * (1 + 1/math.Sqrt(float64(len(holders[v]))))
	}
	var buffer []int32
	fill := func(set []int32, room float64) (taken []int32, worth float64) {
		buffer = buffer[:0]
		for _, v := range set {
			if !served[v] {
				buffer = append(buffer, v)
			}
		}
		set = buffer
		if !s.fits(set, room) {
			slices.SortFunc(set, func(a, b int32) int { return int(rank[a] - rank[b]) })
		}
		taken = set[:0]
		for _, v := range set {
			if t := s.Traffic[v]; t <= room && len(taken) < s.sensorLimit() {
				taken = append(taken, v)
				room -= t
				worth += value[v]
			}
		}
		return taken, worth
	}
	var groups []group
	for _, h := range s.Hosts {
		taken, _ := fill(h.Members, h.Spare)
		groups = append(groups, group{Relay: h.Relay, Members: cover.Claim(taken, served)})
	}
	for _, v := range order {
		if served[v] {
			continue
		}
		if ctx.Err() != nil {
			return nil
		}
		best, most := []int32{v}, 0.0
		for k := 0; k < len(holders[v]); k += 1 + len(holders[v])/tries {
			if taken, worth := fill(s.Sets[holders[v][k]], s.Capacity); worth > most {
				best = append(best[:0], taken...)
				most = worth
			}
		}
		groups = append(groups, group{Relay: cover.NewRelay, Members: cover.Claim(best, served)})
	}
	return groups
}
