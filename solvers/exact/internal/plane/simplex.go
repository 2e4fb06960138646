package plane

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/relayplan/relayplan/internal/bitset"
	"github.com/relayplan/relayplan/internal/buffer"
)

const (
	primalTolerance = 1e-7
	leastPivot      = 1e-7
	dualTolerance   = 1e-9
	// weighedRows is how many of the most broken rows are weighed for each pivot.
	weighedRows = 4
	// infiniteCost is the reduced cost of a column that may not enter.
	infiniteCost = 1e30
)

// simplex is a dual simplex method for the fewest relays that meet a list of rows.
//
// These programs have thousands of dense columns but only some dozens in use, and
// are solved again after every few cuts, so it keeps just the inverse of the rows
// that are tight on the columns in use. Nothing rests on its accuracy: certify
// derives every bound afresh from the dual values.
type simplex struct {
	rows []*row
	// cost is slightly under one, and uneven, which keeps steps from stalling.
	cost, reduced []float64
	basic         []basicColumn
	tight         []tightRow
	// objective is the dual objective, at the perturbed costs.
	objective float64
	pivots    int
	*scratch
}

type basicColumn struct {
	column int
	value  float64
	// inverse has one entry a tight row.
	inverse []float64
	// rows lists the rows that hold the column.
	rows []int32
}

type tightRow struct {
	row  int
	dual float64
}

// scratch is space that one goroutine's simplexes share.
type scratch struct {
	alpha, rho, trial, sums []float64
	entering                []int32
}

// newSimplex starts from no relays. Columns that cost barred are never used.
func newSimplex(cost []float64, rows []*row, space *scratch) *simplex {
	return &simplex{rows: rows, cost: cost, reduced: slices.Clone(cost), scratch: space}
}

// copyTo makes t a copy of s that can be changed apart from it, reusing t's memory.
func (s *simplex) copyTo(t *simplex) {
	spare := t.basic[:cap(t.basic)]
	*t = simplex{append(t.rows[:0], s.rows...), s.cost, append(t.reduced[:0], s.reduced...), t.basic[:0],
		append(t.tight[:0], s.tight...), s.objective, s.pivots, s.scratch}
	for k, b := range s.basic {
		var inverse []float64
		if k < len(spare) {
			inverse = spare[k].inverse[:0]
		}
		t.basic = append(t.basic, basicColumn{b.column, b.value, append(inverse, b.inverse...), slices.Clip(b.rows)})
	}
}

func (s *simplex) add(r *row) {
	for k := range s.basic {
		if b := &s.basic[k]; r.set.Has(b.column) {
			b.rows = append(b.rows, int32(len(s.rows)))
		}
	}
	s.rows = append(s.rows, r)
}

// sum is the number of relays that the solution has in a set.
func (s *simplex) sum(set bitset.Span) float64 {
	total := 0.0
	for k := range s.basic {
		if b := &s.basic[k]; set.Has(b.column) {
			total += b.value
		}
	}
	return total
}

// solve pivots until the solution is optimal, which it reports, or the objective
// passes cutoff, or it has made the most pivots allowed.
func (s *simplex) solve(cutoff float64, most int) bool {
	for range most {
		if s.objective > cutoff {
			return false
		}
		row, negative, shortfall := s.leaving()
		if shortfall == 0 {
			return true
		}
		s.pivot(row, negative, shortfall, cutoff)
	}
	return false
}

// leaving picks a broken row, or else a negative basic column, by steepest edge
// among the worst few, and leaves its row of the inverse in s.rho.
func (s *simplex) leaving() (row, negative int, shortfall float64) {
	s.sums, s.trial = buffer.Zeroed(s.sums, len(s.rows)), buffer.Zeroed(s.trial, len(s.tight))
	for t, tight := range s.tight {
		s.trial[t] = s.rows[tight.row].sign * s.rows[tight.row].count
	}
	row, negative = -1, -1
	best := 0.0
	for k := range s.basic {
		b := &s.basic[k]
		b.value = dot(b.inverse, s.trial)
		for _, i := range b.rows {
			s.sums[i] += b.value
		}
		if b.value < -primalTolerance {
			if score := b.value * b.value / dot(b.inverse, b.inverse); score > best {
				best, negative, shortfall = score, k, -b.value
			}
		}
	}
	if negative >= 0 {
		s.rho = append(s.rho[:0], s.basic[negative].inverse...)
	}
	for i, r := range s.rows {
		s.sums[i] = r.sign * (r.count - s.sums[i])
	}
	for _, tight := range s.tight {
		s.sums[tight.row] = 0
	}
	for range weighedRows {
		worst, gap := -1, primalTolerance
		for i, short := range s.sums {
			if short > gap {
				worst, gap = i, short
			}
		}
		if worst < 0 || gap*gap <= best {
			break
		}
		s.sums[worst] = 0
		clear(s.trial)
		for k := range s.basic {
			if b := &s.basic[k]; s.rows[worst].set.Has(b.column) {
				addScaled(s.trial, s.rows[worst].sign, b.inverse)
			}
		}
		if score := gap * gap / (1 + dot(s.trial, s.trial)); score > best {
			best, row, negative, shortfall = score, worst, -1, gap
			s.rho = append(s.rho[:0], s.trial...)
		}
	}
	return row, negative, shortfall
}

func dot(a, b []float64) float64 { return floats.Dot(a, b[:len(a)]) }

func addScaled(to []float64, factor float64, from []float64) {
	floats.AddScaled(to, factor, from[:len(to)])
}

// spread adds factor times a row to steps, which holds how each column's value
// differs from the one before.
func spread(steps []float64, factor float64, r *row) {
	factor *= r.sign
	for _, run := range r.runs {
		steps[run[0]] += factor
		steps[run[1]] -= factor
	}
}

// accumulate turns steps into one value a column.
func accumulate(steps []float64) []float64 {
	sum := 0.0
	for j, step := range steps {
		sum += step
		steps[j] = sum
	}
	return steps[:len(steps)-1]
}

// certify returns a lower bound on every solution of at most limit relays, and
// sets extra to how much higher that bound is for one that uses each column. It
// relies on nothing but the rows and on dual values that are not negative.
func (s *simplex) certify(cells bitset.Set, limit int) (bound float64, extra []float64) {
	s.alpha = buffer.Zeroed(s.alpha, len(s.cost)+1)
	size := 1.0
	for _, tight := range s.tight {
		if r := s.rows[tight.row]; tight.dual > 0 {
			spread(s.alpha, -tight.dual, r)
			bound += tight.dual * r.sign * r.count
			size += tight.dual * (r.count + float64(limit))
		}
	}
	s.alpha = accumulate(s.alpha)
	least := 0.0
	for j := range cells.All() {
		s.alpha[j]++
		least = math.Min(least, s.alpha[j])
	}
	return bound + least*float64(limit) - 1e-9*size, s.alpha
}
