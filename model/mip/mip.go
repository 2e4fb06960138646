// Package mip holds a mixed-integer linear program in a form that belongs to
// no solver. A program is always minimised and has no constant term.
package mip

import (
	"fmt"
	"math"
)

// Column is a variable. An absent bound is infinite.
type Column struct {
	// Name may be empty. Otherwise it is made of ASCII letters, digits and
	// underscores, begins with a letter, and never carries a user's text.
	Name         string
	Cost         float64
	Lower, Upper float64
	Integer      bool
}

// Row bounds a weighted sum of columns. An absent bound is infinite.
type Row struct {
	// Name follows the rules of Column.Name.
	Name         string
	Lower, Upper float64
	// Terms names each column at most once.
	Terms []Term
}

// Term is one coefficient of a row.
type Term struct {
	Column int
	Value  float64
}

// Program asks for the column values of least total cost that keep every row.
// The zero value is the empty program.
type Program struct {
	Columns []Column
	Rows    []Row
}

// AddColumn appends c and returns its index.
func (p *Program) AddColumn(c Column) int {
	p.Columns = append(p.Columns, c)
	return len(p.Columns) - 1
}

// AtLeast returns the row terms ≥ bound. It keeps the slice.
func AtLeast(name string, terms []Term, bound float64) Row {
	return Row{Name: name, Lower: bound, Upper: math.Inf(1), Terms: terms}
}

// AtMost returns the row terms ≤ bound. It keeps the slice.
func AtMost(name string, terms []Term, bound float64) Row {
	return Row{Name: name, Lower: math.Inf(-1), Upper: bound, Terms: terms}
}

// Equal returns the row terms = value. It keeps the slice.
func Equal(name string, terms []Term, value float64) Row {
	return Row{Name: name, Lower: value, Upper: value, Terms: terms}
}

// AddRow appends r and returns its index.
func (p *Program) AddRow(r Row) int {
	p.Rows = append(p.Rows, r)
	return len(p.Rows) - 1
}

// Nonzeros counts the terms of all rows.
func (p *Program) Nonzeros() int {
	n := 0
	for _, r := range p.Rows {
		n += len(r.Terms)
	}
	return n
}

// Cost is the objective at x, which has one value a column.
func (p *Program) Cost(x []float64) float64 {
	sum := 0.0
	for j, c := range p.Columns {
		sum += c.Cost * x[j]
	}
	return sum
}

// Check returns the first bound, integrality or row that x breaks by more than
// tolerance, or nil. A row's tolerance grows with the size of its terms.
func (p *Program) Check(x []float64, tolerance float64) error {
	if len(x) != len(p.Columns) {
		return fmt.Errorf("%d values for %d columns", len(x), len(p.Columns))
	}
	for j, c := range p.Columns {
		if !inside(x[j], c.Lower, c.Upper, tolerance*max(1, math.Abs(x[j]))) {
			return fmt.Errorf("column %d %s is %g, outside [%g, %g]", j, c.Name, x[j], c.Lower, c.Upper)
		}
		if c.Integer && math.Abs(x[j]-math.Round(x[j])) > tolerance {
			return fmt.Errorf("column %d %s is %g, not a whole number", j, c.Name, x[j])
		}
	}
	for i, r := range p.Rows {
		sum, size := 0.0, 0.0
		for _, t := range r.Terms {
			sum += t.Value * x[t.Column]
			size += math.Abs(t.Value * x[t.Column])
		}
		if !inside(sum, r.Lower, r.Upper, tolerance*max(1, size)) {
			return fmt.Errorf("row %d %s is %g, outside [%g, %g]", i, r.Name, sum, r.Lower, r.Upper)
		}
	}
	return nil
}

func inside(v, lower, upper, slack float64) bool {
	return v >= lower-slack && v <= upper+slack
}
