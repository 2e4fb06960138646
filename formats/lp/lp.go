// Package lp writes integer programs in the two languages called LP format:
// that of CPLEX, which most solvers read, and that of lp_solve. Numbers are
// exact, and the same program always gives the same bytes.
//
// A name that is missing, repeated or unsafe for some solver becomes
// positional: x1 is the first column and r1 the first row. Nothing is written
// if the program is malformed.
package lp

import (
	"io"
	"math"
	"slices"

	"github.com/relayplan/relayplan/formats/internal/modeltext"
	"github.com/relayplan/relayplan/model/mip"
)

// wrapAt is the length past which a line takes no more terms.
const wrapAt = 80

// Write writes p in CPLEX LP format.
func Write(w io.Writer, p *mip.Program) error {
	p, err := modeltext.Portable(p, true)
	if err != nil {
		return err
	}
	f := file{modeltext.NewWriter(w), p}
	f.Line("Minimize")
	f.Add(" ", modeltext.Objective, ":")
	f.objective()
	f.Line()
	f.Line("Subject To")
	f.rows(" ", "")
	f.Line("Bounds")
	for _, c := range p.Columns {
		f.cplexBounds(c)
	}
	f.integers("Generals", "")
	f.Line("End")
	return f.Finish()
}

// WriteLPSolve writes p in lp_solve's LP format, which no other solver reads.
func WriteLPSolve(w io.Writer, p *mip.Program) error {
	p, err := modeltext.Portable(p, true)
	if err != nil {
		return err
	}
	f := file{modeltext.NewWriter(w), p}
	f.Add("min:")
	f.objective()
	f.Line(";")
	f.rows("", ";")
	for _, c := range p.Columns {
		f.lpSolveBounds(c)
	}
	f.integers("int", ";")
	return f.Finish()
}

type file struct {
	*modeltext.Writer
	p *mip.Program
}

// objective lists every column, so that solvers number the columns as the program does.
func (f file) objective() {
	for _, c := range f.p.Columns {
		f.term(c.Cost, c.Name)
	}
}

func (f file) rows(indent, end string) {
	for _, r := range f.p.Rows {
		f.Add(indent, r.Name, ":")
		for _, t := range r.Terms {
			f.term(t.Value, f.p.Columns[t.Column].Name)
		}
		switch kind, bound := modeltext.Relation(r); kind {
		case 'E':
			f.number(" = ", bound)
		case 'G':
			f.number(" >= ", bound)
		default:
			f.number(" <= ", bound)
		}
		f.Line(end)
	}
}

func (f file) cplexBounds(c mip.Column) {
	noLower, noUpper := math.IsInf(c.Lower, -1), math.IsInf(c.Upper, 1)
	f.Add(" ")
	switch {
	case c.Lower == c.Upper:
		f.number(c.Name+" = ", c.Lower)
	case noLower && noUpper:
		f.Add(c.Name, " free")
	case noLower:
		f.number("-inf <= "+c.Name+" <= ", c.Upper)
	case noUpper:
		f.number(c.Name+" >= ", c.Lower)
	default:
		f.number("", c.Lower)
		f.Add(" <= ", c.Name)
		f.number(" <= ", c.Upper)
	}
	f.Line()
}

// lpSolveBounds relies on a relation without a label being a bound.
func (f file) lpSolveBounds(c mip.Column) {
	const infinity = 1e30
	if c.Lower != 0 {
		f.Add(c.Name)
		f.number(" >= ", max(c.Lower, -infinity))
		f.Line(";")
	}
	if c.Upper < infinity {
		f.Add(c.Name)
		f.number(" <= ", c.Upper)
		f.Line(";")
	}
}

func (f file) integers(heading, end string) {
	if !slices.ContainsFunc(f.p.Columns, func(c mip.Column) bool { return c.Integer }) {
		return
	}
	f.Line(heading)
	for _, c := range f.p.Columns {
		if c.Integer {
			f.wrap()
			f.Add(" ", c.Name)
		}
	}
	f.Line(end)
}

func (f file) term(v float64, name string) {
	f.wrap()
	if v < 0 {
		f.Add(" -")
	} else {
		f.Add(" +")
	}
	if size := math.Abs(v); size != 1 {
		f.number(" ", size)
	}
	f.Add(" ", name)
}

func (f file) number(before string, v float64) {
	f.Add(before)
	f.Text = modeltext.AppendNumber(f.Text, v)
}

func (f file) wrap() {
	if f.Width() > wrapAt {
		f.Line()
	}
}
