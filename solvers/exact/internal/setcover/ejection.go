package setcover

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
)

// chainDepth is the most relays that one search for a chain looks at.
const chainDepth = 100

// slot is a relay during an ejection chain search.
type slot struct {
	group
	region []int32 // the sensors in its reach, or nil once it is closed
	room   float64
	seen   int   // the last search that reached it
	via    int32 // the sensor that would come in on that search
	moved  int   // the step at which it last changed region
}

// ejectionSearch is a local search under capacity. It closes a relay, then reassigns its
// sensors by ejection chains, in which each sensor displaces the next, and moves relays
// toward the sensors for which that fails.
type ejectionSearch struct {
	s                  *system
	holders            [][]int32
	slots              []slot
	open               sparseSet // the added relays that are not closed
	reach              [][]int32 // the slots whose region has each sensor
	slotOfSensor       []int32   // each sensor's slot, or -1
	unassigned         sparseSet
	weight             []int // grows each time a sensor finds no place
	queue              []int32
	stamp              []int
	search, step, work int
	random             *rand.Rand
}

// ejectionChains returns a cover that is no larger than start, or nil if start
// leaves out sensors for which it finds no place. It stops at bound, or after
// about the given work.
func (s *system) ejectionChains(ctx context.Context, start []group, bound, work int, random *rand.Rand) []group {
	c, best := newEjectionSearch(s, start, random), start
	if len(c.unassigned.items) > 0 {
		best = nil
	}
	// Copying the cover after each gain would take quadratic time on a large one.
	stride, uneven := 1+len(start)/500, !s.even()
	for ; c.work < work && (c.step%64 != 0 || ctx.Err() == nil); c.step++ {
		if len(c.unassigned.items) == 0 {
			best = c.groups()
			if len(c.open.items) <= bound {
				break
			}
			for range min(stride, len(c.open.items)-bound) {
				c.close(c.lightest())
			}
			stride = max(1, stride*31/32)
		} else if v := c.unassigned.any(random); !c.chain(v) {
			c.weight[v]++
			if uneven {
				c.gather(v)
			}
			if !uneven || c.random.IntN(6) == 0 || !c.eject(v) {
				c.attract(v)
			}
			c.drift()
		}
	}
	return best
}

func newEjectionSearch(s *system, start []group, random *rand.Rand) *ejectionSearch {
	n := len(s.Traffic)
	c := &ejectionSearch{
		s: s, holders: transpose(n, s.Sets), open: newSparseSet(len(start) + len(s.Hosts)), reach: make([][]int32, n),
		slotOfSensor: slices.Repeat([]int32{-1}, n), unassigned: sparseSet{cover.UpTo(n), cover.UpTo(n)}, weight: slices.Repeat([]int{1}, n),
		stamp: make([]int, n), step: 8, random: random,
	}
	create := func(relay int, region []int32, room float64) int32 {
		c.slots = append(c.slots, slot{group: group{Relay: relay}, room: room})
		c.pin(int32(len(c.slots)-1), region)
		return int32(len(c.slots) - 1)
	}
	slotOf := map[int]int32{}
	for _, h := range s.Hosts {
		slotOf[h.Relay] = create(h.Relay, h.Members, h.Spare)
	}
	for _, g := range start {
		k := slotOf[g.Relay]
		if g.Relay == cover.NewRelay {
			k = create(cover.NewRelay, s.Sets[s.regionOf(c.holders, slices.Sorted(slices.Values(g.Members)))], s.Capacity)
			c.open.add(k)
		}
		for _, v := range g.Members {
			c.enter(v, k)
		}
	}
	return c
}

func (c *ejectionSearch) groups() []group {
	var groups []group
	for _, k := range c.slots {
		if len(k.Members) > 0 {
			groups = append(groups, group{Relay: k.Relay, Members: slices.Clone(k.Members)})
		}
	}
	c.work += len(c.slotOfSensor)
	return groups
}

// takes reports whether a slot has room for v as it stands.
func (c *ejectionSearch) takes(k *slot, v int32) bool {
	return c.s.Traffic[v] <= k.room && (c.s.Limit == 0 || len(k.Members) < c.s.Limit)
}

func (c *ejectionSearch) enter(v, k int32) {
	c.unassigned.remove(v)
	c.slotOfSensor[v] = k
	c.slots[k].Members = append(c.slots[k].Members, v)
	c.slots[k].room -= c.s.Traffic[v]
}

func (c *ejectionSearch) leave(v int32) {
	k := &c.slots[c.slotOfSensor[v]]
	k.Members = cut(k.Members, v)
	k.room += c.s.Traffic[v]
	c.slotOfSensor[v] = -1
	c.unassigned.add(v)
}

