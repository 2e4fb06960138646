package steiner

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/buffer"
)

// row says that a weighted sum of arcs is at least count.
type row struct {
	runs []run
	// weights has one for each run, of at most one. It is nil if all are one. Neither list changes.
	weights []float64
	count   float64
	// dual is the last dual value, mean its average over the last round, and proof what the bound uses.
	dual, mean, proof float64
	// idle counts the rounds since it had a dual value.
	idle int
}

// run is the arcs from first up to end. A cut holds few runs of each option's arcs if
// neighbouring vertices have close numbers.
type run struct{ first, end int32 }

// cutRow is the row which says that one of the arcs is used.
func cutRow(arcs []int32) row {
	n := 0
	for k, a := range arcs {
		if k == 0 || a != arcs[k-1]+1 {
			n++
		}
	}
	runs := make([]run, 0, n)
	for k, a := range arcs {
		if k == 0 || a != arcs[k-1]+1 {
			runs = append(runs, run{a, a})
		}
		runs[len(runs)-1].end++
	}
	return row{runs: runs, count: 1}
}

func (r *row) weight(k int) float64 {
	if r.weights == nil {
		return 1
	}
	return r.weights[k]
}

// renumbered returns the row on a subset of the arcs, given how many of those precede
// each arc. Its runs are appended to space, of which it also returns the rest.
func (r *row) renumbered(before []int32, space []run) (row, []run) {
	out := *r
	out.weights = nil
	for k, old := range r.runs {
		first, end := before[old.first], before[old.end]
		last := len(space) - 1
		switch {
		case first == end:
		case last >= 0 && space[last].end == first && (r.weights == nil || out.weights[last] == r.weights[k]):
			space[last].end = end
		default:
			space = append(space, run{first, end})
			if r.weights != nil {
				out.weights = append(out.weights, r.weights[k])
			}
		}
	}
	out.runs = slices.Clip(space)
	return out, space[len(space):]
}

// loader adds up what the rows pay each arc. It counts in whole multiples of a tiny
// quantum and rounds up, so that no error of rounding can make a load too small.
type loader struct {
	steps []int64
	load  []float64
}

// loads gives each arc's sum of weight times value. The result holds until the next call.
func (l *loader) loads(p *program, value func(*row) float64) []float64 {
	total := 0.0
	for i := range p.rows {
		total += value(&p.rows[i])
	}
	_, exponent := math.Frexp(max(total, 1e-200))
	quantum := math.Ldexp(1, exponent-60)
	l.steps = buffer.Zeroed(l.steps, len(p.head)+1)
	steps := l.steps
	for i := range p.rows {
		r := &p.rows[i]
		dual := value(r) / quantum
		if dual == 0 {
			continue
		}
		amount := int64(dual) + 1
		for k, run := range r.runs {
			if r.weights != nil {
				amount = int64(dual*r.weights[k]) + 1
			}
			steps[run.first] += amount
			steps[run.end] -= amount
		}
	}
	l.load = slices.Grow(l.load[:0], len(p.head))[:len(p.head)]
	sum := int64(0)
	for a := range l.load {
		sum += steps[a]
		l.load[a] = float64(sum) * quantum
	}
	return l.load
}

// subset lists rows on a subset of the arcs, one entry an arc.
type subset struct {
	// before counts the subset's arcs that precede each arc.
	before  []int32
	items   []int32
	weights []float64
}

func (s *subset) reset() {
	s.before = append(s.before[:0], 0)
	s.items, s.weights = s.items[:0], s.weights[:0]
}

// next says whether the next arc is in the subset.
func (s *subset) next(member bool) {
	n := s.before[len(s.before)-1]
	if member {
		n++
	}
	s.before = append(s.before, n)
}

// list gives a row's arcs by their numbers in the subset, and their weights or nil.
func (s *subset) list(r *row) (items []int32, weights []float64) {
	first, firstWeight := len(s.items), len(s.weights)
	for k, run := range r.runs {
		for i, end := s.before[run.first], s.before[run.end]; i < end; i++ {
			s.items = append(s.items, i)
			if r.weights != nil {
				s.weights = append(s.weights, r.weights[k])
			}
		}
	}
	if r.weights != nil {
		weights = s.weights[firstWeight:]
	}
	return s.items[first:], weights
}
