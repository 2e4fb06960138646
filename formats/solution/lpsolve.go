package solution

import (
	"slices"
	"strings"
)

// readLPSolve reads the last solution that lp_solve printed. With -i or -ia it prints each
// improvement in the same words as the optimum, and may be killed after any of them.
// Only the final report, with -S3 or more, goes on to the constraints.
func readLPSolve(f *file) error {
	solutions := 0
	listed, stopped, final := false, false, false
	for f.next() {
		var err error
		objective, stated := strings.CutPrefix(f.line, lpSolveObjective)
		switch {
		case stated && f.unended:
			err = f.fault(cutShort, "it ends within a line")
		case stated:
			listed = false
			err = f.setObjective(objective)
		case strings.HasPrefix(f.line, "Actual values of the variables"):
			solutions++
			listed = true
			final = false
			err = readLPSolveValues(f)
		case strings.HasPrefix(f.line, "Actual values of the constraints"):
			final = true
		case strings.HasPrefix(f.line, lpSolveVerdict):
			err = f.refuseStatus(f.line)
		case f.line == lpSolveTimeout && solutions == 0:
			err = f.fault(noSolution, "lp_solve ran out of time")
		case f.line == lpSolveTimeout, strings.HasPrefix(f.line, lpSolveSuboptimal):
			stopped = true
		}
		if err != nil {
			return err
		}
	}
	if !listed {
		return f.fault(cutShort, "it lists no values; lp_solve prints them with -S3")
	}
	f.optimal = final && !stopped
	f.closed = final
	// -ia leaves out zeros.
	f.sparse = solutions > 1 && !f.listsZero()
	return nil
}

// readLPSolveValues replaces the values with those up to the next blank line or status.
func readLPSolveValues(f *file) error {
	for _, j := range f.listed {
		f.values[j] = 0
		f.valueLines[j] = 0
	}
	f.listed = f.listed[:0]
	for !lpSolveStatusFollows(*f) && f.next() && f.line != "" {
		if err := f.setFromLine(0); err != nil {
			return err
		}
	}
	return nil
}

func lpSolveStatusFollows(ahead file) bool {
	ahead.next()
	return ahead.line == lpSolveTimeout || strings.HasPrefix(ahead.line, lpSolveSuboptimal) || strings.HasPrefix(ahead.line, lpSolveVerdict)
}

func (f *file) listsZero() bool {
	return slices.ContainsFunc(f.listed, func(j int) bool { return f.values[j] == 0 })
}
