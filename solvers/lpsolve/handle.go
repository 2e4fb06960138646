package lpsolve

// #include "binding.h"
import "C"

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"unsafe"

	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/internal/driver"
	"github.com/relayplan/relayplan/solvers/internal/native"
)

const (
	infinity = 1e30

	rowAtMost  = 1
	rowAtLeast = 2
	rowEqual   = 3

	// scaleByPowersOfTwo is geometric scaling that loses no digits.
	scaleByPowersOfTwo = 4 + 32
)

// Results of solve.
const (
	codeOptimal    = 0
	codeSuboptimal = 1
	codeInfeasible = 2
	codeUnbounded  = 3
)

// firstModel guards the globals that a library's first make_lp fills.
var firstModel sync.Mutex

// backend is a loaded lp_solve library.
type backend struct {
	api  *C.table
	info solvers.Info
}

func find(l native.Library) (solvers.Solver, error) {
	s, _, err := l.Find(open)
	return s, err
}

func open(path string) (solvers.Solver, error) {
	api := new(C.table)
	path, err := native.Open(path, C.GoString(C.function_names()), unsafe.Pointer(api))
	if err != nil {
		return nil, err
	}
	var v [4]C.int
	C.ls_lp_solve_version(api, &v[0], &v[1], &v[2], &v[3])
	version := fmt.Sprintf("%d.%d.%d.%d", v[0], v[1], v[2], v[3])
	if v[0] != 5 || v[1] != 5 {
		return nil, fmt.Errorf("%s is version %s, not 5.5", path, version)
	}
	firstModel.Lock()
	defer firstModel.Unlock()
	C.ls_delete_lp(api, C.ls_make_lp(api, 0, 0))
	return driver.New(&backend{api, solvers.Info{Name: "lpsolve", Version: version, Path: path}}), nil
}

// Info implements driver.Backend.
func (b *backend) Info() solvers.Info { return b.info }

// handle is one lp_solve model. Its rows and columns count from 1, and row 0 is the objective.
type handle struct {
	api           *C.table
	ptr           unsafe.Pointer
	rows, columns int
	// index and value are the copies that lp_solve may sort.
	index  []int32
	value  []float64
	values []float64
}

// load adds empty rows and then whole columns, the order in which lp_solve stores them.
func (b *backend) load(m *driver.Model) (*handle, error) {
	h := &handle{api: b.api, ptr: C.ls_make_lp(b.api, 0, 0)}
	if h.ptr == nil {
		return nil, errors.New("lp_solve refused to make a model")
	}
	C.ls_set_verbose(h.api, h.ptr, 0)
	C.ls_set_scaling(h.api, h.ptr, scaleByPowersOfTwo)
	err := check(C.ls_resize_lp(h.api, h.ptr, C.int(m.Rows.Len()), C.int(m.Columns.Len())), "make room")
	if err == nil {
		err = h.AddRows(&driver.Block{Lower: m.Rows.Lower, Upper: m.Rows.Upper, Start: make([]int32, m.Rows.Len()+1)})
	}
	if err == nil {
		err = h.AddColumns(byColumn(m))
	}
	if err != nil {
		h.Close()
		return nil, err
	}
	return h, nil
}

// byColumn returns m's columns with their coefficients.
func byColumn(m *driver.Model) *driver.Block {
	b, rows := *m.Columns, m.Rows
	b.Start = make([]int32, b.Len()+1)
	b.Index, b.Value = make([]int32, len(rows.Index)), make([]float64, len(rows.Index))
	for _, j := range rows.Index {
		b.Start[j+1]++
	}
	for j := range b.Len() {
		b.Start[j+1] += b.Start[j]
	}
	next := slices.Clone(b.Start)
	for i := range rows.Len() {
		for k := rows.Start[i]; k < rows.Start[i+1]; k++ {
			j := rows.Index[k]
			b.Index[next[j]], b.Value[next[j]] = int32(i), rows.Value[k]
			next[j]++
		}
	}
	return &b
}

// stage copies item k of b, numbered from 1, after the objective's coefficient if that is not zero.
func (h *handle) stage(b *driver.Block, k int, cost float64) (C.int, *C.double, *C.int32_t) {
	h.index, h.value = append(h.index[:0], 0), append(h.value[:0], cost)
	if cost == 0 {
		h.index, h.value = h.index[:0], h.value[:0]
	}
	for at := b.Start[k]; at < b.Start[k+1]; at++ {
		h.index, h.value = append(h.index, b.Index[at]+1), append(h.value, b.Value[at])
	}
	return C.int(len(h.index)), (*C.double)(unsafe.SliceData(h.value)), (*C.int32_t)(unsafe.SliceData(h.index))
}

