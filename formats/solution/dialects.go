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
	cbcCSV            = "name,solution"
	highsOldCounts    = ": Number of columns and rows"
)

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

// readPairs reads a name and a value a line, as in Gurobi's .sol and .mst files.
func readPairs(f *file) (err error) {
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
