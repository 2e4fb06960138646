// Package solvers is the interface between the planners and integer-programming
// back ends. A back end sees a linear program and knows nothing of relays.
package solvers

import (
	"context"
	"errors"

	"github.com/relayplan/relayplan/model/mip"
)

// ErrUnavailable is wrapped by the error of a back end that cannot be loaded.
var ErrUnavailable = errors.New("solver not available")

// Solver solves integer programs. Its methods are safe for concurrent use.
type Solver interface {
	// Info describes the back end.
	Info() Info
	// Solve minimises p. The context's deadline is the time limit; when the
	// context ends, Solve returns the best solution and bound so far and no
	// error. Infeasibility is a Status too: errors are for malformed programs
	// and breakdowns.
	Solve(ctx context.Context, p *mip.Program, opt Options) (Solution, error)
	// Relax loads p without its integrality, for repeated solving.
	Relax(p *mip.Program) (Relaxation, error)
}

// Info describes a loaded back end.
type Info struct {
	// Name is the back end's name on the command line, such as "highs".
	Name    string
	Version string
	// Path is the shared library that was loaded.
	Path string
}

// Options tune one Solve. A back end ignores what it cannot use.
type Options struct {
	// Start is a feasible value for every column, or nil. The solution is
	// never worse than a feasible Start.
	Start []float64
	// Threads is the most threads to use; zero means one.
	Threads int
	Seed    uint64
	// Progress, if set, is told of better solutions and bounds, one call at a time.
	Progress func(Progress)
}

// Progress is the state of a running Solve.
type Progress struct {
	// Objective is +Inf, and Bound -Inf, while there is none.
	Objective, Bound float64
	// Values is set when the call announces a better solution. The callee may keep it.
	Values []float64
}

// Status says why a solve ended.
type Status int

const (
	// Unknown is the zero Status, returned beside an error.
	Unknown Status = iota
	// Optimal means that Values is proved best.
	Optimal
	// Infeasible means that no solution exists.
	Infeasible
	// Unbounded means that the objective has no lower limit.
	Unbounded
	// Stopped means that the context ended first. Values may or may not be set.
	Stopped
)

// Solution is the outcome of a solve.
type Solution struct {
	Status Status
	// Values is the best solution, with integer columns rounded, or nil.
	Values []float64
	// Objective is the cost of Values, or +Inf without them.
	Objective float64
	// Bound is a proved lower bound: -Inf if there is none, +Inf if Infeasible.
	Bound float64
	// Duals has one price a row, such that a column's reduced cost is its cost
	// less the priced sum of its coefficients. Only an Optimal Relaxation sets it.
	Duals []float64
}

// Relaxation is a linear program that is changed and solved again from its
// last basis. It is not safe for concurrent use, and must be closed.
type Relaxation interface {
	// AddRows appends rows.
	AddRows(rows []mip.Row) error
	// DeleteRows removes the rows at the given ascending indices; later rows move up.
	DeleteRows(rows []int) error
	// AddColumns appends columns; entries[k] lists the coefficients of columns[k].
	AddColumns(columns []mip.Column, entries [][]Entry) error
	// SetBounds changes one column's bounds.
	SetBounds(column int, lower, upper float64) error
	// Solve is as Solver.Solve, but a Stopped solution has no Values.
	Solve(ctx context.Context) (Solution, error)
	// Close frees the program.
	Close()
}

// Entry is one coefficient of a column.
type Entry struct {
	Row   int
	Value float64
}
