package solution

import (
	"strconv"
	"strings"
)

// The words by which files are told apart.
const (
	cbcObjective      = " - objective value"
	scipStatus        = "solution status:"
	scipObjective     = "objective value:"
	scipNone          = "no solution available"
	lpSolveObjective  = "Value of objective function:"
	lpSolveVerdict    = "This problem is "
	lpSolveTimeout    = "Timeout"
	lpSolveSuboptimal = "Suboptimal solution"
)

func readHiGHS(f *file) error {
	if err := readHiGHSStatus(f); err != nil {
		return err
	}
	if err := f.seekObjective("Objective"); err != nil {
		return err
	}
	count, err := f.seek("# Columns")
	if err != nil {
		return err
	}
	if err := f.checkCount("columns", count, len(f.values)); err != nil {
		return err
	}
	for range f.values {
		if !f.next() {
			return f.fault(cutShort, "it ends among its values")
		}
		if err := f.setFromLine(0); err != nil {
			return err
		}
	}
	return nil
}

func readHiGHSStatus(f *file) error {
	if _, err := f.seek("Model status"); err != nil {
		return err
	}
	status, err := f.seek("")
	if err != nil {
		return err
	}
	if err := f.refuseStatus(status); err != nil {
		return err
	}
	f.optimal = status == "Optimal"
	if _, err := f.seek("# Primal solution values"); err != nil {
		return err
	}
	primal, err := f.seek("")
	if err == nil && primal != "Feasible" {
		return f.fault(noSolution, "its status is %.60q", status)
	}
	return err
}

func readCBC(f *file) error {
	line, err := f.seek("")
	if err != nil {
		return err
	}
	status, objective, _ := strings.Cut(line, cbcObjective)
	if err := f.refuseStatus(status); err != nil {
		return err
	}
	if strings.Contains(status, "no integer solution") {
		return f.fault(noSolution, "CBC stopped early and wrote the fractional values of the relaxation")
	}
	f.optimal, f.sparse = status == "Optimal", true
	err = f.setObjective(objective)
	for err == nil && f.next() {
		if f.line = strings.TrimPrefix(f.line, "**"); f.line != "" || f.unended {
			err = f.setFromLine(1)
		}
	}
	return err
}

func readLPSolve(f *file) error {
	f.optimal = true
	for f.next() && !strings.HasPrefix(f.line, "Actual values of the variables") {
		var err error
		switch objective, stated := strings.CutPrefix(f.line, lpSolveObjective); {
		case stated && !f.unended:
			err = f.setObjective(objective)
		case strings.HasPrefix(f.line, lpSolveVerdict):
			err = f.refuseStatus(f.line)
		case strings.HasPrefix(f.line, lpSolveSuboptimal):
			f.optimal = false
		case f.line == lpSolveTimeout:
			err = f.fault(noSolution, "lp_solve ran out of time")
		}
		if err != nil {
			return err
		}
	}
	if f.rest == "" {
		return f.fault(cutShort, "it lists no values; lp_solve prints them with -S3")
	}
	for f.next() && f.line != "" {
		if err := f.setFromLine(0); err != nil {
			return err
		}
	}
	return nil
}

func readSCIP(f *file) (err error) {
	f.sparse = true
	for err == nil && f.next() {
		status, isStatus := strings.CutPrefix(f.line, scipStatus)
		objective, isObjective := strings.CutPrefix(f.line, scipObjective)
		switch {
		case isStatus:
			status = strings.TrimSpace(status)
			f.optimal = status == "optimal solution found"
			err = f.refuseStatus(status)
		case f.line == scipNone:
			err = f.fault(noSolution, "SCIP found none")
		case isObjective && f.unended:
			err = f.fault(cutShort, "it ends within a line")
		case isObjective:
			err = f.setObjective(objective)
		case f.line != "":
			err = f.setFromLine(0)
		}
	}
	if err == nil && f.objectiveLine == 0 {
		return f.fault(cutShort, "it ends before its objective")
	}
	return err
}

func readGurobi(f *file) (err error) {
	for err == nil && f.next() {
		if objective, ok := strings.CutPrefix(f.line, "# Objective value ="); ok && !f.unended {
			err = f.setObjective(objective)
		} else if f.line != "" && f.line[0] != '#' {
			// Scripts often omit the last line end. The objective then guards against lost digits.
			f.unended = f.unended && (f.objectiveLine == 0 || !isNameAndNumber(f.line))
			err = f.setFromLine(0)
		}
	}
	return err
}

func isNameAndNumber(line string) bool {
	fields := strings.Fields(line)
	if len(fields) != 2 {
		return false
	}
	_, err := strconv.ParseFloat(fields[1], 64)
	return err == nil
}