// cut removes v from an unordered list that has it.
func cut(list []int32, v int32) []int32 {
	list[slices.Index(list, v)] = list[len(list)-1]
	return list[:len(list)-1]
}

// pin moves slot k to a region, and unassigns the sensors that it then cannot reach.
func (c *ejectionSearch) pin(k int32, region []int32) {
	own := &c.slots[k]
	for _, v := range own.region {
		c.reach[v] = cut(c.reach[v], k)
	}
	for _, v := range region {
		c.reach[v] = append(c.reach[v], k)
	}
	own.region = region
	for i := len(own.Members) - 1; i >= 0; i-- {
		if v := own.Members[i]; !slices.Contains(c.reach[v], k) {
			c.leave(v)
		}
	}
	c.work += 8 * len(region)
}

func (c *ejectionSearch) close(k int32) {
	c.pin(k, nil)
	c.open.remove(k)
}

// lightest is the added relay with most room, of a sample.
func (c *ejectionSearch) lightest() int32 {
	best := c.open.any(c.random)
	for range 100 {
		if k := c.open.any(c.random); c.slots[k].room > c.slots[best].room {
			best = k
		}
	}
	return best
}

// chain searches breadth first for an ejection chain that assigns v, and applies it.
func (c *ejectionSearch) chain(v int32) bool {
	c.search++
	c.queue = append(c.queue[:0], v)
	for at, seen := 0, 0; at < len(c.queue) && seen < chainDepth; at++ {
		u := c.queue[at]
		c.work += 2 + len(c.reach[u])
		for _, k := range c.reach[u] {
			next := &c.slots[k]
			if next.seen == c.search {
				continue
			}
			next.seen, next.via = c.search, u
			seen++
			if c.takes(next, u) {
				c.follow(k)
				return true
			}
			for _, out := range next.Members {
				if c.s.Traffic[u] <= next.room+c.s.Traffic[out] {
					c.queue = append(c.queue, out)
				}
			}
			c.work += len(next.Members)
		}
	}
	return false
}

// follow applies the chain that ends in slot k.
func (c *ejectionSearch) follow(k int32) {
	for k >= 0 {
		v := c.slots[k].via
		from := c.slotOfSensor[v]
		if from >= 0 {
			c.leave(v)
		}
		c.enter(v, k)
		k = from
	}
}

// attract gives v the nearby added relay that loses least weight by moving to
// one of a few of v's regions, at the cost of other sensors if it is full.
func (c *ejectionSearch) attract(v int32) {
	best, least := int32(-1), 0
	var target []int32
	for range 4 {
		region := c.s.Sets[c.holders[v][c.random.IntN(len(c.holders[v]))]]
		c.search++
		gain := 0
		for _, u := range region {
			c.stamp[u] = c.search
			if c.slotOfSensor[u] < 0 {
				gain += c.weight[u]
			}
		}
		for _, u := range region {
			k := c.slotOfSensor[u]
			if k < 0 || c.slots[k].seen == c.search || c.slots[k].Relay != cover.NewRelay || c.slots[k].moved > c.step-3 {
				continue
			}
			c.slots[k].seen = c.search
			if loss := c.loss(k) - gain; best < 0 || loss < least {
				best, least, target = k, loss, region
			}
		}
		c.work += 2 * len(region)
	}
	if best < 0 {
		if len(c.open.items) == 0 {
			return
		}
		best, target = c.lightest(), c.s.Sets[c.holders[v][0]]
	}
	c.pin(best, target)
	own := &c.slots[best]
	for !c.takes(own, v) && len(own.Members) > 0 {
		c.leave(own.Members[c.random.IntN(len(own.Members))])
	}
	own.moved = c.step
	c.enter(v, best)
}

// loss is the weight of slot k's sensors that the current search has not stamped.
func (c *ejectionSearch) loss(k int32) int {
	loss := 0
	for _, u := range c.slots[k].Members {
		if c.stamp[u] != c.search {
			loss += c.weight[u]
		}
	}
	c.work += len(c.slots[k].Members)
	return loss
}

// drift moves a random relay to another region that has all its sensors, which
// opens new chains at no cost.
func (c *ejectionSearch) drift() {
	if len(c.open.items) == 0 {
		return
	}
	k := c.open.any(c.random)
	members := c.slots[k].Members
	if len(members) == 0 {
		return
	}
	options := c.holders[members[c.random.IntN(len(members))]]
	for range 8 {
		region := c.s.Sets[options[c.random.IntN(len(options))]]
		c.work += 16
		if !slices.ContainsFunc(members, func(v int32) bool { _, in := slices.BinarySearch(region, v); return !in }) {
			c.pin(k, region)
			return
		}
	}
}
