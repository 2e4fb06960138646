package relayplan

import (
	"context"
	"io"
	"slices"

	"github.com/relayplan/relayplan/internal/modelfile"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/stage"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/exact"
)

// Import turns an outside solver's solution of an exported program into a plan
// that has passed model.Check. A phase that the solution leaves open is planned
// as Auto would, with solver, which may be nil. Files that do not belong
// together, or hold no solution, give a *model.InputError.
//
// The plan's Warnings include those of Solution.Plan. ReadSide takes the same steps
// one by one, with all options.
func Import(ctx context.Context, program, side, solution io.Reader, solver solvers.Solver) (*model.Plan, error) {
	s, err := ReadSide(program, side)
	if err != nil {
		return nil, err
	}
	read, err := s.ReadSolution(solution)
	if err != nil {
		return nil, err
	}
	plan, _, err := read.Plan(ctx, Options{Solver: solver})
	return plan, err
}

// Side is the side file of an exported program.
type Side struct {
	// Model is the ExportOptions.Model, and Scenario what was exported.
	Model    string
	Scenario *model.Scenario

	read func(io.Reader) (*Solution, error)
}

// ReadSide reads a side file, and checks that it belongs to the program.
func ReadSide(program, side io.Reader) (*Side, error) {
	checksum, err := modelfile.Checksum(program)
	if err != nil {
		return nil, err
	}
	s, err := exact.ReadSide(side, checksum)
	if err != nil {
		return nil, err
	}
	return &Side{Model: s.Model, Scenario: s.Frame().Scenario, read: func(r io.Reader) (*Solution, error) {
		in, err := s.Read(r)
		if err != nil {
			return nil, err
		}
		return &Solution{Solver: in.Solver, Optimal: in.Optimal, Objective: in.Objective, Bound: in.Bound, Whole: in.Whole(), frame: s.Frame(), outside: in.Outside}, nil
	}}, nil
}

// ReadSolution reads a solver's solution of the program, and checks that it holds.
func (s *Side) ReadSolution(solution io.Reader) (*Solution, error) { return s.read(solution) }

// Solution is an outside solver's answer to an exported program.
type Solution struct {
	// Solver names the program that wrote it, and Optimal is that program's word.
	Solver    string
	Optimal   bool
	Objective float64
	// Bound is the lower bound on the objective that the file states, or zero. Only Gurobi's JSON has one.
	Bound float64
	// Whole says that nothing is left for a solver: no phase to plan, and no adaptive radios to route.
	Whole bool

	frame   *network.Frame
	outside stage.Outside
}

// Plan completes the solution into a plan that has passed model.Check. A phase that it
// leaves open is planned as opt says. The warnings name each claim of the solver that was
// disproved and dropped, and say if its relays had to be replaced. They are
// among the plan's Warnings too.
func (s *Solution) Plan(ctx context.Context, opt Options) (plan *model.Plan, warnings []string, err error) {
	opt, err = opt.withDefaults()
	if err != nil {
		return nil, nil, err
	}
	plan, warnings, err = adopt(ctx, s.frame, s.outside, opt)
	if plan != nil {
		plan.Warnings = slices.Concat(plan.Warnings, warnings)
	}
	return plan, warnings, err
}
