package highs

// #include "binding.h"
import "C"

import (
	"context"
	"math"
	"runtime"
	"runtime/cgo"
	"slices"
	"time"
	"unsafe"

	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/internal/driver"
)

// solutionFeasible is the primal_solution_status of a usable solution.
const solutionFeasible = 2

// Search implements driver.Backend.
func (b *backend) Search(ctx context.Context, m *driver.Model, opt solvers.Options, report driver.Reporter) (solvers.Status, error) {
	// An earlier LP may have left this thread a scheduler of another size.
	C.hs_resetGlobalScheduler(b.api, 1)
	h, err := b.load(m, options{
		"threads":     min(max(1, opt.Threads), max(2, runtime.NumCPU())),
		"random_seed": int(opt.Seed % math.MaxInt32),
		"mip_rel_gap": 0.0,
		"mip_abs_gap": 0.0,
	})
	if err != nil {
		return solvers.Unknown, err
	}
	defer h.Close()
	var user cgo.Handle
	if m.Integer != nil {
		if err := h.setIntegers(m.Integer, opt.Start); err != nil {
			return solvers.Unknown, err
		}
		user = cgo.NewHandle(listener{report, m.Columns.Len()})
		defer user.Delete()
	}
	// Presolve and sub-MIPs ignore the interrupt, but do watch the clock.
	if deadline, ok := ctx.Deadline(); ok {
		if err := h.set("time_limit", max(0, time.Until(deadline).Seconds())); err != nil {
			return solvers.Unknown, err
		}
	}
	status, err := h.run(ctx, uintptr(user))
	if status == solvers.Optimal || status == solvers.Stopped {
		err = h.reportResult(m, report)
	}
	return status, err
}

func (h *handle) setIntegers(integer []int32, start []float64) error {
	code := C.hs_changeColsIntegralityByRange(h.api, h.ptr, 0, C.int(len(integer)-1), ints(integer))
	if code < 0 || start == nil {
		return check(code, "mark the integer columns")
	}
	return check(C.hs_setSolution(h.api, h.ptr, reals(start), nil, nil, nil), "take the start")
}

func (h *handle) reportResult(m *driver.Model, report driver.Reporter) error {
	stateKey, boundKey := C.CString("primal_solution_status"), C.CString("mip_dual_bound")
	defer C.free(unsafe.Pointer(stateKey))
	defer C.free(unsafe.Pointer(boundKey))
	var state C.int
	if C.hs_getIntInfoValue(h.api, h.ptr, stateKey, &state) == 0 && state == solutionFeasible {
		x := make([]float64, m.Columns.Len())
		if err := h.Read(x, nil); err != nil {
			return err
		}
		report.Solution(x)
	}
	var bound C.double
	if m.Integer != nil && h.searched() && C.hs_getDoubleInfoValue(h.api, h.ptr, boundKey, &bound) == 0 {
		report.Bound(float64(bound))
	}
	return nil
}

// searched reports whether the integer solver ran. If not, mip_dual_bound is a meaningless zero.
func (h *handle) searched() bool {
	key := C.CString("mip_node_count")
	defer C.free(unsafe.Pointer(key))
	nodes := C.int64_t(-1)
	return C.hs_getInt64InfoValue(h.api, h.ptr, key, &nodes) == 0 && nodes >= 0
}

// listener is what the C callback needs to report a search.
type listener struct {
	report  driver.Reporter
	columns int
}

//export relayplanHighsSolution
func relayplanHighsSolution(user C.uintptr_t, x *C.double) {
	l := cgo.Handle(user).Value().(listener)
	l.report.Solution(slices.Clone(unsafe.Slice((*float64)(x), l.columns)))
}

//export relayplanHighsBound
func relayplanHighsBound(user C.uintptr_t, bound C.double) {
	cgo.Handle(user).Value().(listener).report.Bound(float64(bound))
}
