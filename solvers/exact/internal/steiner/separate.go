package steiner

import (
	"context"
	"math/rand/v2"

	"github.com/relayplan/relayplan/internal/buffer"
)

// separator finds the cuts that a program's x breaks, by a maximum flow from each source.
//
// It keeps one flow throughout. What entered from one source becomes a demand that the
// next may meet in place of the root, so that for neighbours each search is short.
type separator struct {
	*program
	// The edges of v are edges[first[v]:first[v+1]]. They are the arcs in use and their reverses.
	first []int32
	edges []edge
	// demand is how much more flow leaves each vertex than enters it.
	demand []float64
	inside *marks
	// members lists inside. Level and cursor belong to Dinic's algorithm.
	members, level, cursor []int32
	work                   int
	// arcs is the last cut, and open says that an arc in use crosses it.
	arcs []int32
	open bool
}

type edge struct {
	to, back int32
	residual float64
	forward  bool
}

// trickle is the greatest flow that counts as none.
const trickle = 1e-6

// separate adds rows that x breaks by more than slack, and counts them. Once it has one, it
// stops after reading most edges.
func (s *separator) separate(ctx context.Context, p *program, slack float64, most int, rng *rand.Rand) (added int) {
	s.program, s.work = p, 0
	s.build()
	size := p.entries()
	for _, source := range s.tour(rng) {
		if ctx.Err() != nil || size > mostEntries || s.work > most && added > 0 {
			break
		}
		hosts := p.hosts.Of(source)
		entered := make([]float64, len(hosts))
		need := 1.0
		for nested := 0; nested < cutsPerSource; nested++ {
			need = s.send(ctx, hosts, entered, need, slack)
			if need <= slack || ctx.Err() != nil {
				break
			}
			s.widen(need)
			if cut := s.cut(); p.sum(cut) < 1-slack {
				p.rows = append(p.rows, cutRow(cut))
				size += len(p.rows[len(p.rows)-1].runs)
				added++
			}
			if !s.open {
				break
			}
		}
		for k, v := range hosts {
			s.demand[v] += entered[k]
		}
	}
	return added
}

func (s *separator) build() {
	n := int(s.vertices())
	s.first = buffer.Zeroed(s.first, n+2)
	used := func(a int) bool { return s.x[a] >= leastSupport || s.certain(s.owner[a]) }
	for a, v := range s.head {
		if used(a) {
			s.first[s.tail(int32(a))+2]++
			s.first[v+2]++
		}
	}
	for v := range n {
		s.first[v+2] += s.first[v+1]
	}
	s.edges = buffer.Zeroed(s.edges, int(s.first[n+1]))
	for a, v := range s.head {
		if !used(a) {
			continue
		}
		u := s.tail(int32(a))
		out := s.first[u+1]
		s.first[u+1]++
		back := s.first[v+1]
		s.first[v+1]++
		s.edges[out] = edge{to: v, back: back, residual: s.x[a], forward: true}
		if s.certain(s.owner[a]) {
			s.edges[out].residual = 2
		}
		s.edges[back] = edge{to: u, back: out}
	}
	s.demand, s.level, s.cursor = buffer.Zeroed(s.demand, n), buffer.Zeroed(s.level, n), buffer.Zeroed(s.cursor, n)
	s.demand[root] = 1e18
	s.inside = newMarks(int32(n))
}

// tour orders the sources by a random depth-first search of the arcs in use, which keeps neighbours together.
func (s *separator) tour(rng *rand.Rand) []int32 {
	var order, stack []int32
	listed := make([]bool, s.sources())
	s.inside.clear()
	start := rng.Int32N(s.vertices())
	for k := range s.vertices() {
		stack = append(stack[:0], (start+k)%s.vertices())
		for len(stack) > 0 {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, t := range s.served.Of(v) {
				if !listed[t] {
					listed[t] = true
					order = append(order, t)
				}
			}
			for _, e := range s.edges[s.first[v]:s.first[v+1]] {
				if !s.inside.has(e.to) {
					s.inside.add(e.to)
					stack = append(stack, e.to)
				}
			}
		}
	}
	return order
}

