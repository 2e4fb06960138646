package solution

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/formats/internal/modeltext"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/model/mip"
)

// The kinds of fault, each the start of a message.
const (
	infeasible   = "the solver found the model infeasible"
	unbounded    = "the solver found the model unbounded"
	noSolution   = "the file holds no solution"
	fractional   = "the solution is fractional"
	cutShort     = "the file is cut short"
	anotherModel = "the solution is from another model"
	malformed    = "the file is malformed"
)

// noLine is the line number of what a JSON or XML file states.
const noLine = -1

// file is a solution file being read, and what it has said so far.
type file struct {
	p      *mip.Program
	byName map[string]int

	rest string
	// line has no space around it. Its number counts from 1.
	line   string
	number int
	// unended says that line is the last and has no line end.
	unended bool

	// solver starts as the name that the format suggests.
	solver  string
	optimal bool
	// bound is the solver's lower bound, if bounded.
	bound   float64
	bounded bool
	// closed says that the list of values is known to be whole.
	closed bool
	// sparse says that the format may leave out zeros.
	sparse    bool
	objective float64
	values    []float64
	// objectiveLine and valueLines are zero for what the file has not stated.
	objectiveLine int
	valueLines    []int
	// listed holds the columns that have been given a value.
	listed []int
}

func newFile(text string, p *mip.Program) *file {
	n := len(p.Columns)
	f := &file{p: p, rest: text, byName: make(map[string]int, n), values: make([]float64, n), valueLines: make([]int, n)}
	for j, c := range p.Columns {
		f.byName[c.Name] = j
	}
	return f
}

// next moves to the next line, and reports whether there is one.
func (f *file) next() bool {
	if f.rest == "" {
		return false
	}
	line, rest, ended := strings.Cut(f.rest, "\n")
	f.line, f.rest, f.unended = strings.TrimSpace(line), rest, !ended
	f.number++
	return true
}

// seek moves to the next line that begins with start, and returns the rest of it.
func (f *file) seek(start string) (string, error) {
	for f.next() && !f.unended {
		if rest, ok := strings.CutPrefix(f.line, start); ok && f.line != "" {
			return strings.TrimSpace(rest), nil
		}
	}
	if start == "" {
		return "", f.fault(cutShort, "it ends before its values")
	}
	return "", f.fault(cutShort, "it ends before the line %q", start)
}

// fields splits a line whose first n fields are known to be whole.
func (f *file) fields(n int) ([]string, error) {
	fields := strings.Fields(f.line)
	if f.unended && len(fields) <= n {
		return nil, f.fault(cutShort, "it ends within a line")
	}
	if len(fields) < n {
		return nil, f.fault(malformed, "expected %d fields in %.60q", n, f.line)
	}
	return fields, nil
}

func (f *file) fault(kind, format string, args ...any) error {
	return faultAt(f.number, kind, format, args...)
}

func faultAt(line int, kind, format string, args ...any) error {
	err := &model.InputError{Cause: kind + ": " + fmt.Sprintf(format, args...)}
	if line > 0 {
		err.Place = "line " + strconv.Itoa(line)
	}
	return err
}

// refuseStatus returns an error if a solver's words say that no optimum exists.
func (f *file) refuseStatus(status string) error {
	switch lower := strings.ToLower(status); {
	case strings.Contains(lower, "infeasible") && strings.Contains(lower, "unbounded"):
		return f.fault(infeasible+" or unbounded", "its status is %.60q", status)
	case strings.Contains(lower, "infeasible"):
		return f.fault(infeasible, "its status is %.60q", status)
	case strings.Contains(lower, "unbounded"):
		return f.fault(unbounded, "its status is %.60q", status)
	}
	return nil
}

func (f *file) parse(text string) (float64, error) {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, f.fault(malformed, "%.40q is not a finite number", text)
	}
	return v, nil
}

func (f *file) setObjective(text string) (err error) {
	f.objectiveLine = f.number
	f.objective, err = f.parse(text)
	return err
}

// seekObjective reads the objective from the next line that begins with start.
func (f *file) seekObjective(start string) error {
	text, err := f.seek(start)
	if err != nil {
		return err
	}
	return f.setObjective(text)
}

// setFromLine reads the line's name, in the given field, and the value after it.
func (f *file) setFromLine(field int) error {
	fields, err := f.fields(field + 2)
	if err != nil {
		return err
	}
	return f.setNamed(fields[field], fields[field+1])
}

func (f *file) setNamed(name, value string) error {
	if j, ok := f.byName[name]; ok {
		return f.setNumbered(j+1, value)
	}
	if number, ok := modeltext.ColumnNumber(name); ok {
		return f.setNumbered(number, value)
	}
	return f.fault(anotherModel, "this model has no column %.60q", name)
}

// setNumbered records the value of a column counted from 1.
func (f *file) setNumbered(number int, value string) (err error) {
	if number < 1 || number > len(f.values) {
		return f.fault(anotherModel, "it has a column %d, and this model has %d columns", number, len(f.values))
	}
	j := number - 1
	if f.valueLines[j] == noLine {
		return f.fault(malformed, "%s has two values", f.p.Columns[j].Name)
	}
	if f.valueLines[j] != 0 {
		return f.fault(malformed, "%s already has a value on line %d", f.p.Columns[j].Name, f.valueLines[j])
	}
	f.valueLines[j] = f.number
	f.listed = append(f.listed, j)
	f.values[j], err = f.parse(value)
	return err
}

// checkCount compares a stated number of rows or columns with the model's.
func (f *file) checkCount(what, text string, want int) error {
	n, err := strconv.Atoi(text)
	if err != nil {
		return f.fault(malformed, "%.40q is not a number of %s", text, what)
	}
	if n != want {
		return f.fault(anotherModel, "it has %d %s, and this model has %d", n, what, want)
	}
	return nil
}
