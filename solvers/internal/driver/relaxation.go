package driver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

// LP is a linear program inside a library. It gets only well-formed, non-empty
// changes, with indices ascending, and may be called from any thread.
type LP interface {
	AddRows(rows *Block) error
	AddColumns(columns *Block) error
	DeleteRows(rows []int32) error
	SetBounds(columns []int32, lower, upper []float64) error
	// Solve starts from the last basis. It is called only when there are columns.
	Solve(ctx context.Context) (solvers.Status, error)
	// Read fills in the optimum's values and row prices.
	Read(values, duals []float64) error
	Close()
}

var errClosed = errors.New("the relaxation is closed")

// relaxation checks changes to an LP, and saves up bound changes for the next solve.
type relaxation struct {
	lp   LP
	flat flattener

	cost []float64
	// wanted holds the columns' bounds as the caller set them, loaded as the LP has them.
	wanted, loaded []interval
	rows           []interval
	// crossed counts the columns and rows whose bounds admit no value.
	crossed int

	changed      []int32
	lower, upper []float64
}

type interval struct {
	lower, upper float64
	crossed      bool
}

// Relax implements solvers.Solver.
func (s solver) Relax(p *mip.Program) (solvers.Relaxation, error) {
	m, err := Flatten(p)
	if err != nil {
		return nil, err
	}
	lp, err := s.NewLP(m)
	if err != nil {
		return nil, err
	}
	r := &relaxation{lp: lp}
	r.noteColumns(m.Columns)
	r.rows = r.appendIntervals(nil, m.Rows)
	return r, nil
}

func (r *relaxation) appendIntervals(list []interval, b *Block) []interval {
	first := len(list)
	for k := range b.Lower {
		list = append(list, interval{lower: b.Lower[k], upper: b.Upper[k]})
	}
	for _, k := range b.crossed {
		list[first+k].crossed = true
	}
	r.crossed += len(b.crossed)
	return list
}

func (r *relaxation) noteColumns(b *Block) {
	r.cost = append(r.cost, b.Cost...)
	r.wanted = r.appendIntervals(r.wanted, b)
	r.loaded = append(r.loaded, r.wanted[len(r.loaded):]...)
}

// AddRows implements solvers.Relaxation.
func (r *relaxation) AddRows(rows []mip.Row) error {
	if r.lp == nil {
		return errClosed
	}
	b, err := r.flat.rows(rows, len(r.cost))
	if err != nil || b.Len() == 0 {
		return err
	}
	if err := r.lp.AddRows(b); err != nil {
		return err
	}
	r.rows = r.appendIntervals(r.rows, b)
	return nil
}

// AddColumns implements solvers.Relaxation.
func (r *relaxation) AddColumns(columns []mip.Column, entries [][]solvers.Entry) error {
	if r.lp == nil {
		return errClosed
	}
	if len(entries) != len(columns) {
		return fmt.Errorf("%d lists of entries for %d columns", len(entries), len(columns))
	}
	b, err := r.flat.columns(columns, entries, len(r.rows))
	if err != nil || b.Len() == 0 {
		return err
	}
	if err := r.lp.AddColumns(b); err != nil {
		return err
	}
	r.noteColumns(b)
	return nil
}

// DeleteRows implements solvers.Relaxation.
func (r *relaxation) DeleteRows(rows []int) error {
	if r.lp == nil {
		return errClosed
	}
	if len(rows) == 0 {
		return nil
	}
	set := make([]int32, len(rows))
	for k, i := range rows {
		if i < 0 || i >= len(r.rows) || k > 0 && i <= rows[k-1] {
			return fmt.Errorf("cannot delete row %d: indices must ascend, from 0 to below %d", i, len(r.rows))
		}
		set[k] = int32(i)
	}
	if err := r.lp.DeleteRows(set); err != nil {
		return err
	}
	kept := r.rows[:0]
	for i, row := range r.rows {
		if len(rows) == 0 || rows[0] != i {
			kept = append(kept, row)
			continue
		}
		rows = rows[1:]
		if row.crossed {
			r.crossed--
		}
	}
	r.rows = kept
	return nil
}

// SetBounds implements solvers.Relaxation.
func (r *relaxation) SetBounds(column int, lower, upper float64) error {
	if r.lp == nil {
		return errClosed
	}
	if column < 0 || column >= len(r.wanted) {
		return fmt.Errorf("cannot set bounds: there is no column %d", column)
	}
	crossed := lower > upper
	lower, upper, err := cleanBounds(lower, upper)
	if err != nil {
		return malformed("column", column, "", err)
	}
	before, after := r.wanted[column], interval{lower, upper, crossed}
	if before.crossed {
		r.crossed--
	}
	if after.crossed {
		r.crossed++
	}
	if before == r.loaded[column] && after != before {
		r.changed = append(r.changed, int32(column))
	}
	r.wanted[column] = after
	return nil
}

// loadBounds passes on, in one call, the bounds that differ from the last solve's.
func (r *relaxation) loadBounds() error {
	slices.Sort(r.changed)
	columns := r.changed[:0]
	r.lower, r.upper = r.lower[:0], r.upper[:0]
	for _, j := range r.changed {
		if want := r.wanted[j]; want != r.loaded[j] {
			r.loaded[j] = want
			columns, r.lower, r.upper = append(columns, j), append(r.lower, want.lower), append(r.upper, want.upper)
		}
	}
	r.changed = r.changed[:0]
	if len(columns) == 0 {
		return nil
	}
	return r.lp.SetBounds(columns, r.lower, r.upper)
}

// Solve implements solvers.Relaxation.
func (r *relaxation) Solve(ctx context.Context) (solvers.Solution, error) {
	switch {
	case r.lp == nil:
		return without(solvers.Unknown), errClosed
	case r.crossed > 0:
		return without(solvers.Infeasible), nil
	case len(r.cost) == 0:
		return r.solveEmpty(), nil
	case ctx.Err() != nil:
		return without(solvers.Stopped), nil
	}
	if err := r.loadBounds(); err != nil {
		return without(solvers.Unknown), err
	}
	status, err := r.lp.Solve(ctx)
	if err != nil || status != solvers.Optimal {
		return without(status), err
	}
	s := solvers.Solution{Status: status, Values: make([]float64, len(r.cost)), Duals: make([]float64, len(r.rows))}
	if err := r.lp.Read(s.Values, s.Duals); err != nil {
		return without(solvers.Unknown), err
	}
	for j, c := range r.cost {
		s.Objective += c * s.Values[j]
	}
	s.Bound = s.Objective
	return s, nil
}

func (r *relaxation) solveEmpty() solvers.Solution {
	for _, row := range r.rows {
		if row.lower > 0 || row.upper < 0 {
			return without(solvers.Infeasible)
		}
	}
	return solvers.Solution{Status: solvers.Optimal, Values: []float64{}, Duals: make([]float64, len(r.rows))}
}

// Close implements solvers.Relaxation. Closing again does nothing.
func (r *relaxation) Close() {
	if r.lp != nil {
		r.lp.Close()
		r.lp = nil
	}
}
