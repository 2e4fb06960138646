package lpsolve

// #include "binding.h"
import "C"

import (
	"context"
	"math"
	"runtime/cgo"
	"slices"

	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/internal/driver"
)

const (
	// branchCeiling rounds up first, which finds a cover in one dive.
	branchCeiling = 0
	// branchByGap is NODE_GAPSELECT, which proves covers sooner than taking the first fractional column.
	branchByGap = 1
)

// Search implements driver.Backend. lp_solve tells no bound, so the LP relaxation gives one first.
func (b *backend) Search(ctx context.Context, m *driver.Model, opt solvers.Options, report driver.Reporter) (solvers.Status, error) {
	h, err := b.load(m)
	if err != nil {
		return solvers.Unknown, err
	}
	defer h.Close()
	if status, _, err := h.run(ctx, 0); status != solvers.Optimal {
		return status, err
	}
	bound := m.Cost(h.values)
	report.Bound(bound)
	if m.Integer == nil {
		report.Solution(slices.Clone(h.values))
		return solvers.Optimal, nil
	}
	// cutoff is the cost that a solution must stay below to beat the start.
	cutoff := math.Inf(1)
	if opt.Start != nil {
		cutoff = m.Cost(opt.Start)
	}
	if m.WholeObjective() {
		bound, cutoff = driver.RoundUp(bound), cutoff-0.999
	}
	if cutoff <= bound {
		return solvers.Optimal, nil
	}
	status, err := b.branch(ctx, m, bound, cutoff, report)
	if status == solvers.Infeasible && opt.Start != nil {
		return solvers.Optimal, nil
	}
	return status, err
}

// branch looks for the best solution below cutoff, and stops at one that meets bound.
func (b *backend) branch(ctx context.Context, m *driver.Model, bound, cutoff float64, report driver.Reporter) (solvers.Status, error) {
	h, err := b.load(m)
	if err != nil {
		return solvers.Unknown, err
	}
	defer h.Close()
	for j, integer := range m.Integer {
		C.ls_set_var_branch(h.api, h.ptr, C.int(j+1), branchCeiling)
		if err := check(C.ls_set_int(h.api, h.ptr, C.int(j+1), C.flag(integer)), "mark an integer column"); err != nil {
			return solvers.Unknown, err
		}
	}
	// With a depth limit, lp_solve calls a search complete that is not.
	C.ls_set_bb_depthlimit(h.api, h.ptr, 0)
	C.ls_set_bb_rule(h.api, h.ptr, branchByGap)
	// A row, because set_obj_bound makes lp_solve return false optima.
	if !math.IsInf(cutoff, 1) {
		if err := h.AddRows(costRow(m, cutoff)); err != nil {
			return solvers.Unknown, err
		}
	}
	if m.WholeObjective() {
		C.ls_set_break_at_value(h.api, h.ptr, C.double(bound+0.001))
	} else {
		// At the default of 1, lp_solve guesses the least step of the objective,
		// and with continuous columns may guess too much and cut off the optimum.
		C.ls_set_solutionlimit(h.api, h.ptr, 2)
	}
	user := cgo.NewHandle(func() {
		if h.fetch() == nil {
			report.Solution(slices.Clone(h.values))
		}
	})
	defer user.Delete()
	status, solved, err := h.run(ctx, uintptr(user))
	if solved {
		report.Solution(slices.Clone(h.values))
	}
	return status, err
}

// costRow is the row that keeps m's objective at or below limit.
func costRow(m *driver.Model, limit float64) *driver.Block {
	row := &driver.Block{Lower: []float64{math.Inf(-1)}, Upper: []float64{limit}}
	for j, cost := range m.Columns.Cost {
		if cost != 0 {
			row.Index, row.Value = append(row.Index, int32(j)), append(row.Value, cost)
		}
	}
	row.Start = []int32{0, int32(len(row.Index))}
	return row
}

//export relayplanLpsolveSolution
func relayplanLpsolveSolution(user C.uintptr_t) { cgo.Handle(user).Value().(func())() }
