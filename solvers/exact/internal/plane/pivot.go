package plane

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/internal/buffer"
)

// pivot makes one step of the dual simplex method, for what leaving chose.
func (s *simplex) pivot(row, negative int, shortfall, cutoff float64) {
	s.pivots++
	s.alpha = buffer.Zeroed(s.alpha, len(s.cost)+1)
	if row >= 0 {
		spread(s.alpha, 1, s.rows[row])
	}
	for t, weight := range s.rho {
		if math.Abs(weight) > 1e-12 {
			spread(s.alpha, -weight, s.rows[s.tight[t].row])
		}
	}
	s.alpha = accumulate(s.alpha)
	for k := range s.basic {
		s.alpha[s.basic[k].column] = 0
	}
	column, released, step := s.ratioTest()
	if column < 0 && released < 0 { // no solution: any step keeps the dual values feasible
		step = (cutoff + 1 - s.objective) / shortfall
	}
	s.objective += step * shortfall
	addScaled(s.reduced, -step, s.alpha)
	for t := range s.tight {
		s.tight[t].dual = max(0, s.tight[t].dual-step*s.rho[t])
	}
	if negative >= 0 {
		s.reduced[s.basic[negative].column] += step
	}
	switch {
	case column >= 0 && row >= 0:
		s.grow(column, tightRow{row, step})
	case column >= 0:
		s.swapColumn(negative, column)
	case released >= 0 && row >= 0:
		s.eliminate(released, -1)
		s.tight[released] = tightRow{row, step}
	case released >= 0:
		s.shrink(negative, released)
	case row >= 0:
		s.tight = append(s.tight, tightRow{row, step}) // only certify may follow
	}
}

// ratioTest is Harris's two-pass ratio test. It picks the column to enter, or else the
// tight row to release: of those that nearly tie for the shortest step, the one with the
// largest pivot.
func (s *simplex) ratioTest() (column, released int, step float64) {
	limit := infiniteCost / 1e10
	for t, rate := range s.rho {
		if rate > leastPivot {
			limit = min(limit, (s.tight[t].dual+dualTolerance)/rate)
		}
	}
	s.entering = s.entering[:0]
	reduced := s.reduced[:len(s.alpha)]
	for j, rate := range s.alpha {
		if rate > leastPivot && reduced[j] <= limit*rate {
			s.entering = append(s.entering, int32(j))
			limit = min(limit, (max(0, reduced[j])+dualTolerance)/rate)
		}
	}
	column, released = -1, -1
	largest := leastPivot
	for _, j := range s.entering {
		if rate := s.alpha[j]; rate > largest && reduced[j] <= limit*rate {
			column, largest, step = int(j), rate, max(0, reduced[j])/rate
		}
	}
	for t, rate := range s.rho {
		if rate > largest && s.tight[t].dual <= limit*rate {
			column, released, largest, step = -1, t, rate, s.tight[t].dual/rate
		}
	}
	return column, released, step
}

// enter returns a new basic column, and leaves its tight coefficients in s.trial.
func (s *simplex) enter(column int) basicColumn {
	b := basicColumn{column: column, rows: make([]int32, 0, len(s.rows)/4)}
	for i, r := range s.rows {
		if r.set.Has(column) {
			b.rows = append(b.rows, int32(i))
		}
	}
	clear(s.trial)
	for t, tight := range s.tight {
		if r := s.rows[tight.row]; r.set.Has(column) {
			s.trial[t] = r.sign
		}
	}
	s.reduced[column] = 0
	return b
}

// grow borders the inverse with a column and a row.
func (s *simplex) grow(column int, tight tightRow) {
	entered, pivot := s.enter(column), s.alpha[column]
	for k := range s.basic {
		b := &s.basic[k]
		u := dot(b.inverse, s.trial) / pivot
		if u != 0 {
			addScaled(b.inverse, u, s.rho)
		}
		b.inverse = append(b.inverse, -u)
	}
	entered.inverse = make([]float64, len(s.rho), len(s.rho)+16)
	addScaled(entered.inverse, -1/pivot, s.rho)
	entered.inverse = append(entered.inverse, 1/pivot)
	s.basic, s.tight = append(s.basic, entered), append(s.tight, tight)
}

// swapColumn puts a column in the place of a basic one.
func (s *simplex) swapColumn(leaving, column int) {
	entered, pivot := s.enter(column), -s.alpha[column]
	for k := range s.basic {
		if u := dot(s.basic[k].inverse, s.trial); u != 0 && k != leaving {
			addScaled(s.basic[k].inverse, -u/pivot, s.rho)
		}
	}
	entered.inverse = s.basic[leaving].inverse
	for t, v := range s.rho {
		entered.inverse[t] = v / pivot
	}
	s.basic[leaving] = entered
}

// eliminate updates the inverse, but for one basic column, as if the row behind
// s.rho took the place of a tight one.
func (s *simplex) eliminate(released, except int) {
	for k := range s.basic {
		if inverse := s.basic[k].inverse; inverse[released] != 0 && k != except {
			factor := inverse[released] / s.rho[released]
			addScaled(inverse, -factor, s.rho)
			inverse[released] = factor
		}
	}
}

// shrink removes a basic column and a tight row.
func (s *simplex) shrink(leaving, released int) {
	s.eliminate(released, leaving)
	s.basic = slices.Delete(s.basic, leaving, leaving+1)
	last := len(s.tight) - 1
	for k := range s.basic {
		b := &s.basic[k]
		b.inverse[released] = b.inverse[last]
		b.inverse = b.inverse[:last]
	}
	s.tight[released] = s.tight[last]
	s.tight = s.tight[:last]
}
