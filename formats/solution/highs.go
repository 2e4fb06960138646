package solution

import (
	"cmp"
	"strconv"
	"strings"
)

// readHiGHS reads write_solution_style 0, and 4, which lists only the nonzeros and negates their count.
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
	listed, err := strconv.Atoi(count)
	if err == nil && listed <= 0 {
		listed = -listed
		f.sparse = true
		f.closed = true
	} else if err := f.checkCount("columns", count, len(f.values)); err != nil {
		return err
	}
	for range listed {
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

// readHiGHSTable reads write_solution_style 1. Its status comes last, and explains a table without values.
func readHiGHSTable(f *file) error {
	table := *f
	status, err := f.seek("Model status:")
	if err != nil {
		return err
	}
	if err := f.refuseStatus(status); err != nil {
		return err
	}
	f.optimal = status == "Optimal"
	f.rest += "\n" // An editor may have dropped the last line end. Digits lost with it would not match the values.
	objective, err := f.seek("Objective value:")
	if err != nil {
		return err
	}
	if objective == "" {
		return f.fault(cutShort, "it ends before its objective")
	}
	if objective == "inf" {
		return f.fault(noSolution, "its status is %.60q", status)
	}
	if err := f.setObjective(objective); err != nil {
		return err
	}
	f.rest = table.rest
	f.number = table.number
	if _, err := f.seek("Index"); err != nil {
		return err
	}
	for f.next() && f.line != "Rows" {
		if err := readHiGHSTableRow(f); err != nil {
			return err
		}
	}
	rows := 0
	for f.next() && !strings.HasPrefix(f.line, "Model status:") {
		if f.line != "" && !strings.HasPrefix(f.line, "Index") {
			rows++
		}
	}
	f.closed = true
	return f.checkCount("rows", strconv.Itoa(rows), len(f.p.Rows))
}

// readHiGHSTableRow reads an index, perhaps a basis status, two bounds, a value and, last of all, a name.
func readHiGHSTableRow(f *file) error {
	fields := strings.Fields(f.line)
	if len(fields) == 0 {
		return nil
	}
	var numbers []string
	for _, field := range fields[:len(fields)-1] {
		if _, err := strconv.ParseFloat(field, 64); err == nil {
			numbers = append(numbers, field)
		}
	}
	const valueAt = 3
	if len(numbers) <= valueAt {
		return f.fault(noSolution, "%.60q has no value", fields[len(fields)-1])
	}
	return f.setNamed(fields[len(fields)-1], numbers[valueAt])
}

// readHiGHSOld reads write_solution_style -1, which has neither names nor a status.
func readHiGHSOld(f *file) error {
	if _, err := f.seek(""); err != nil {
		return err
	}
	counts, err := f.fields(2)
	if err != nil {
		return err
	}
	err = cmp.Or(f.checkCount("columns", counts[0], len(f.values)), f.checkCount("rows", counts[1], len(f.p.Rows)))
	if err != nil {
		return err
	}
	primal, err := f.seek("")
	if err != nil {
		return err
	}
	if primal != "T Primal solution" {
		return f.fault(noSolution, "HiGHS wrote no primal values")
	}
	if _, err := f.seek("Columns"); err != nil {
		return err
	}
	for j := range f.values {
		text, err := f.seek("")
		if err != nil {
			return err
		}
		if err := f.setNumbered(j+1, strings.Fields(text)[0]); err != nil {
			return err
		}
	}
	return nil
}