// AddRows implements driver.LP.
func (h *handle) AddRows(b *driver.Block) error {
	for i := range b.Len() {
		lower, upper := b.Lower[i], b.Upper[i]
		kind, side := C.int(rowAtLeast), lower
		if lower == upper {
			kind = rowEqual
		} else if math.IsInf(lower, -1) {
			kind, side = rowAtMost, upper
		}
		n, value, index := h.stage(b, i, 0)
		ok := C.ls_add_constraintex(h.api, h.ptr, n, value, index, kind, finite(side))
		h.rows++
		if ok != 0 && kind == rowAtLeast && !math.IsInf(upper, 1) {
			ok = C.ls_set_rh_range(h.api, h.ptr, C.int(h.rows), C.double(upper-lower))
		}
		if ok == 0 {
			return check(ok, "add a row")
		}
	}
	return nil
}

// AddColumns implements driver.LP.
func (h *handle) AddColumns(b *driver.Block) error {
	for j := range b.Len() {
		n, value, index := h.stage(b, j, b.Cost[j])
		if err := check(C.ls_add_columnex(h.api, h.ptr, n, value, index), "add a column"); err != nil {
			return err
		}
		h.columns++
		if err := h.SetBounds([]int32{int32(h.columns - 1)}, b.Lower[j:], b.Upper[j:]); err != nil {
			return err
		}
	}
	return nil
}

// DeleteRows implements driver.LP.
func (h *handle) DeleteRows(rows []int32) error {
	for _, i := range slices.Backward(rows) {
		if err := check(C.ls_del_constraint(h.api, h.ptr, C.int(i+1)), "delete a row"); err != nil {
			return err
		}
		h.rows--
	}
	return nil
}

// SetBounds implements driver.LP.
func (h *handle) SetBounds(columns []int32, lower, upper []float64) error {
	for k, j := range columns {
		if err := check(C.ls_set_bounds(h.api, h.ptr, C.int(j+1), finite(lower[k]), finite(upper[k])), "set bounds"); err != nil {
			return err
		}
	}
	return nil
}

// run solves, and says whether h.values holds a solution.
func (h *handle) run(ctx context.Context, listener uintptr) (status solvers.Status, solved bool, err error) {
	stop, release := native.StopFlag(ctx)
	defer release()
	code := C.solve_watched(h.api, h.ptr, (*C.int32_t)(stop), C.uintptr_t(listener))
	if ctx.Err() != nil {
		// An interrupted solve proves nothing, whatever its code.
		return solvers.Stopped, (code == codeOptimal || code == codeSuboptimal) && h.fetch() == nil, nil
	}
	switch code {
	case codeOptimal:
		if err := h.fetch(); err != nil {
			return solvers.Unknown, false, err
		}
		// lp_solve calls it optimal when a column that is in no row goes to infinity.
		if slices.ContainsFunc(h.values, func(v float64) bool { return math.Abs(v) >= 1e20 }) {
			return solvers.Unbounded, false, nil
		}
		return solvers.Optimal, true, nil
	case codeSuboptimal:
		return solvers.Stopped, h.fetch() == nil, nil
	case codeInfeasible:
		return solvers.Infeasible, false, nil
	case codeUnbounded:
		return solvers.Unbounded, false, nil
	default:
		return solvers.Unknown, false, fmt.Errorf("lp_solve broke down with code %d", code)
	}
}

func (h *handle) fetch() error {
	h.values = slices.Grow(h.values[:0], h.columns)[:h.columns]
	return check(C.ls_get_variables(h.api, h.ptr, (*C.double)(&h.values[0])), "give its solution")
}

func (h *handle) readDuals(duals []float64) error {
	var prices *C.double
	if err := check(C.ls_get_ptr_dual_solution(h.api, h.ptr, &prices), "give its duals"); err != nil {
		return err
	}
	copy(duals, unsafe.Slice((*float64)(prices), h.rows+1)[1:])
	return nil
}

// Close implements driver.LP.
func (h *handle) Close() { C.ls_delete_lp(h.api, h.ptr) }

func check(ok C.flag, action string) error {
	if ok == 0 {
		return fmt.Errorf("lp_solve refused to %s", action)
	}
	return nil
}

func finite(v float64) C.double { return C.double(min(max(v, -infinity), infinity)) }
