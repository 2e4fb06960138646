package solution

import (
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/modeltext"
)

// readCBC reads a status and then lines of an index, a name and a value. With the
// printing options "rows" and "all", the rows come first, in the same form.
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
	f.optimal = status == "Optimal"
	f.sparse = true
	if err := f.setObjective(objective); err != nil {
		return err
	}
	if err := skipCBCRows(f); err != nil {
		return err
	}
	for err == nil && f.next() {
		f.line = strings.TrimPrefix(f.line, "**")
		if f.line != "" || f.unended {
			err = f.setFromLine(1)
		}
	}
	return err
}

// skipCBCRows moves past the leading lines that give the model's rows. A row and a column may
// share a name and an index; such a line is a row only if the indices start again after it.
func skipCBCRows(f *file) error {
	ahead := *f
	previous := -1
	for ahead.next() {
		fields := strings.Fields(strings.TrimPrefix(ahead.line, "**"))
		if len(fields) < 2 {
			continue
		}
		i, err := strconv.Atoi(fields[0])
		if err != nil {
			return ahead.fault(malformed, "%.40q is not an index; use CBC's printing option normal, integer, rows, all or csv", fields[0])
		}
		if i <= previous {
			f.rest = ahead.line + "\n" + ahead.rest
			if ahead.unended {
				f.rest = ahead.line
			}
			f.number = ahead.number - 1
			return nil
		}
		if !f.namesRow(i, fields[1]) {
			return nil
		}
		previous = i
		if j, isColumn := f.byName[fields[1]]; !isColumn || j != i {
			f.rest = ahead.rest
			f.number = ahead.number
		}
	}
	return nil
}

// namesRow reports whether name is that of the row with index i, counted from 0.
func (f *file) namesRow(i int, name string) bool {
	return i >= 0 && i < len(f.p.Rows) && (name == f.p.Rows[i].Name || name == modeltext.RowName(i+1))
}

// readCBCCSV reads the output of CBC's printing option "csv", which has no status.
func readCBCCSV(f *file) error {
	if _, err := f.seek(cbcCSV); err != nil {
		return err
	}
	f.rest = strings.ReplaceAll(f.rest, ",", " ")
	return readPairs(f)
}
