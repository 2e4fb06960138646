package steiner

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/pqueue"
)

// none is the choice of a vertex that is not in the tree.
const none = -1

// search builds trees by the shortest path heuristic, and improves them by local search.
// It holds a set of options, at most one a vertex. Free vertices are always in it.
type search struct {
	*instance
	rng *rand.Rand
	// choice is each vertex's option, and bought lists the vertices that have one.
	choice, bought []int32
	// weight is what the shortest paths take each option to cost.
	weight []float64
	// noise scales each weight by a random factor of up to 1+noise.
	noise float64

	// linked has the bought vertices that reach the root, and order lists them as they were reached.
	linked, reached, barred *marks
	order                   []int32
	distance                []float64
	via                     []int32
	queue                   pqueue.Queue[int32]
	pruning
	// work counts the arcs that were read.
	work int
}

func newSearch(in *instance, seed uint64) *search {
	n := in.vertices()
	s := &search{
		instance: in, rng: rand.New(rand.NewPCG(seed, 1)), choice: slices.Repeat([]int32{none}, int(n)), weight: make([]float64, len(in.options)),
		linked: newMarks(n), reached: newMarks(n), barred: newMarks(n), distance: make([]float64, n), via: make([]int32, n), pruning: newPruning(in),
	}
	s.guide(nil)
	return s
}

// guide scales each option's weight by a factor, or with nil sets it to its cost.
func (s *search) guide(factor func(o int32) float64) {
	for o := range s.options {
		s.weight[o] = s.options[o].cost
		if factor != nil {
			s.weight[o] *= factor(int32(o))
		}
	}
}

// load replaces the set with the given options and the free vertices.
func (s *search) load(options []int32) {
	s.restore(options)
	for v := int32(1); v < s.vertices(); v++ {
		if s.free(v) {
			s.buy(s.firstOption[v])
		}
	}
}

func (s *search) restore(options []int32) {
	for _, v := range s.bought {
		s.choice[v] = none
	}
	s.bought = s.bought[:0]
	for _, o := range options {
		s.buy(o)
	}
}

func (s *search) buy(o int32) {
	v := s.options[o].vertex
	if s.choice[v] == none {
		s.bought = append(s.bought, v)
	}
	s.choice[v] = o
}

// sweep brings bought up to date after choices were set to none.
func (s *search) sweep() {
	s.bought = slices.DeleteFunc(s.bought, func(v int32) bool { return s.choice[v] == none })
}

// chosen appends the set's options to a list.
func (s *search) chosen(list []int32) []int32 {
	for _, v := range s.bought {
		list = append(list, s.choice[v])
	}
	return list
}

func (s *search) total() float64 {
	total := s.offset
	for _, v := range s.bought {
		total += s.options[s.choice[v]].cost
	}
	return total
}

// link marks v as linked, and all that reach it through the set.
func (s *search) link(v int32) {
	k := len(s.order)
	s.linked.add(v)
	s.order = append(s.order, v)
	for ; k < len(s.order); k++ {
		s.work += 6 * len(s.into(s.order[k]))
		for _, a := range s.into(s.order[k]) {
			o := s.owner[a]
			if u := s.options[o].vertex; s.choice[u] == o && !s.linked.has(u) {
				s.linked.add(u)
				s.order = append(s.order, u)
			}
		}
	}
}

// complete connects the sources in random order, each by a shortest path, and then drops
// what is not needed. It reports whether all could be connected before ctx ended.
func (s *search) complete(ctx context.Context) bool {
	s.linked.clear()
	s.order = s.order[:0]
	s.link(root)
	var waiting []int32
	for t := range s.sources() {
		if !slices.ContainsFunc(s.hosts.Of(t), s.linked.has) {
			waiting = append(waiting, t)
		}
	}
	s.rng.Shuffle(len(waiting), func(i, j int) { waiting[i], waiting[j] = waiting[j], waiting[i] })
	for _, t := range waiting {
		if !slices.ContainsFunc(s.hosts.Of(t), s.linked.has) && (ctx.Err() != nil || !s.connect(t)) {
			return false
		}
	}
	s.prune(ctx)
	return true
}

// connect buys a shortest path from a source to a linked vertex, by Dijkstra's algorithm.
func (s *search) connect(source int32) bool {
	s.reached.clear()
	s.queue.Clear()
	for _, v := range s.hosts.Of(source) {
		s.reached.add(v)
		s.distance[v] = 0
		s.via[v] = none
		s.queue.Push(0, v)
	}
	last, shortest := int32(none), math.Inf(1)
	for s.queue.Len() > 0 {
		d, u := s.queue.Pop()
		if d >= shortest {
			break
		}
		if d > s.distance[u] {
			continue
		}
		for o := s.firstOption[u]; o < s.firstOption[u+1]; o++ {
			next := d + s.price(o)
			if next >= shortest {
				continue
			}
			for _, v := range s.headsOf(o) {
				if s.linked.has(v) {
					last, shortest = o, next
					break
				}
				if !s.reached.has(v) || next < s.distance[v] {
					s.reached.add(v)
					s.distance[v] = next
					s.via[v] = o
					s.queue.Push(next, v)
				}
			}
		}
	}
	for o := last; o != none; o = s.via[s.options[o].vertex] {
		s.buy(o)
	}
	if last != none {
		s.link(s.options[last].vertex)
	}
	return last != none
}

// price is what a path pays to use an option.
func (s *search) price(o int32) float64 {
	v := s.options[o].vertex
	price := s.weight[o]
	if held := s.choice[v]; held != none {
		price = max(0, price-s.weight[held])
	}
	if price == 0 {
		return 0
	}
	if s.barred.has(v) {
		price *= 1 + s.noise
	}
	return price * (1 + s.noise*s.rng.Float64())
}
