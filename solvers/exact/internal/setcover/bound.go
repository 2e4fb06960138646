package setcover

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
)

// roundUp turns a bound computed in floating point into a whole number.
func roundUp(bound float64) int {
	if !(bound > 0) {
		return 0
	}
	return int(math.Ceil(bound*(1-1e-9) - 1e-4))
}

// volumeBound is the traffic that the hosts cannot take, over the capacity, or
// likewise the sensors over their limit.
func (s *system) volumeBound() int {
	least := 0
	if s.Limit > 0 {
		least = s.counted(0).volumeBound()
	}
	if math.IsInf(s.Capacity, 1) {
		return least
	}
	load := s.weight(cover.UpTo(len(s.Traffic)))
	for _, h := range s.Hosts {
		load -= min(h.Spare, s.weight(h.Members))
	}
	// Only rounding is given away: the capacity already has the bound's tolerance.
	return max(least, int(math.Ceil(load/s.Capacity*(1-1e-9)-1e-9)))
}

// hosted marks the sensors that some host reaches.
func (s *system) hosted() []bool {
	marked := make([]bool, len(s.Traffic))
	for _, h := range s.Hosts {
		for _, v := range h.Members {
			marked[v] = true
		}
	}
	return marked
}

// fewestFirst orders sensors by the number of their regions.
func fewestFirst(holders [][]int32) []int32 {
	order := cover.UpTo(len(holders))
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(len(holders[a])-len(holders[b]), int(a-b)) })
	return order
}

// packingBound counts sensors out of the hosts' reach of which no two share a region.
func (s *system) packingBound(holders [][]int32) int {
	used, hosted := make([]bool, len(s.Sets)), s.hosted()
	count := 0
	for _, v := range fewestFirst(holders) {
		if !hosted[v] && !slices.ContainsFunc(holders[v], func(j int32) bool { return used[j] }) {
			count++
			for _, j := range holders[v] {
				used[j] = true
			}
		}
	}
	return count
}

// pack splits a set into relays' worth of traffic, by first fit decreasing.
func (s *system) pack(set []int32) [][]int32 {
	var bins [][]int32
	var room []float64
	if len(set) == 0 {
		return nil
	}
	order := slices.Clone(set)
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(s.Traffic[b], s.Traffic[a]) })
	open, lightest := 0, s.Traffic[order[len(order)-1]]
	for _, v := range order {
		for open < len(room) && room[open] < lightest {
			open++
		}
		k := open
		for k < len(room) && room[k] < s.Traffic[v] {
			k++
		}
		if k == len(room) {
			bins, room = append(bins, nil), append(room, s.Capacity)
		}
		bins[k] = append(bins[k], v)
		room[k] -= s.Traffic[v]
		if len(bins[k]) == s.Limit {
			room[k] = -1
		}
	}
	return bins
}

// copies is as many relays as any best cover has in one region.
func (s *system) copies(set []int32) int {
	if s.fits(set, s.Capacity) {
		return 1
	}
	return len(s.pack(set))
}

// lagrangian evaluates the Lagrangian relaxation of the rows that cover sensors.
// Given a dual value for each sensor, every region and host takes the most valuable sensors
// that fit, fractions allowed, and a region opens if they pay for its relay.
type lagrangian struct {
	s           *system
	bins        []bin
	dual        []float64
	subgradient []float64 // a subgradient at dual
	perUnit     []float64 // dual value over traffic
}

type bin struct {
	members            []int32 // a copy that may be reordered, if they do not all fit
	room, cost, copies float64
	fits               bool
}

func newLagrangian(s *system) *lagrangian {
	n := len(s.Traffic)
	p := &lagrangian{s: s, bins: make([]bin, 0, len(s.Sets)+len(s.Hosts)), dual: slices.Repeat([]float64{1}, n), subgradient: make([]float64, n), perUnit: make([]float64, n)}
	add := func(b bin) {
		weight := s.weight(b.members)
		for _, v := range b.members {
			if b.cost > 0 {
				p.dual[v] = min(p.dual[v], max(1, weight/b.room)/float64(len(b.members)))
			}
		}
		b.fits = weight <= b.room
		if !b.fits {
			b.members = slices.Clone(b.members)
		}
		p.bins = append(p.bins, b)
	}
	for _, set := range s.Sets {
		add(bin{members: set, room: s.Capacity, cost: 1, copies: float64(s.copies(set))})
	}
	for _, h := range s.Hosts {
		add(bin{members: h.Members, room: h.Spare, copies: 1})
	}
	return p
}

