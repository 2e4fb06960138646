package plane

import (
	"cmp"
	"slices"

	"github.com/relayplan/relayplan/internal/bitset"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
)

const (
	// leastViolation is how far a solution must fall short of a cut for it to be added.
	leastViolation = 1e-3
	// From each source it tries quickSets sets, and thoroughSets if that finds nothing.
	quickSets, thoroughSets = 4, 30
	// A round adds cutsPerRound cuts and one for every two sources, small ones first.
	cutsPerRound, sizePenalty = 15, 0.01
)

// separator finds cuts that a node's solution breaks.
//
// Once all traffic is routed, the further flow that a set of sources can send is
// the slack of the smallest cut around them. Rounding up adds less than one relay,
// so only sets with a slack under one can give a broken cut, and slack only grows
// with the set. The separator grows sets from each source until their slack is spent.
type separator struct {
	support
	n      *node
	seen   map[uint64]bool
	forced []int32
	found  []candidate
	// budget is the number of sets that may still be tried.
	budget int
	// routed says that the solution can carry all traffic.
	routed bool
}

// candidate is the inside of a broken cut, in nodes of the support.
type candidate struct {
	inside    bitset.Set
	violation float64
}

// separate adds broken limits or cuts to n's program, and returns how many.
func (s *separator) separate(n *node) int {
	if added := n.addLimits(); added > 0 {
		return added
	}
	s.n, s.found = n, s.found[:0]
	if s.seen == nil {
		s.seen = map[uint64]bool{}
	}
	clear(s.seen)
	s.load(n.graph, n.lp.basic)
	s.routed = true
	for v := range slices.Backward(n.sources) {
		want := n.places[n.sources[v]].load / n.field.Problem.Capacity
		s.forced = append(s.forced[:0], int32(2*v))
		if s.push(s.forced, want) < want-1e-6 {
			s.routed = false
			s.consider()
		}
	}
	for _, effort := range []int{quickSets, thoroughSets} {
		for v := range slices.Backward(n.sources) {
			s.forced, s.budget = s.forced[:0], effort
			s.grow(v, 0, uint64(effort))
		}
		if added := s.addCandidates(); added > 0 {
			return added
		}
	}
	return 0
}

// grow adds source v to the forced set, and then tries to add more.
func (s *separator) grow(v int, slack float64, variation uint64) {
	if s.toBase[v] {
		return
	}
	s.budget--
	mark := len(s.log)
	s.forced = append(s.forced, int32(2*v+1))
	spent := float64(bounds.Paths(s.n.field.Problem)) - leastViolation
	slack += s.push(s.forced, spent-slack)
	if slack < spent-2*flowTolerance {
		if key := s.left.Hash() + variation; !s.seen[key] {
			s.seen[key] = true
			s.consider()
			for _, w := range s.nearby() {
				if w < 0 || s.budget <= 0 {
					break
				}
				s.grow(w, slack, variation)
			}
		}
	}
	s.forced = s.forced[:len(s.forced)-1]
	s.undo(mark)
}

// nearby lists the few sources outside the last cut that lie nearest its inside.
// The list ends at the first -1.
func (s *separator) nearby() (nearest [5]int) {
	var gaps [len(nearest)]float64
	for k := range nearest {
		nearest[k], gaps[k] = -1, infiniteCost
	}
	for w := range s.n.sources {
		if s.left.Has(w) || s.toBase[w] {
			continue
		}
		gap := infiniteCost
		for v := range s.left.All() {
			if v >= len(s.n.sources) {
				break
			}
			gap = min(gap, s.n.positions[v].Dist2(s.n.positions[w]))
		}
		for k := range nearest {
			if gap < gaps[k] {
				gap, gaps[k], w, nearest[k] = gaps[k], gap, nearest[k], w
			}
		}
	}
	return nearest
}

// consider notes the cut that the last search showed, if it is broken.
func (s *separator) consider() {
	load, room := 0.0, 0.0
	for v := range s.entered.All() {
		if !s.left.Has(v) {
			room += s.capacity[v]
		}
	}
	for v, place := range s.n.sources {
		if s.entered.Has(v) || s.left.Has(v) {
			load += s.n.places[place].load
		}
	}
	violation := float64(max(bounds.Paths(s.n.field.Problem), s.n.field.Problem.RelaysFor(load))) - room
	if key := s.left.Hash(); violation > leastViolation && !s.seen[key] {
		s.seen[key] = true
		s.found = append(s.found, candidate{slices.Clone(s.left), violation})
	}
}

// addCandidates extends the best candidates to cuts of the whole graph, and adds them.
func (s *separator) addCandidates() int {
	n, before := s.n, len(s.n.lp.rows)
	slices.SortStableFunc(s.found, func(a, b candidate) int {
		return cmp.Compare(b.violation-sizePenalty*float64(b.inside.Count()), a.violation-sizePenalty*float64(a.inside.Count()))
	})
	region, cutSet := n.newSet(), n.newSet()
	for _, c := range s.found {
		if len(n.lp.rows)-before >= cutsPerRound+len(n.sources)/2 {
			break
		}
		clear(region)
		for v := range c.inside.All() {
			region.Add(s.places[v])
		}
		n.layers(region, cutSet, func(cutSet bitset.Set, count int) bool {
			return n.lp.sum(bitset.Span{Words: cutSet}) < float64(count)-leastViolation && n.addCut(cutSet, count)
		})
	}
	s.found = s.found[:0]
	return len(n.lp.rows) - before
}
