// Package modeltext holds what the writers of model files and the reader of
// solutions share: the form of a program that every solver reads alike, its
// names and its numbers.
package modeltext

import (
	"fmt"
	"math"

	"github.com/relayplan/relayplan/model/mip"
)

// Portable returns a program with the solutions of p in the form that is
// written to a file. It shares the terms of p.
//
// Columns keep their order, and integer columns have whole bounds. Each row has
// a term and is one equation or one inequality: a range becomes two rows and a
// row without bounds is dropped. There is at least one column and one row.
// Every name is safe in every format, and is positional unless descriptive is set.
func Portable(p *mip.Program, descriptive bool) (*mip.Program, error) {
	columns, err := portableColumns(p)
	if err != nil {
		return nil, err
	}
	rows, err := portableRows(p)
	if err != nil {
		return nil, err
	}
	settleNames(len(columns), func(j int) *string { return &columns[j].Name }, columnPrefix, descriptive)
	settleNames(len(rows), func(i int) *string { return &rows[i].Name }, rowPrefix, descriptive)
	return &mip.Program{Columns: columns, Rows: rows}, nil
}

func portableColumns(p *mip.Program) ([]mip.Column, error) {
	if len(p.Columns) == 0 {
		return []mip.Column{{Integer: true}}, nil
	}
	columns := make([]mip.Column, len(p.Columns))
	for j, c := range p.Columns {
		if c.Integer {
			c.Lower, c.Upper = math.Ceil(c.Lower-1e-9), math.Floor(c.Upper+1e-9)
		}
		if !finite(c.Cost) {
			return nil, fmt.Errorf("column %d %s costs %g", j, c.Name, c.Cost)
		}
		if !admitsValue(c.Lower, c.Upper) {
			return nil, fmt.Errorf("column %d %s has no value between its bounds", j, c.Name)
		}
		columns[j] = c
	}
	return columns, nil
}

func portableRows(p *mip.Program) ([]mip.Row, error) {
	rows := make([]mip.Row, 0, len(p.Rows))
	zero := []mip.Term{{}}
	lastRow := make([]int, len(p.Columns))
	for i, r := range p.Rows {
		if err := checkRow(r, i+1, lastRow); err != nil {
			return nil, fmt.Errorf("row %d %s %w", i, r.Name, err)
		}
		if len(r.Terms) == 0 {
			r.Terms = zero
		}
		switch {
		case finite(r.Lower) && finite(r.Upper) && r.Lower != r.Upper:
			rows = append(rows, mip.AtLeast(r.Name, r.Terms, r.Lower), mip.AtMost(r.Name+"_up", r.Terms, r.Upper))
		case finite(r.Lower) || finite(r.Upper):
			rows = append(rows, r)
		}
	}
	if len(rows) == 0 {
		rows = append(rows, mip.AtLeast("", zero, 0))
	}
	return rows, nil
}

// checkRow finds repeated columns by leaving number, which is positive, in lastRow.
func checkRow(r mip.Row, number int, lastRow []int) error {
	if !admitsValue(r.Lower, r.Upper) {
		return fmt.Errorf("has no value between its bounds %g and %g", r.Lower, r.Upper)
	}
	for _, t := range r.Terms {
		switch {
		case t.Column < 0 || t.Column >= len(lastRow):
			return fmt.Errorf("names column %d, which does not exist", t.Column)
		case lastRow[t.Column] == number:
			return fmt.Errorf("names column %d twice", t.Column)
		case !finite(t.Value):
			return fmt.Errorf("has the coefficient %g", t.Value)
		}
		lastRow[t.Column] = number
	}
	return nil
}

// Relation says how a row of a Portable program is bounded: 'E' for equal to
// bound, 'G' for at least and 'L' for at most.
func Relation(r mip.Row) (kind byte, bound float64) {
	switch {
	case r.Lower == r.Upper:
		return 'E', r.Lower
	case finite(r.Lower):
		return 'G', r.Lower
	}
	return 'L', r.Upper
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func admitsValue(lower, upper float64) bool {
	return lower <= upper && !math.IsInf(lower, 1) && !math.IsInf(upper, -1)
}
