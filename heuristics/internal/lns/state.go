package lns

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
)

const (
	none = -1
	// loadTolerance is the share by which a capacity or battery may be exceeded.
	loadTolerance = 4e-10
)

// relay is a relay of the state. Traffic is in whole units, so that taking it away
// again leaves no rounding error, and every source has at least one.
type relay struct {
	at geom.Point
	// site is its index among the problem's sites, or none.
	site int
	// kind is the cheapest that can do its work, or none if there is no such.
	kind     int
	alive    bool
	assigned []int
	senders  []int
	out      []hop
	// work is all that it must send, and sent what has a next hop.
	work, sent int64
}

type hop struct {
	to     int
	flow   int64
	length float64
}

func (r *relay) excess() int64 { return r.work - r.sent }

// state is a layout that can be changed, and taken back to the last commit.
type state struct {
	*instance
	relays []relay
	host   []int
	index  *geom.Grid
	// standing counts the relays on each site.
	standing []int
	vacant   []int
	cost     float64

	// before holds the relays changed since the last commit, as they were.
	before     []savedRelay
	saved      []bool
	rehomed    [][2]int
	unassigned []int
}

type savedRelay struct {
	id int
	relay
}

func newState(t *instance) *state {
	s := &state{instance: t, host: slices.Repeat([]int{none}, len(t.p.Sensors)), index: geom.NewGrid(t.cell, nil), standing: make([]int, len(t.p.Sites))}
	for _, f := range t.p.Fixed {
		v := s.open(f.At, none)
		s.relays[v].kind, s.relays[v].work = f.Type, t.units(f.Load)
	}
	return s
}

func (s *state) fixed(v int) bool { return v < len(s.p.Fixed) }

// edit returns a relay that is about to change. The pointer lasts until the next open.
func (s *state) edit(v int) *relay {
	r := &s.relays[v]
	if !s.saved[v] {
		s.saved[v], s.before = true, append(s.before, savedRelay{v, *r})
		r.assigned, r.senders, r.out = slices.Clone(r.assigned), slices.Clone(r.senders), slices.Clone(r.out)
	}
	return r
}

// open adds a relay with nothing to do.
func (s *state) open(at geom.Point, site int) int {
	v := len(s.relays)
	if n := len(s.vacant); n > 0 {
		v, s.vacant = s.vacant[n-1], s.vacant[:n-1]
	} else {
		s.relays, s.saved = append(s.relays, relay{}), append(s.saved, false)
	}
	*s.edit(v) = relay{at: at, site: site, kind: s.byPrice[0], alive: true}
	s.file(v, 1)
	return v
}

// file enters a living relay in the index and on its site, or with -1 takes it out.
func (s *state) file(v, count int) {
	r := &s.relays[v]
	if !r.alive {
		return
	}
	if r.site != none {
		s.standing[r.site] += count
	}
	if count > 0 {
		s.index.Insert(v, r.at)
	} else {
		s.index.Remove(v)
	}
}

// removeIdle removes a relay that has no work. Until then it costs nothing, and new
// paths may take it up again.
func (s *state) removeIdle(v int) {
	if s.relays[v].work == 0 {
		s.file(v, -1)
		s.edit(v).alive = false
	}
}

// settle gives a changed relay the cheapest kind that will do.
func (s *state) settle(v int) {
	r := s.edit(v)
	r.kind = none
	for _, k := range s.kindsFor(v) {
		if s.spare(r, k, 0, 0) >= 0 {
			r.kind = k
			return
		}
	}
}

// kindsFor lists the kinds that a relay may have, cheapest first.
func (s *state) kindsFor(v int) []int {
	if v != none && s.fixed(v) {
		k := s.p.Fixed[v].Type
		return s.each[k : k+1]
	}
	return s.byPrice
}

// spare is the share of its battery that a relay of kind k would have left for the
// traffic that has no next hop, or negative if it cannot take on the more work and sensors.
func (s *state) spare(r *relay, k int, more int64, assigned int) float64 {
	h := &s.kinds[k]
	if s.traffic(r.work+more) > h.Capacity*(1+loadTolerance) || len(r.assigned)+assigned > h.MaxSensors {
		return -1
	}
	left := 1 + loadTolerance
	for _, hop := range r.out {
		if hop.length > h.Range+s.p.Slack(h.Range) {
			return -1
		}
		left -= s.traffic(hop.flow) * h.Drain(hop.length)
	}
	return left
}

// span is the longest hop over which a relay of kind k can send more, besides all that
// it has not yet sent, or negative if it cannot.
func (s *state) span(r *relay, k int, more int64, assigned int) float64 {
	h, left := &s.kinds[k], s.spare(r, k, more, assigned)
	if left < 0 || !h.Adaptive() {
		return math.Copysign(h.Range, left)
	}
	each := (left-loadTolerance/2)/s.traffic(r.excess()+more) - h.Flat
	if each < 0 {
		return -1
	}
	return min(h.Range, h.Unit*math.Pow(each, 1/h.Exponent))
}

func (s *state) price(v int, r *relay) float64 {
	switch {
	case r.work == 0:
		return 0
	case r.kind == none:
		return math.Inf(1)
	case s.fixed(v):
		return 0
	}
	return s.kinds[r.kind].Price
}

// change is how the cost differs from the last commit.
func (s *state) change() (sum float64) {
	for k := range s.before {
		b := &s.before[k]
		sum += s.price(b.id, &s.relays[b.id]) - s.price(b.id, &b.relay)
	}
	return sum
}

func (s *state) commit() {
	s.cost += s.change()
	for _, b := range s.before {
		s.removeIdle(b.id)
	}
	s.forget()
}

func (s *state) rollBack() {
	for _, b := range s.before {
		s.file(b.id, -1)
		s.relays[b.id] = b.relay
		s.file(b.id, 1)
	}
	for _, was := range slices.Backward(s.rehomed) {
		s.host[was[0]] = was[1]
	}
	s.forget()
}

func (s *state) forget() {
	for _, b := range s.before {
		s.saved[b.id] = false
		if !s.relays[b.id].alive {
			s.vacant = append(s.vacant, b.id)
		}
	}
	s.before, s.rehomed, s.unassigned = s.before[:0], s.rehomed[:0], s.unassigned[:0]
}

func (s *state) place(v int) geom.Point {
	if v == network.Base {
		return geom.Point{}
	}
	return s.relays[v].at
}