// value is a lower bound for any dual values that are not negative.
func (p *lagrangian) value() float64 {
	total := 0.0
	for v, dual := range p.dual {
		total, p.subgradient[v], p.perUnit[v] = total+dual, 1, math.Inf(1)
		if t := p.s.Traffic[v]; t > 0 {
			p.perUnit[v] = dual / t
		}
	}
	for k := range p.bins {
		b, worth := &p.bins[k], 0.0
		for _, v := range b.members {
			worth += p.dual[v]
		}
		if worth <= b.cost {
			continue
		}
		whole, share := len(b.members), 0.0
		if !b.fits {
			worth, whole, share = p.fractionalKnapsack(b)
			if worth <= b.cost {
				continue
			}
		}
		total -= b.copies * (worth - b.cost)
		for _, v := range b.members[:whole] {
			p.subgradient[v] -= b.copies
		}
		if share > 0 {
			p.subgradient[b.members[whole]] -= b.copies * share
		}
	}
	return total
}

// fractionalKnapsack sorts b's members so that it best takes the first whole of them, and
// a share of the next.
func (p *lagrangian) fractionalKnapsack(b *bin) (worth float64, whole int, share float64) {
	// Dual values move little from step to step, which suits insertion sort.
	if len(b.members) > 256 {
		slices.SortFunc(b.members, func(u, v int32) int { return cmp.Compare(p.perUnit[v], p.perUnit[u]) })
	}
	for i, v := range b.members {
		key := p.perUnit[v]
		for ; i > 0 && p.perUnit[b.members[i-1]] < key; i-- {
			b.members[i] = b.members[i-1]
		}
		b.members[i] = v
	}
	room := b.room
	for k, v := range b.members {
		if t := p.s.Traffic[v]; t > room {
			return worth + p.dual[v]*room/t, k, room / t
		}
		worth, room = worth+p.dual[v], room-p.s.Traffic[v]
	}
	return worth, len(b.members), 0
}

// dualPoint is a point of the Lagrangian relaxation, with the bound that it gives.
type dualPoint struct {
	dual  []float64
	value float64
}

// lagrangianBound climbs the relaxation by the volume algorithm: each step
// leaves the best dual values so far along an average of past subgradients. It starts
// from at, if that has dual values, and leaves the best there. It stops early when the
// bound reaches upper, the size of a known cover.
func (s *system) lagrangianBound(ctx context.Context, at *dualPoint, upper, steps int) int {
	if ctx.Err() != nil {
		return 0
	}
	p := newLagrangian(s)
	copy(p.dual, at.dual)
	best := p.value()
	centre, direction := slices.Clone(p.dual), slices.Clone(p.subgradient)
	// A sensor in many regions has a large subgradient, and would set the step size for all.
	meanSquare, weight := slices.Repeat([]float64{1}, len(centre)), make([]float64, len(centre))
	stepFactor, misses := 0.1, 0
	for ; steps > 0 && stepFactor > 1e-5 && roundUp(best) < upper && ctx.Err() == nil; steps-- {
		norm := 1e-9
		for v, h := range direction {
			meanSquare[v] += 0.02 * (p.subgradient[v]*p.subgradient[v] - meanSquare[v])
			weight[v] = 1 / (1 + meanSquare[v])
			if h > 0 || centre[v] > 0 {
				norm += weight[v] * h * h
			}
		}
		stride := stepFactor * (float64(upper) - best) / norm
		for v, h := range direction {
			p.dual[v] = max(0, min(1, centre[v]+stride*weight[v]*h))
		}
		value, mix := p.value(), blend(direction, p.subgradient, weight)
		for v := range direction {
			direction[v] += mix * (p.subgradient[v] - direction[v])
		}
		if value > best {
			best, stepFactor, misses = value, min(2, stepFactor*1.1), 0
			copy(centre, p.dual)
		} else {
			misses++
			if misses%10 == 0 {
				stepFactor *= 0.66
			}
		}
	}
	*at = dualPoint{centre, best}
	return roundUp(best)
}

// blend is the share of subgradient, within limits, that makes direction shortest.
func blend(direction, subgradient, weight []float64) float64 {
	toward, apart := 0.0, 1e-12
	for v, h := range direction {
		toward += weight[v] * h * (h - subgradient[v])
		apart += weight[v] * (h - subgradient[v]) * (h - subgradient[v])
	}
	return max(0.005, min(0.1, toward/apart))
}