// send moves flow from the hosts to the demands until at most slack of need is left, and
// returns what is. If that is more, members are the vertices that the hosts still reach.
func (s *separator) send(ctx context.Context, hosts []int32, entered []float64, need, slack float64) float64 {
	for need > slack && ctx.Err() == nil && s.layer(hosts, need) {
		for k, v := range hosts {
			sent := s.push(v, need)
			entered[k] += sent
			need -= sent
		}
	}
	return need
}

// layer searches breadth first until it has met enough demand, and reports whether it met any.
func (s *separator) layer(hosts []int32, need float64) bool {
	s.inside.clear()
	s.members = s.members[:0]
	met := 0.0
	visit := func(v, level int32) {
		s.inside.add(v)
		s.members = append(s.members, v)
		s.level[v], s.cursor[v] = level, s.first[v]
		if s.demand[v] > trickle {
			met += s.demand[v]
		}
	}
	for _, v := range hosts {
		visit(v, 0)
	}
	last := int32(-1)
	for k := 0; k < len(s.members); k++ {
		u := s.members[k]
		if met >= need && s.level[u] > last {
			break
		}
		last = s.level[u]
		s.work += int(s.first[u+1] - s.first[u])
		for _, e := range s.edges[s.first[u]:s.first[u+1]] {
			if e.residual > trickle && !s.inside.has(e.to) {
				visit(e.to, last+1)
			}
		}
	}
	return met > 0
}

// push sends up to amount from v along the layers, and returns how much it could.
func (s *separator) push(v int32, amount float64) float64 {
	sent := min(amount, s.demand[v])
	s.demand[v] -= sent
	for ; s.cursor[v] < s.first[v+1] && amount-sent > 0; s.cursor[v]++ {
		e := &s.edges[s.cursor[v]]
		if e.residual <= trickle || !s.inside.has(e.to) || s.level[e.to] != s.level[v]+1 {
			continue
		}
		moved := s.push(e.to, min(amount-sent, e.residual))
		e.residual -= moved
		s.edges[e.back].residual += moved
		sent += moved
		if amount-sent < trickle/2 {
			break
		}
	}
	return sent
}

// widen raises the capacity of the edges that leave members, so that the next cut is another.
func (s *separator) widen(by float64) {
	s.open = false
	for _, u := range s.members {
		for i := s.first[u]; i < s.first[u+1]; i++ {
			if e := &s.edges[i]; e.forward && !s.inside.has(e.to) {
				e.residual += by
				s.open = true
			}
		}
	}
}

// cut lists the arcs that leave members.
func (s *separator) cut() []int32 {
	s.arcs = s.arcs[:0]
	for _, u := range s.members {
		for a, end := s.arcsOf(u); a < end; a++ {
			if !s.inside.has(s.head[a]) {
				s.arcs = append(s.arcs, a)
			}
		}
	}
	s.work += 2 * len(s.members) * len(s.head) / int(s.vertices())
	return s.arcs
}

// ascend adds the broken cuts of a dual ascent from the given reduced costs, and counts them.
func (p *program) ascend(ctx context.Context, reduced []float64, keep, slack float64, rng *rand.Rand) (added int) {
	d := ascent{instance: p.instance, reduced: p.costs(), rng: rng}
	for a, cost := range d.reduced {
		d.reduced[a] = keep*reduced[a] + (1-keep)*cost
		if p.certain(p.owner[a]) {
			d.reduced[a] = 0
		}
	}
	size := p.entries()
	d.record = func(cut []int32, _ float64) {
		if p.sum(cut) < 1-slack && size < mostEntries {
			p.rows = append(p.rows, cutRow(cut))
			size += len(p.rows[len(p.rows)-1].runs)
			added++
		}
	}
	d.run(ctx)
	return added
}
