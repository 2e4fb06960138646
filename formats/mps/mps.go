// Package mps writes integer programs as MPS files that HiGHS, CBC, GLPK and
// lp_solve all read alike. The same program always gives the same bytes.
package mps

import (
	"fmt"
	"io"
	"math"

	"github.com/relayplan/relayplan/formats/internal/modeltext"
	"github.com/relayplan/relayplan/model/mip"
)

// The layout of a fixed line: where fields start, counted from 0, and what they hold.
const (
	firstNameAt  = 4
	secondNameAt = 14
	numberAt     = 24
	thirdNameAt  = 39
	numberWidth  = 12
	mostNames    = 9_999_999
)

// Write writes p as free MPS with exact numbers. A name that is missing,
// repeated or unsafe for some solver becomes positional: x1 is the first column
// and r1 the first row. Nothing is written if p is malformed.
func Write(w io.Writer, p *mip.Program) error { return write(w, p, false) }

// WriteFixed writes p as fixed MPS: every name is positional, and numbers are
// rounded to 12 characters.
func WriteFixed(w io.Writer, p *mip.Program) error { return write(w, p, true) }

type file struct {
	*modeltext.Writer
	fixed bool
}

func write(w io.Writer, p *mip.Program, fixed bool) error {
	p, err := modeltext.Portable(p, !fixed)
	if err != nil {
		return err
	}
	f := file{modeltext.NewWriter(w), fixed}
	switch {
	case !fixed:
		f.Line("NAME relays FREE") // Without the last word CBC takes the file for fixed.
	case max(len(p.Columns), len(p.Rows)) > mostNames:
		return fmt.Errorf("fixed MPS has names for only %d rows or columns; use free MPS", mostNames)
	default:
		f.Line("NAME          relays")
	}
	f.rows(p)
	f.columns(p)
	f.rightSides(p)
	f.Line("BOUNDS")
	for _, c := range p.Columns {
		f.bounds(c)
	}
	f.Line("ENDATA")
	return f.Finish()
}

func (f file) rows(p *mip.Program) {
	f.Line("ROWS")
	f.Line(" N  ", modeltext.Objective)
	for _, r := range p.Rows {
		kind, _ := modeltext.Relation(r)
		f.Line(" ", string(kind), "  ", r.Name)
	}
}

func (f file) columns(p *mip.Program) {
	f.Line("COLUMNS")
	m := transpose(p)
	integer := false
	for j, c := range p.Columns {
		if c.Integer != integer {
			integer = c.Integer
			f.marker(integer)
		}
		f.entry("", c.Name, modeltext.Objective, c.Cost)
		for _, e := range m.column(j) {
			f.entry("", c.Name, p.Rows[e.row].Name, e.value)
		}
	}
	if integer {
		f.marker(false)
	}
}

func (f file) marker(integer bool) {
	f.names("", "MARKER", "'MARKER'")
	f.tab(thirdNameAt)
	if integer {
		f.Line("'INTORG'")
	} else {
		f.Line("'INTEND'")
	}
}

func (f file) rightSides(p *mip.Program) {
	f.Line("RHS")
	for _, r := range p.Rows {
		if _, bound := modeltext.Relation(r); bound != 0 {
			f.entry("", "RHS", r.Name, bound)
		}
	}
}

// bounds states both bounds of an integer column, as the solvers' defaults differ.
func (f file) bounds(c mip.Column) {
	noLower, noUpper := math.IsInf(c.Lower, -1), math.IsInf(c.Upper, 1)
	switch {
	case c.Lower == c.Upper:
		f.entry("FX", "BND", c.Name, c.Lower)
		return
	case noLower && noUpper:
		f.unbounded("FR", c.Name)
		return
	case noLower:
		f.unbounded("MI", c.Name)
	case c.Lower != 0 || c.Integer:
		f.entry("LO", "BND", c.Name, c.Lower)
	}
	if !noUpper {
		f.entry("UP", "BND", c.Name, c.Upper)
	} else if c.Integer {
		f.unbounded("PL", c.Name)
	}
}

func (f file) unbounded(kind, column string) {
	f.names(kind, "BND", column)
	f.Line()
}

func (f file) entry(kind, first, second string, v float64) {
	f.names(kind, first, second)
	f.tab(numberAt)
	if f.fixed {
		f.Text = modeltext.AppendNarrow(f.Text, v, numberWidth)
	} else {
		f.Text = modeltext.AppendNumber(f.Text, v)
	}
	f.Line()
}

func (f file) names(kind, first, second string) {
	if kind != "" {
		f.Add(" ", kind)
	}
	f.tab(firstNameAt)
	f.Add(first)
	f.tab(secondNameAt)
	f.Add(second)
}

// tab moves to the next field, which in a fixed file starts at the given position.
func (f file) tab(position int) {
	const spaces = "                        "
	if f.fixed {
		f.Add(spaces[:position-f.Width()])
	} else {
		f.Add(" ")
	}
}
