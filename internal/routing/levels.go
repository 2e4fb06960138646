package routing

import (
	"iter"
	"slices"

	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/pqueue"
)

// findLevels works out the least level of each relay, and reports whether every fixed relay has one.
func (s *search) findLevels() bool {
	if s.limit == far-1 {
		return true
	}
	var queue pqueue.Queue[int32]
	lower := func(i, level int32) {
		level = max(level, s.lowest[i])
		if level < s.least[i] && level <= s.highest[i] {
			s.least[i] = level
			queue.Push(float64(level), i)
		}
	}
	for i, direct := range s.toBase {
		s.least[i] = far
		if direct {
			lower(int32(i), 1)
		}
	}
	for queue.Len() > 0 {
		_, j := queue.Pop()
		for _, i := range s.previous[j] {
			lower(i, s.least[j]+1)
		}
	}
	return !slices.Contains(s.least[:len(s.p.Fixed)], far)
}

// hopsFrom yields the useful next hops that the levels allow a relay.
func (s *search) hopsFrom(i int) iter.Seq[int] {
	return func(yield func(int) bool) {
		if s.least[i] == far || s.toBase[i] && (!yield(network.Base) || !s.kind(i).Adaptive()) {
			return
		}
		for _, j := range s.next[i] {
			if s.least[j] < s.highest[i] && !yield(int(j)) {
				return
			}
		}
	}
}

// ceiling is the highest level that a relay may have if the routes into it are to stay.
type ceiling struct {
	relay int
	level int32
}

// tooLong lists ceilings for relays on routes with too many hops, those nearest to the sources
// first. Each lies within the relay's range of levels and below its top.
func (s *search) tooLong(l *network.Layout) (tight []ceiling) {
	if s.limit == far-1 || !s.p.Routed() {
		return nil
	}
	order, out := l.Downstream()
	longest, allowed := make([]int32, len(order)), slices.Repeat([]int32{far}, len(order))
	for _, i := range slices.Backward(order) {
		longest[i] = 1
		for _, k := range out[i] {
			if j := l.Links[k].To; j != network.Base {
				longest[i] = max(longest[i], longest[j]+1)
			}
		}
	}
	for i := range s.p.Fixed {
		allowed[i] = s.limit
	}
	for _, i := range l.Assign {
		if i != network.Unserved {
			allowed[i] = s.limit - 1
		}
	}
	for _, i := range order {
		if longest[i] <= allowed[i] {
			continue
		}
		if s.least[i] <= allowed[i] && allowed[i] < s.highest[i] {
			tight = append(tight, ceiling{i, allowed[i]})
		}
		for _, k := range out[i] {
			if j := l.Links[k].To; j != network.Base {
				allowed[j] = min(allowed[j], allowed[i]-1)
			}
		}
	}
	return tight
}
