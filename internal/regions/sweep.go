package regions

import (
	"math"
	"math/bits"
	"slices"

	"github.com/relayplan/relayplan/internal/buffer"
	"github.com/relayplan/relayplan/internal/geom"
)

const (
	// fullTurn is a whole circle in the units of pseudoAngle.
	fullTurn = 4.0
	// overHalfTurn is as much of each circle as a complete search must sweep. A
	// region is convex and its corners turn by at most half a circle, so one of
	// its sides faces into any range of directions wider than that.
	overHalfTurn = 2.01
)

// pseudoAngle grows with the direction of (x, y), from 0 to fullTurn.
func pseudoAngle(x, y float64) float64 {
	t := x / (math.Abs(x) + math.Abs(y))
	if y < 0 {
		return 3 + t
	}
	return 1 - t
}

// event is where a circle enters or leaves the disc near[slot].
type event struct {
	angle  float64
	slot   int32
	leaves bool
}

// sweeper walks round one circle at a time, and tracks the discs it is in.
type sweeper struct {
	index          *Index
	near           []int32
	inside         []uint64 // a bit for each of near
	depth          int      // bits set in inside
	events, sorted []event
	starts         []int32
	skip           []bool // discs to leave out, if not nil
	met            int    // neighbours found so far
}

// peaks walks disc k's circle from angle 0 to end, and calls visit wherever the
// set of discs is larger than just before and just after, until it returns false.
func (s *sweeper) peaks(k int, end float64, visit func() bool) {
	s.begin(k, end)
	rising := true
	for _, e := range s.sorted {
		if e.leaves {
			if rising && !visit() {
				return
			}
			s.depth--
		} else {
			s.depth++
		}
		rising = !e.leaves
		s.inside[e.slot/64] ^= 1 << (e.slot % 64)
	}
	if rising {
		visit()
	}
}

func (s *sweeper) begin(k int, end float64) {
	own := s.index.discs[k]
	s.near = s.index.ranksMeeting(s.near[:0], own)
	s.met += len(s.near)
	if s.skip != nil {
		s.near = slices.DeleteFunc(s.near, func(j int32) bool { return s.skip[j] })
	}
	s.inside = buffer.Zeroed(s.inside, (len(s.near)+63)/64)
	s.events, s.depth = s.events[:0], 0
	for slot, j := range s.near {
		from, to, share := arc(own, s.index.discs[j])
		if share == whole || share == part && from > to {
			s.inside[slot/64] |= 1 << (slot % 64)
			s.depth++
		}
		if share == part && from <= end {
			s.events = append(s.events, event{from, int32(slot), false})
		}
		if share == part && to <= end {
			s.events = append(s.events, event{to, int32(slot), true})
		}
	}
	s.sortEvents(end)
}

// sortEvents orders events by angle, entries before exits, through buckets.
func (s *sweeper) sortEvents(end float64) {
	n := len(s.events)
	scale := float64(n) / end
	s.starts, s.sorted = buffer.Zeroed(s.starts, n+2), buffer.Zeroed(s.sorted, n)
	for _, e := range s.events {
		s.starts[int(e.angle*scale)+1]++
	}
	for b := range n + 1 {
		s.starts[b+1] += s.starts[b]
	}
	for _, e := range s.events {
		b := int(e.angle * scale)
		s.sorted[s.starts[b]] = e
		s.starts[b]++
	}
	from := int32(0)
	for _, to := range s.starts[:n+1] {
		if to-from > 1 {
			slices.SortFunc(s.sorted[from:to], compareEvents)
		}
		from = to
	}
}

func compareEvents(a, b event) int {
	switch {
	case a.angle < b.angle:
		return -1
	case a.angle > b.angle:
		return 1
	case a.leaves == b.leaves:
		return 0
	case b.leaves:
		return -1
	}
	return 1
}

// members appends the ranks of the discs that the sweep is in, ascending.
func (s *sweeper) members(set []int32) []int32 {
	for w, word := range s.inside {
		for ; word != 0; word &= word - 1 {
			set = append(set, s.near[w*64+bits.TrailingZeros64(word)])
		}
	}
	return set
}

// extent says how much of a circle lies in a disc.
type extent int

const (
	none extent = iota
	part
	whole
)

// arc finds the anticlockwise stretch of a's circle that b holds, given that
// the discs meet.
func arc(a, b geom.Disc) (from, to float64, share extent) {
	v := b.Centre.Sub(a.Centre)
	d, diff, sum := v.Norm(), a.Radius-b.Radius, a.Radius+b.Radius
	if d <= -diff || a.Radius == 0 {
		return 0, 0, whole
	}
	if d < diff {
		return 0, 0, none
	}
	// Both are scaled by 2d. Heron's form stays accurate for very unequal radii.
	along := d*d + diff*sum
	across := math.Sqrt(max(0, (sum-d)*(sum+d))) * math.Sqrt((d-diff)*(d+diff))
	v = v.Scale(1 / d)
	from = pseudoAngle(v.X*along+v.Y*across, v.Y*along-v.X*across)
	to = pseudoAngle(v.X*along-v.Y*across, v.Y*along+v.X*across)
	// Rounding may swap the ends of an arc that is almost nothing, or almost all.
	switch {
	case math.IsNaN(from + to), along < 0 && from <= to && to-from < 1:
		return 0, 0, whole
	case along > 0 && from > to && from-to < 1:
		return to, from, part
	}
	return from, to, part
}
