package cover

import (
	"cmp"
	"context"
	"math"
	"slices"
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
	if s.limit > 0 {
		least = s.counted(0).volumeBound()
	}
	if math.IsInf(s.capacity, 1) {
		return least
	}
	load := s.weight(upTo(len(s.traffic)))
	for _, h := range s.hosts {
		load -= min(h.spare, s.weight(h.members))
	}
	// Only rounding is given away: the capacity already has the bound's room.
	return max(least, int(math.Ceil(load/s.capacity*(1-1e-9)-1e-9)))
}

// hosted marks the sensors that some host reaches.
func (s *system) hosted() []bool {
	marked := make([]bool, len(s.traffic))
	for _, h := range s.hosts {
		for _, v := range h.members {
			marked[v] = true
		}
	}
	return marked
}

// fewestFirst orders sensors by the number of their regions.
func fewestFirst(holders [][]int32) []int32 {
	order := upTo(len(holders))
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(len(holders[a])-len(holders[b]), int(a-b)) })
	return order
}

// packingBound counts sensors out of the hosts' reach of which no two share a region.
func (s *system) packingBound(holders [][]int32) int {
	used, hosted := make([]bool, len(s.sets)), s.hosted()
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

// pack splits a set into relays' worth of traffic, by first fit, heaviest first.
func (s *system) pack(set []int32) [][]int32 {
	var bins [][]int32
	var room []float64
	if len(set) == 0 {
		return nil
	}
	order := slices.Clone(set)
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(s.traffic[b], s.traffic[a]) })
	open, lightest := 0, s.traffic[order[len(order)-1]]
	for _, v := range order {
		for open < len(room) && room[open] < lightest {
			open++
		}
		k := open
		for k < len(room) && room[k] < s.traffic[v] {
			k++
		}
		if k == len(room) {
			bins, room = append(bins, nil), append(room, s.capacity)
		}
		bins[k], room[k] = append(bins[k], v), room[k]-s.traffic[v]
		if len(bins[k]) == s.limit {
			room[k] = -1
		}
	}
	return bins
}

// copies is as many relays as any best cover has in one region.
func (s *system) copies(set []int32) int {
	if s.fits(set, s.capacity) {
		return 1
	}
	return len(s.pack(set))
}

// pricer evaluates the Lagrangian relaxation of the rows that cover sensors.
// Given a price for each sensor, every region and host takes the dearest sensors
// that fit, fractions allowed, and a region opens if they pay for its relay.
type pricer struct {
	s       *system
	bins    []bin
	price   []float64
	slope   []float64 // a subgradient at price
	perUnit []float64 // price over traffic
}

type bin struct {
	members            []int32 // a copy that may be reordered, if they do not all fit
	room, cost, copies float64
	fits               bool
}

func newPricer(s *system) *pricer {
	n := len(s.traffic)
	p := &pricer{s: s, bins: make([]bin, 0, len(s.sets)+len(s.hosts)), price: slices.Repeat([]float64{1}, n), slope: make([]float64, n), perUnit: make([]float64, n)}
	add := func(b bin) {
		weight := s.weight(b.members)
		for _, v := range b.members {
			if b.cost > 0 {
				p.price[v] = min(p.price[v], max(1, weight/b.room)/float64(len(b.members)))
			}
		}
		b.fits = weight <= b.room
		if !b.fits {
			b.members = slices.Clone(b.members)
		}
		p.bins = append(p.bins, b)
	}
	for _, set := range s.sets {
		add(bin{members: set, room: s.capacity, cost: 1, copies: float64(s.copies(set))})
	}
	for _, h := range s.hosts {
		add(bin{members: h.members, room: h.spare, copies: 1})
	}
	return p
}

// value is a lower bound for any prices that are not negative.
func (p *pricer) value() float64 {
	total := 0.0
	for v, price := range p.price {
		total, p.slope[v], p.perUnit[v] = total+price, 1, math.Inf(1)
		if t := p.s.traffic[v]; t > 0 {
			p.perUnit[v] = price / t
		}
	}
	for k := range p.bins {
		b, worth := &p.bins[k], 0.0
		for _, v := range b.members {
			worth += p.price[v]
		}
		if worth <= b.cost {
			continue
		}
		whole, share := len(b.members), 0.0
		if !b.fits {
			worth, whole, share = p.dearest(b)
			if worth <= b.cost {
				continue
			}
		}
		total -= b.copies * (worth - b.cost)
		for _, v := range b.members[:whole] {
			p.slope[v] -= b.copies
		}
		if share > 0 {
			p.slope[b.members[whole]] -= b.copies * share
		}
	}
	return total
}

// dearest sorts b's members so that it best takes the first whole of them, and
// a share of the next.
func (p *pricer) dearest(b *bin) (worth float64, whole int, share float64) {
	// Prices move little from step to step, which suits insertion sort.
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
		if t := p.s.traffic[v]; t > room {
			return worth + p.price[v]*room/t, k, room / t
		}
		worth, room = worth+p.price[v], room-p.s.traffic[v]
	}
	return worth, len(b.members), 0
}

// prices are a point of the Lagrangian relaxation, with the bound that it gives.
type prices struct {
	price []float64
	value float64
}

// lagrangianBound climbs the relaxation by the volume algorithm: each step
// leaves the best prices so far along an average of past subgradients. It starts
// from at, if that has prices, and leaves the best there. It stops early when the
// bound reaches upper, the size of a known cover.
func (s *system) lagrangianBound(ctx context.Context, at *prices, upper, steps int) int {
	if ctx.Err() != nil {
		return 0
	}
	p := newPricer(s)
	copy(p.price, at.price)
	best := p.value()
	centre, heading := slices.Clone(p.price), slices.Clone(p.slope)
	// A sensor in many regions has a wild slope, and would set the pace for all.
	wildness, weight := slices.Repeat([]float64{1}, len(centre)), make([]float64, len(centre))
	pace, misses := 0.1, 0
	for ; steps > 0 && pace > 1e-5 && roundUp(best) < upper && ctx.Err() == nil; steps-- {
		norm := 1e-9
		for v, h := range heading {
			wildness[v] += 0.02 * (p.slope[v]*p.slope[v] - wildness[v])
			weight[v] = 1 / (1 + wildness[v])
			if h > 0 || centre[v] > 0 {
				norm += weight[v] * h * h
			}
		}
		stride := pace * (float64(upper) - best) / norm
		for v, h := range heading {
			p.price[v] = max(0, min(1, centre[v]+stride*weight[v]*h))
		}
		value, mix := p.value(), blend(heading, p.slope, weight)
		for v := range heading {
			heading[v] += mix * (p.slope[v] - heading[v])
		}
		if value > best {
			best, pace, misses = value, min(2, pace*1.1), 0
			copy(centre, p.price)
		} else {
			misses++
			if misses%10 == 0 {
				pace *= 0.66
			}
		}
	}
	*at = prices{centre, best}
	return roundUp(best)
}

// blend is the share of slope, within limits, that makes heading shortest.
func blend(heading, slope, weight []float64) float64 {
	toward, apart := 0.0, 1e-12
	for v, h := range heading {
		toward += weight[v] * h * (h - slope[v])
		apart += weight[v] * (h - slope[v]) * (h - slope[v])
	}
	return max(0.005, min(0.1, toward/apart))
}
