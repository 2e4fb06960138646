package solution

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/modeltext"
)

// readGLPKPlain reads the output of glpsol -w, which numbers its columns.
func readGLPKPlain(f *file) error {
	if _, err := f.seek("s "); err != nil {
		return err
	}
	// The fields are s, the kind of solution, rows, columns, one or two statuses and the objective.
	head, err := f.fields(6)
	if err != nil {
		return err
	}
	last := len(head) - 1
	err = cmp.Or(
		f.checkCount("columns", head[3], len(f.values)),
		checkGLPKRows(f, head[2], func() bool { return listsObjectiveRow(*f, head[1], head[2], head[last]) }),
		setGLPKStatus(f, strings.Join(head[4:last], " ")),
		f.setObjective(head[last]))
	for err == nil && f.next() {
		if f.line == "e o f" {
			return nil
		}
		if strings.HasPrefix(f.line, "j ") {
			err = readGLPKValue(f, glpkValueField(head[1]))
		}
	}
	return cmp.Or(err, f.fault(cutShort, `it ends before the line "e o f"`))
}

// checkGLPKRows compares a count of rows with the model's. HiGHS writes GLPK's formats
// too, as write_solution_style 2 and 3, and counts the objective among the rows.
func checkGLPKRows(f *file, count string, hasObjectiveRow func() bool) error {
	if count == strconv.Itoa(len(f.p.Rows)+1) && hasObjectiveRow() {
		f.solver = "HiGHS"
		return nil
	}
	return f.checkCount("rows", count, len(f.p.Rows))
}

// listsObjectiveRow reports whether the first or last row of a plain file has the objective's value.
func listsObjectiveRow(ahead file, kind, lastRow, objective string) bool {
	want, err := ahead.parse(objective)
	if err != nil {
		return true // There is no solution, and so no rows are listed.
	}
	for ahead.next() {
		fields := strings.Fields(ahead.line)
		if len(fields) <= glpkValueField(kind) || fields[0] != "i" || fields[1] != "1" && fields[1] != lastRow {
			continue
		}
		value, err := ahead.parse(fields[glpkValueField(kind)])
		if err == nil && math.Abs(value-want) <= printSlack*max(1, math.Abs(want)) {
			return true
		}
	}
	return ahead.line != "e o f" // A file that is cut short is refused as that.
}

// glpkValueField is where the value stands in a line of the given kind of solution.
func glpkValueField(kind string) int {
	if kind == "bas" {
		return 3
	}
	return 2
}

func readGLPKValue(f *file, valueField int) error {
	fields, err := f.fields(valueField + 1)
	if err != nil {
		return err
	}
	number, err := strconv.Atoi(fields[1])
	if err != nil {
		return f.fault(malformed, "%.40q is not a column number", fields[1])
	}
	return f.setNumbered(number, fields[valueField])
}

// setGLPKStatus takes the letters of glpsol -w or the words of glpsol -o.
func setGLPKStatus(f *file, status string) error {
	switch status {
	case "o", "f f", "OPTIMAL", "INTEGER OPTIMAL":
		f.optimal = true
	case "f", "f i", "f u", "FEASIBLE", "INTEGER NON-OPTIMAL":
	case "n", "n f", "n i", "n n", "n u", "INTEGER EMPTY", "INFEASIBLE (FINAL)":
		return f.fault(infeasible, "its status is %q", status)
	case "f n", "UNBOUNDED":
		return f.fault(unbounded, "its status is %q", status)
	default:
		return f.fault(noSolution, "its status is %.60q, as when GLPK runs out of time or the model is infeasible or unbounded", status)
	}
	return nil
}

// objectiveRow matches the objective in a report's table of rows.
var objectiveRow = regexp.MustCompile(`(?m)^\s*\d+\s+` + modeltext.Objective + `\s`)

// readGLPKReport reads the output of glpsol -o.
func readGLPKReport(f *file) error {
	firstWord := func(text string) string { word, _, _ := strings.Cut(strings.TrimSpace(text), " "); return word }
	// A report without a table of columns is refused for its status, or as cut short.
	hasObjectiveRow := func() bool { return objectiveRow.MatchString(f.rest) || !strings.Contains(f.rest, "Column name") }
	for _, heading := range []struct {
		start string
		read  func(string) error
	}{
		{"Rows:", func(s string) error { return checkGLPKRows(f, s, hasObjectiveRow) }},
		{"Columns:", func(s string) error { return f.checkCount("columns", firstWord(s), len(f.values)) }},
		{"Status:", func(s string) error { return setGLPKStatus(f, s) }},
		{"Objective:", func(s string) error { return f.setObjective(firstWord(s[strings.Index(s, "=")+1:])) }},
	} {
		text, err := f.seek(heading.start)
		if err != nil {
			return err
		}
		if err := heading.read(text); err != nil {
			return err
		}
	}
	_, err := f.seek("No. Column name")
	f.next() // The rule under the heading.
	for err == nil && f.next() && f.line != "" {
		err = readGLPKTableRow(f)
	}
	if err == nil && !strings.Contains(f.rest, "End of output") {
		return f.fault(cutShort, `it lacks the line "End of output"`)
	}
	return err
}

// readGLPKTableRow reads a number, a name, perhaps a mark or a state, and a
// value. A long name pushes the rest to the next line.
func readGLPKTableRow(f *file) error {
	fields, err := f.fields(2)
	if err != nil {
		return err
	}
	name, rest := fields[1], fields[2:]
	if len(rest) == 0 {
		f.next()
		rest = strings.Fields(f.line)
	}
	if f.rest == "" {
		return f.fault(cutShort, "it ends among its values")
	}
	if len(rest) == 0 {
		return f.fault(malformed, "%.60q has no value", name)
	}
	if len(rest) > 1 && strings.ContainsAny(rest[0][:1], "*BN") {
		rest = rest[1:]
	}
	return f.setNamed(name, rest[0])
}
