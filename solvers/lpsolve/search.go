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
	branchCeiling = 0
	branchRule    = 0
)

// Search implements driver.Backend. lp_solve tells no bound, so the LP relaxation gives one first.
func (b *backend) Search(ctx context.Context, m *driver.Model, opt solvers.Options, report driver.Reporter) (solvers.Status, error) {
	h, err := b.load(m)
	if err != nil {
		return solvers.Unknown, err
	}
	defer h.Close()
	if status, err := h.Solve(ctx); status != solvers.Optimal {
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
	C.ls_set_bb_rule(h.api, h.ptr, branchRule)
	C.ls_set_obj_bound(h.api, h.ptr, finite(cutoff))
	if m.WholeObjective() {
		C.ls_set_break_at_value(h.api, h.ptr, C.double(bound+0.001))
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
	if ctx.Err() != nil && err == nil {
		// An interrupted search proves nothing, whatever its code.
		return solvers.Stopped, nil
	}
	return status, err
}

//export relayplanLpsolveSolution
func relayplanLpsolveSolution(user C.uintptr_t) { cgo.Handle(user).Value().(func())() }
