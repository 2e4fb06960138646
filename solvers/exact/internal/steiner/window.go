package steiner

import (
	"context"
	"slices"
)

// improveInWindows is improve for a set of any size. A move takes time in proportion to
// the whole set, so a large one is searched a window at a time, with the rest contracted.
func (s *search) improveInWindows(ctx context.Context, each int) {
	centres := slices.DeleteFunc(slices.Clone(s.bought), s.free)
	if len(centres) <= 2*windowSize {
		s.improve(ctx, each*(len(centres)+1))
		return
	}
	s.rng.Shuffle(len(centres), func(i, j int) { centres[i], centres[j] = centres[j], centres[i] })
	visited := make([]bool, s.vertices())
	for _, centre := range centres {
		if visited[centre] || ctx.Err() != nil {
			continue
		}
		inside := s.ball(centre)
		for _, v := range inside {
			visited[v] = true
		}
		s.improveWindow(ctx, inside, each*windowSize/2)
	}
}

// ball lists the vertices nearest to a centre, up to the one that brings it windowSize options with a cost.
func (s *search) ball(centre int32) []int32 {
	s.reached.clear()
	s.reached.add(root)
	s.reached.add(centre)
	ball := []int32{centre}
	for k, held := 0, 0; k < len(ball); k++ {
		if s.choice[ball[k]] != none && !s.free(ball[k]) {
			held++
		}
		if held == windowSize {
			return ball[:k+1]
		}
		for a, end := s.arcsOf(ball[k]); a < end; a++ {
			if v := s.head[a]; !s.reached.has(v) {
				s.reached.add(v)
				ball = append(ball, v)
			}
		}
	}
	return ball
}

func (s *search) improveWindow(ctx context.Context, inside []int32, moves int) {
	window := s.window(inside)
	sub := newSearch(window, s.rng.Uint64())
	sub.guide(func(o int32) float64 {
		if own := window.options[o].node; own >= 0 && s.options[own].cost > 0 {
			return s.weight[own] / s.options[own].cost
		}
		return 1
	})
	var start []int32
	for o, option := range window.options {
		if option.node >= 0 && s.choice[s.options[option.node].vertex] == option.node {
			start = append(start, int32(o))
		}
	}
	sub.load(start)
	if !sub.complete(ctx) {
		return
	}
	sub.improve(ctx, moves)
	s.work += sub.work + 4*len(s.options)
	saved, cost := s.chosen(nil), s.total()
	s.load(window.nodes(sub.chosen(nil)))
	if !s.complete(ctx) || s.total() > cost {
		s.restore(saved)
	}
}

// window is the instance in which the set's options outside some vertices are free, and
// no others are for sale there. Its nodes are the search's options.
func (s *search) window(inside []int32) *instance {
	s.reached.clear()
	for _, v := range inside {
		s.reached.add(v)
	}
	image := slices.Repeat([]int32{none}, int(s.vertices()))
	image[root] = root
	var kept []int32
	for v := int32(1); v < s.vertices(); v++ {
		if s.reached.has(v) || s.choice[v] != none {
			kept = append(kept, v)
			image[v] = int32(len(kept))
		}
	}
	w := &instance{firstOption: []int32{0, 0}, firstArc: []int32{0}}
	seen := newMarks(int32(len(kept)) + 1)
	for _, v := range kept {
		if !s.reached.has(v) {
			w.addOption(option{image[v], s.choice[v], 0}, s.headsOf(s.choice[v]), image, seen)
		}
		for o := s.firstOption[v]; o < s.firstOption[v+1] && s.reached.has(v); o++ {
			w.addOption(option{image[v], o, s.options[o].cost}, s.headsOf(o), image, seen)
		}
		w.firstOption = append(w.firstOption, int32(len(w.options)))
	}
	var row []int32
	for t := range s.sources() {
		seen.clear()
		row = seen.appendNew(row[:0], s.hosts.Of(t), image)
		w.hosts.Append(row)
	}
	w.index()
	w = w.contract(make([]bool, w.sources()))
	return w.contract(w.impliedSources())
}
