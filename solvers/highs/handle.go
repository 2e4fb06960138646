package highs

// #include "binding.h"
import "C"

import (
	"context"
	"fmt"
	"unsafe"

	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/internal/driver"
	"github.com/relayplan/relayplan/solvers/internal/native"
)

// Model statuses of HiGHS.
const (
	statusOptimal               = 7
	statusInfeasible            = 8
	statusInfeasibleOrUnbounded = 9
	statusUnbounded             = 10
	statusTimeLimit             = 13
	statusInterrupt             = 17
)

// Values of the option simplex_strategy.
const (
	simplexChoose = 0
	simplexDual   = 1
)

// backend is a loaded HiGHS library.
type backend struct {
	api  *C.table
	info solvers.Info
}

func find(l native.Library) (solvers.Solver, []error, error) { return l.Find(open) }

func open(path string) (solvers.Solver, error) {
	api := new(C.table)
	path, err := native.Open(path, C.GoString(C.function_names()), unsafe.Pointer(api))
	if api.version != nil { // An old library may lack other functions, and its age is the better reason.
		if err := checkVersion(path, C.GoString(C.hs_version(api))); err != nil {
			return nil, err
		}
	}
	if err != nil {
		return nil, err
	}
	h := C.hs_create(api)
	defer C.hs_destroy(api, h)
	if size := C.hs_getSizeofHighsInt(api, h); size != 4 {
		return nil, fmt.Errorf("%s was built with %d-byte indices, not 4", path, size)
	}
	info := solvers.Info{Name: "highs", Version: C.GoString(C.hs_version(api)), Path: path}
	return driver.New(&backend{api, info}), nil
}

// Info implements driver.Backend.
func (b *backend) Info() solvers.Info { return b.info }

// NewLP implements driver.Backend. With one thread, the scheduler that HiGHS
// keeps for each OS thread has no workers, so the LP may move between threads.
// It has no time limit, which would count the time of all earlier solves.
func (b *backend) NewLP(m *driver.Model) (driver.LP, error) {
	return b.load(m, options{"threads": 1, "presolve": "off", "solver": "simplex"})
}

// handle is one Highs object.
type handle struct {
	api *C.table
	ptr unsafe.Pointer
	// grown is set while columns have been added since the last solve.
	grown    bool
	strategy int
}

// options maps option names to bool, int, float64 or string values.
type options map[string]any

func (b *backend) load(m *driver.Model, opts options) (*handle, error) {
	h := &handle{api: b.api, ptr: C.hs_create(b.api), strategy: simplexDual}
	err := h.set("output_flag", false)
	for name, value := range opts {
		if err == nil {
			err = h.set(name, value)
		}
	}
	if err == nil {
		err = h.AddColumns(m.Columns)
	}
	if err == nil {
		err = h.AddRows(m.Rows)
	}
	if err != nil {
		h.Close()
		return nil, err
	}
	h.grown = false
	return h, nil
}

func (h *handle) set(name string, value any) error {
	key := C.CString(name)
	defer C.free(unsafe.Pointer(key))
	code := C.int(-1)
	switch v := value.(type) {
	case bool:
		var on C.int
		if v {
			on = 1
		}
		code = C.hs_setBoolOptionValue(h.api, h.ptr, key, on)
	case int:
		code = C.hs_setIntOptionValue(h.api, h.ptr, key, C.int(v))
	case float64:
		code = C.hs_setDoubleOptionValue(h.api, h.ptr, key, C.double(v))
	case string:
		text := C.CString(v)
		defer C.free(unsafe.Pointer(text))
		code = C.hs_setStringOptionValue(h.api, h.ptr, key, text)
	}
	return check(code, "set the option "+name)
}

// AddRows implements driver.LP.
func (h *handle) AddRows(b *driver.Block) error {
	return check(C.hs_addRows(h.api, h.ptr, C.int(b.Len()), reals(b.Lower), reals(b.Upper),
		C.int(len(b.Index)), ints(b.Start), ints(b.Index), reals(b.Value)), "add rows")
}

// AddColumns implements driver.LP.
func (h *handle) AddColumns(b *driver.Block) error {
	h.grown = true
	return check(C.hs_addCols(h.api, h.ptr, C.int(b.Len()), reals(b.Cost), reals(b.Lower), reals(b.Upper),
		C.int(len(b.Index)), ints(b.Start), ints(b.Index), reals(b.Value)), "add columns")
}

// DeleteRows implements driver.LP.
func (h *handle) DeleteRows(rows []int32) error {
	return check(C.hs_deleteRowsBySet(h.api, h.ptr, C.int(len(rows)), ints(rows)), "delete rows")
}

// SetBounds implements driver.LP.
func (h *handle) SetBounds(columns []int32, lower, upper []float64) error {
	return check(C.hs_changeColsBoundsBySet(h.api, h.ptr, C.int(len(columns)), ints(columns),
		reals(lower), reals(upper)), "change bounds")
}

// Solve implements driver.LP. It uses the dual simplex method, but lets HiGHS
// choose after new columns, which leave the basis primal feasible.
func (h *handle) Solve(ctx context.Context) (solvers.Status, error) {
	strategy := simplexDual
	if h.grown {
		strategy = simplexChoose
	}
	if strategy != h.strategy {
		if err := h.set("simplex_strategy", strategy); err != nil {
			return solvers.Unknown, err
		}
	}
	h.strategy, h.grown = strategy, false
	status, err := h.run(ctx, 0)
	if err == nil && status != solvers.Unbounded {
		return status, nil
	}
	// A worn basis can fail, or show a ray that is not there, where a fresh one does not.
	if err := check(C.hs_clearSolver(h.api, h.ptr), "drop the basis"); err != nil {
		return solvers.Unknown, err
	}
	return h.run(ctx, 0)
}

func (h *handle) run(ctx context.Context, listener uintptr) (solvers.Status, error) {
	stop, release := native.StopFlag(ctx)
	defer release()
	switch code := C.run_watched(h.api, h.ptr, (*C.int32_t)(stop), C.uintptr_t(listener)); code {
	case statusOptimal:
		return solvers.Optimal, nil
	case statusInfeasible:
		return solvers.Infeasible, nil
	case statusUnbounded, statusInfeasibleOrUnbounded: // HiGHS gives the latter for integer programs only.
		return solvers.Unbounded, nil
	case statusTimeLimit, statusInterrupt:
		return solvers.Stopped, nil
	default:
		return solvers.Unknown, fmt.Errorf("HiGHS broke down with model status %d", code)
	}
}

// Read implements driver.LP.
func (h *handle) Read(values, duals []float64) error {
	return check(C.hs_getSolution(h.api, h.ptr, reals(values), nil, nil, reals(duals)), "give its solution")
}

// Close implements driver.LP.
func (h *handle) Close() { C.hs_destroy(h.api, h.ptr) }

func check(code C.int, action string) error {
	if code < 0 {
		return fmt.Errorf("HiGHS refused to %s", action)
	}
	return nil
}

func reals(s []float64) *C.double { return (*C.double)(native.First(s)) }

func ints(s []int32) *C.int32_t { return (*C.int32_t)(native.First(s)) }
