package lns

import (
	"slices"

	"github.com/relayplan/relayplan/internal/network"
)

// serve assigns a sensor to v, whose excess its traffic becomes.
func (s *state) serve(sensor, v int) {
	r := s.edit(v)
	r.assigned, r.work = append(r.assigned, sensor), r.work+s.units(s.p.Sensors[sensor].Traffic)
	s.rehomed, s.host[sensor] = append(s.rehomed, [2]int{sensor, s.host[sensor]}), v
	s.settle(v)
}

// evict makes a sensor unassigned.
func (s *state) evict(sensor int) {
	v := s.host[sensor]
	r := s.edit(v)
	k := slices.Index(r.assigned, sensor)
	r.assigned, r.work = slices.Delete(r.assigned, k, k+1), r.work-s.units(s.p.Sensors[sensor].Traffic)
	s.rehomed, s.host[sensor], s.unassigned = append(s.rehomed, [2]int{sensor, v}), none, append(s.unassigned, sensor)
	s.withdraw(v, r.work)
}

// shift changes the flow from one relay to another or the base. It settles neither.
func (s *state) shift(from, to int, by int64) {
	r := s.edit(from)
	k := slices.IndexFunc(r.out, func(h hop) bool { return h.to == to })
	fresh := k < 0
	if fresh {
		k, r.out = len(r.out), append(r.out, hop{to: to, length: r.at.Dist(s.place(to))})
	}
	r.out[k].flow, r.sent = r.out[k].flow+by, r.sent+by
	gone := r.out[k].flow == 0
	if gone {
		r.out = slices.Delete(r.out, k, k+1)
	}
	if to == network.Base {
		return
	}
	next := s.edit(to)
	next.work += by
	if fresh {
		next.senders = append(next.senders, from)
	}
	if gone {
		k := slices.Index(next.senders, from)
		next.senders = slices.Delete(next.senders, k, k+1)
	}
}

// withdraw takes v's traffic out of the network until it sends at most keep.
func (s *state) withdraw(v int, keep int64) {
	for s.relays[v].sent > keep {
		r := &s.relays[v]
		last := r.out[len(r.out)-1]
		s.shift(v, last.to, -min(last.flow, r.sent-keep))
		if last.to != network.Base {
			s.withdraw(last.to, s.relays[last.to].work)
		}
	}
	s.settle(v)
}

// strip leaves v only its own load: its sensors become unassigned, and its senders get
// their traffic back. An added relay is then gone.
func (s *state) strip(v int) {
	s.withdraw(v, 0)
	for len(s.relays[v].assigned) > 0 {
		s.evict(s.relays[v].assigned[0])
	}
	for len(s.relays[v].senders) > 0 {
		from := s.relays[v].senders[0]
		out := s.relays[from].out
		s.shift(from, v, -out[slices.IndexFunc(out, func(h hop) bool { return h.to == v })].flow)
		s.settle(from)
	}
	s.settle(v)
	s.removeIdle(v)
}

// cycleCanceller cancels the cycles that new paths form with old ones.
type cycleCanceller struct {
	// done holds the pass in which each relay was found to lead to no cycle.
	done []int
	pass int
	path []int
}

// cancelCycles cancels every cycle that can be reached from v.
func (u *cycleCanceller) cancelCycles(s *state, v int) {
	u.done = append(u.done, make([]int, len(s.relays)-len(u.done))...)
	u.pass++
	for u.path = u.path[:0]; u.cancel(s, v); {
		u.path = u.path[:0]
	}
}

// cancel cancels one cycle, and reports whether there was any.
func (u *cycleCanceller) cancel(s *state, v int) bool {
	if v == network.Base || u.done[v] == u.pass {
		return false
	}
	if k := slices.Index(u.path, v); k >= 0 {
		cycle, least := append(u.path[k:], v), int64(1<<62)
		for i, from := range cycle[:len(cycle)-1] {
			out := s.relays[from].out
			least = min(least, out[slices.IndexFunc(out, func(h hop) bool { return h.to == cycle[i+1] })].flow)
		}
		for i, from := range cycle[:len(cycle)-1] {
			s.shift(from, cycle[i+1], -least)
		}
		for _, w := range cycle[1:] {
			s.settle(w)
		}
		return true
	}
	u.path = append(u.path, v)
	for _, h := range s.relays[v].out {
		if u.cancel(s, h.to) {
			return true
		}
	}
	u.path, u.done[v] = u.path[:len(u.path)-1], u.pass
	return false
}
