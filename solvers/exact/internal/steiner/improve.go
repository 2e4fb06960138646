package steiner

import (
	"context"
	"slices"
)

const (
	// pathNoise varies the paths of local search.
	pathNoise = 0.3
	// mostRemoved is the most options that one move takes out.
	mostRemoved = 6
)

// improve makes so many random moves from a complete set, and keeps each that costs no
// more. A move inserts a node, or removes a few neighbours and reconnects the rest, which
// includes key-path exchange. Node elimination follows either.
func (s *search) improve(ctx context.Context, moves int) {
	s.noise = pathNoise
	cost := s.total()
	var saved []int32
	for ; moves > 0 && ctx.Err() == nil && len(s.bought) > 0; moves-- {
		saved = s.chosen(saved[:0])
		s.barred.clear()
		centre := s.bought[s.rng.IntN(len(s.bought))]
		if s.rng.IntN(2) == 0 {
			s.insertNear(centre)
		} else {
			s.removeNear(centre, 1+s.rng.IntN(mostRemoved))
		}
		if s.complete(ctx) && s.total() <= cost*(1+1e-12) {
			cost = min(cost, s.total())
		} else {
			s.restore(saved)
		}
	}
	s.barred.clear()
}

// insertNear buys one or two options on a random walk from v, and makes them the last to be eliminated.
func (s *search) insertNear(v int32) {
	for range 1 + s.rng.IntN(2) {
		arcs := s.into(v)
		if len(arcs) == 0 {
			return
		}
		o, rival := s.owner[arcs[s.rng.IntN(len(arcs))]], s.owner[arcs[s.rng.IntN(len(arcs))]]
		if s.weight[rival] < s.weight[o] {
			o = rival
		}
		v = s.options[o].vertex
		s.buy(o)
		s.barred.add(v)
	}
}

// removeNear drops up to so many options, those fewest links from v in the set.
func (s *search) removeNear(v int32, most int) {
	s.reached.clear()
	s.reached.add(v)
	near := []int32{v}
	for k := 0; k < len(near) && most > 0; k++ {
		u := near[k]
		first := len(near)
		for _, w := range s.headsOf(s.choice[u]) {
			if s.choice[w] != none && !s.reached.has(w) {
				s.reached.add(w)
				near = append(near, w)
			}
		}
		for _, a := range s.into(u) {
			if w := s.tail(a); s.choice[w] == s.owner[a] && !s.reached.has(w) {
				s.reached.add(w)
				near = append(near, w)
			}
		}
		if len(near) > first {
			slices.Reverse(near[first+s.rng.IntN(len(near)-first):])
		}
		if !s.free(u) {
			s.choice[u] = none
			s.barred.add(u)
			most--
		}
	}
	s.sweep()
}
