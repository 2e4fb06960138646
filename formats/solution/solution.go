// Package solution reads what an outside solver wrote about a program exported
// by package mps or lp, and checks that it is a solution of that program.
package solution

import (
	"io"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/charset"
	"github.com/relayplan/relayplan/formats/internal/modeltext"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/model/mip"
)

// Solution is an outside solver's answer.
type Solution struct {
	// Solver is "HiGHS", "CBC", "GLPK", "lp_solve", "SCIP", "Gurobi", "CPLEX" or "CP-SAT".
	Solver string
	// Optimal repeats the solver's claim, which holds within its tolerances and
	// which nothing in the file proves.
	Optimal bool
	// Bound is the solver's lower bound on the optimum, if Bounded. Only Gurobi's JSON states one.
	Bound   float64
	Bounded bool
	// Objective is the cost of Values.
	Objective float64
	// Values has one value a column. Integer columns are rounded; the others may
	// be right to only six digits.
	Values []float64
}

// Read reads a solution of p, and tells the solvers' formats apart by their
// content. The error is a *model.InputError if the file holds no solution or is
// fractional, cut short or from another model.
func Read(r io.Reader, p *mip.Program) (*Solution, error) {
	written, err := modeltext.Portable(p, true)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	text, _, err := charset.Decode(data, "")
	if err != nil {
		return nil, &model.InputError{Cause: "not a solution file: it is not text in a known encoding"}
	}
	text = strings.ReplaceAll(text, "\u00a0", " ") // Text copied from a web page has no-break spaces.
	f := newFile(text, written)
	solver, parse := detect(text)
	f.solver = solver
	if err := parse(f); err != nil {
		return nil, err
	}
	values, err := f.checkedValues()
	if err != nil {
		return nil, err
	}
	values = values[:len(p.Columns)]
	return &Solution{Solver: f.solver, Optimal: f.optimal, Bound: f.bound, Bounded: f.bounded, Objective: p.Cost(values), Values: values}, nil
}

func detect(text string) (solver string, parse func(*file) error) {
	first, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	first = strings.TrimSpace(first)
	hasLine := func(start string) bool {
		return strings.HasPrefix(first, start) || strings.Contains(text, "\n"+start)
	}
	switch {
	case strings.HasPrefix(first, "Model status"):
		return "HiGHS", readHiGHS
	case first == "Columns":
		return "HiGHS", readHiGHSTable
	case strings.Contains(first, highsOldCounts):
		return "HiGHS", readHiGHSOld
	case strings.HasPrefix(first, "{"):
		return "Gurobi", readGurobiJSON
	case strings.HasPrefix(first, "<"):
		return "CPLEX", readCPLEX
	case first == cbcCSV:
		return "CBC", readCBCCSV
	case strings.Contains(first, cbcObjective):
		return "CBC", readCBC
	case strings.HasPrefix(first, "c Problem:"), strings.HasPrefix(first, "s mip "):
		return "GLPK", readGLPKPlain
	case strings.HasPrefix(first, "Problem:"):
		return "GLPK", readGLPKReport
	case strings.HasPrefix(first, scipStatus), strings.HasPrefix(first, scipObjective), strings.HasPrefix(first, scipNone):
		return "SCIP", readSCIP
	case hasLine(lpSolveObjective), hasLine(lpSolveVerdict), hasLine(lpSolveTimeout), hasLine(lpSolveSuboptimal):
		return "lp_solve", readLPSolve
	case strings.HasPrefix(first, "# CP-SAT"):
		return "CP-SAT", readPairs
	case strings.HasPrefix(first, "#"), isNameAndNumber(first):
		return "Gurobi", readPairs
	case first == "":
		return "", refuse("the file is empty: it is cut short, or the solver wrote nothing")
	}
	return "", refuse("not a solution file of HiGHS, CBC, GLPK, lp_solve, SCIP, Gurobi or CPLEX, or one cut short in its first line")
}

func refuse(cause string) func(*file) error {
	return func(*file) error { return &model.InputError{Cause: cause} }
}
