package steiner

import (
	"context"
	"slices"
)

// The tests in this file keep at least one optimal tree, but may lose every plan of a
// problem with capacities or limits.

// workPerArc limits each test to so many steps for each arc, and spareWork more.
const workPerArc, spareWork = 30, 2_000_000

func (in *instance) allowance() int { return workPerArc*len(in.head) + spareWork }

// reduce applies the tests that need no bound, until they gain little.
func (in *instance) reduce(ctx context.Context) *instance {
	for !in.stranded() && ctx.Err() == nil {
		before := len(in.head) + in.hosts.Size()
		in = in.payTerminals().contract(in.impliedSources())
		for _, test := range []func(*instance) []bool{(*instance).unreachable, (*instance).dominated, (*instance).bypassed, (*instance).bottlenecks} {
			if ctx.Err() != nil {
				return in
			}
			if dead := test(in); slices.Contains(dead, true) {
				in, _ = in.without(dead)
			}
		}
		if len(in.head)+in.hosts.Size() >= before-before/30 {
			return in.payTerminals().contract(in.impliedSources())
		}
	}
	return in
}

// impliedSources marks each source that reaches, at no cost, all hosts of another that is not marked.
func (in *instance) impliedSources() []bool {
	implied := make([]bool, in.sources())
	inside := newMarks(in.vertices())
	hits := make([]int, in.sources())
	var closure []int32
	work := in.allowance() + workPerArc*in.hosts.Size()
	for s := int32(0); s < in.sources() && work > 0; s++ {
		inside.clear()
		closure = append(closure[:0], in.hosts.Of(s)...)
		for _, v := range closure {
			inside.add(v)
		}
		for _, v := range in.hosts.Of(s) {
			if in.free(v) {
				for _, w := range in.headsOf(in.firstOption[v]) {
					if !inside.has(w) {
						inside.add(w)
						closure = append(closure, w)
					}
				}
			}
		}
		for _, v := range closure {
			work -= len(in.served.Of(v))
			for _, t := range in.served.Of(v) {
				hits[t]++
				if t != s && !implied[t] && hits[t] == len(in.hosts.Of(t)) && in.standsFor(t, s) {
					implied[s] = true
				}
			}
		}
		for _, v := range closure {
			for _, t := range in.served.Of(v) {
				hits[t] = 0
			}
		}
	}
	return implied
}

// standsFor reports whether dropping source s for t loses nothing that other tests use: a
// source with one host stays, unless the other has the same.
func (in *instance) standsFor(t, s int32) bool {
	return len(in.hosts.Of(s)) > 1 || slices.Equal(in.hosts.Of(s), in.hosts.Of(t))
}

// unreachable marks the arcs that lie on no path from a source to the root.
func (in *instance) unreachable() []bool {
	n := in.vertices()
	reaches, reached := make([]bool, n), make([]bool, n)
	reaches[root] = true
	queue := []int32{root}
	for k := 0; k < len(queue); k++ {
		for _, a := range in.into(queue[k]) {
			if u := in.tail(a); !reaches[u] {
				reaches[u] = true
				queue = append(queue, u)
			}
		}
	}
	queue = slices.DeleteFunc(queue, func(v int32) bool { return !in.startsPath(v) })
	for _, v := range queue {
		reached[v] = true
	}
	dead := slices.Repeat([]bool{true}, len(in.head))
	for k := 0; k < len(queue); k++ {
		for a, end := in.arcsOf(queue[k]); a < end; a++ {
			v := in.head[a]
			dead[a] = !reaches[v]
			if reaches[v] && !reached[v] {
				reached[v] = true
				queue = append(queue, v)
			}
		}
	}
	return dead
}

// bypassed marks each arc whose option also reaches its head through a free vertex.
// Every set of options connects the same sources without them.
func (in *instance) bypassed() []bool {
	dead := make([]bool, len(in.head))
	beyond := newMarks(in.vertices())
	work := in.allowance()
	for o := 0; o < len(in.options) && work > 0; o++ {
		if in.free(in.options[o].vertex) {
			continue
		}
		beyond.clear()
		for _, v := range in.headsOf(int32(o)) {
			if in.free(v) {
				work -= len(in.headsOf(in.firstOption[v]))
				for _, w := range in.headsOf(in.firstOption[v]) {
					beyond.add(w)
				}
			}
		}
		for a := in.firstArc[o]; a < in.firstArc[o+1]; a++ {
			dead[a] = beyond.has(in.head[a]) && !in.free(in.head[a])
		}
	}
	return dead
}
