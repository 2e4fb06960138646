package driver

import (
	"fmt"
	"math"

	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

// huge is the size from which the solvers take a bound for infinite.
const huge = 1e20

// Block is a checked batch of rows or of columns, in the arrays that C takes.
// No Lower exceeds its Upper, and no Value is zero.
type Block struct {
	Lower, Upper []float64
	// Cost is set for columns only.
	Cost []float64
	// Start[k] to Start[k+1] is the part of Index and Value that belongs to item k.
	Start, Index []int32
	Value        []float64
	// crossed lists the items that were given with a lower bound above the upper.
	crossed []int
}

// Len is the number of rows or columns.
func (b *Block) Len() int { return len(b.Lower) }

// Model is a checked copy of a program. Its coefficients are in Rows.
type Model struct {
	Columns, Rows *Block
	// Integer has 1 for each integer column and 0 for the others. It is nil if none is integer.
	Integer []int32
}

// Cost is the objective at x.
func (m *Model) Cost(x []float64) float64 {
	sum := 0.0
	for j, c := range m.Columns.Cost {
		sum += c * x[j]
	}
	return sum
}

// WholeObjective reports whether every solution's cost is a whole number.
func (m *Model) WholeObjective() bool {
	for j, c := range m.Columns.Cost {
		if c != 0 && (m.Integer == nil || m.Integer[j] == 0 || c != math.Round(c)) {
			return false
		}
	}
	return true
}

// RoundUp raises a bound on a whole number to the next one, allowing for the solvers' tolerances.
func RoundUp(bound float64) float64 {
	if math.IsInf(bound, 0) {
		return bound
	}
	return math.Ceil(bound-1e-5-1e-9*math.Abs(bound)) + 0
}

// Flatten checks and copies p, without its integrality.
func Flatten(p *mip.Program) (*Model, error) {
	var f flattener
	columns, err := f.columns(p.Columns, nil, 0)
	if err != nil {
		return nil, err
	}
	rows, err := f.rows(p.Rows, len(p.Columns))
	return &Model{Columns: columns, Rows: rows}, err
}

// markIntegers copies p's integrality and moves the bounds of those columns in to whole numbers.
func (m *Model) markIntegers(p *mip.Program) {
	b := m.Columns
	for j, c := range p.Columns {
		if !c.Integer {
			continue
		}
		if m.Integer == nil {
			m.Integer = make([]int32, len(p.Columns))
		}
		m.Integer[j] = 1
		b.Lower[j], b.Upper[j] = math.Ceil(b.Lower[j]-1e-9), math.Floor(b.Upper[j]+1e-9)
		if b.Lower[j] > b.Upper[j] {
			b.crossed = append(b.crossed, j)
		}
	}
}

// flattener checks rows and columns while it copies them into Blocks.
type flattener struct {
	// seen[i] is the serial number of the last item that named index i.
	seen   []int
	serial int
}

func (f *flattener) rows(rows []mip.Row, columns int) (*Block, error) {
	size := (&mip.Program{Rows: rows}).Nonzeros()
	b := f.newBlock(len(rows), size, columns)
	for i, r := range rows {
		err := f.begin(b, r.Lower, r.Upper)
		for k := 0; k < len(r.Terms) && err == nil; k++ {
			err = f.put(b, "column", r.Terms[k].Column, columns, r.Terms[k].Value)
		}
		if err != nil {
			return nil, malformed("row", i, r.Name, err)
		}
		b.Start = append(b.Start, int32(len(b.Index)))
	}
	return b, nil
}

func (f *flattener) columns(columns []mip.Column, entries [][]solvers.Entry, rows int) (*Block, error) {
	b := f.newBlock(len(columns), 0, rows)
	b.Cost = make([]float64, len(columns))
	for j, c := range columns {
		b.Cost[j] = c.Cost
		err := f.begin(b, c.Lower, c.Upper)
		if !(math.Abs(c.Cost) < huge) {
			err = fmt.Errorf("the cost is %g", c.Cost)
		}
		for k := 0; entries != nil && k < len(entries[j]) && err == nil; k++ {
			err = f.put(b, "row", entries[j][k].Row, rows, entries[j][k].Value)
		}
		if err != nil {
			return nil, malformed("column", j, c.Name, err)
		}
		b.Start = append(b.Start, int32(len(b.Index)))
	}
	return b, nil
}

func (f *flattener) newBlock(items, size, indices int) *Block {
	if more := indices - len(f.seen); more > 0 {
		f.seen = append(f.seen, make([]int, more)...)
	}
	return &Block{
		Lower: make([]float64, 0, items), Upper: make([]float64, 0, items),
		Start: make([]int32, 1, items+1), Index: make([]int32, 0, size), Value: make([]float64, 0, size),
	}
}

func (f *flattener) begin(b *Block, lower, upper float64) error {
	f.serial++
	if lower > upper {
		b.crossed = append(b.crossed, b.Len())
	}
	lower, upper, err := cleanBounds(lower, upper)
	b.Lower, b.Upper = append(b.Lower, lower), append(b.Upper, upper)
	return err
}

func (f *flattener) put(b *Block, kind string, index, count int, value float64) error {
	switch {
	case index < 0 || index >= count:
		return fmt.Errorf("there is no %s %d", kind, index)
	case f.seen[index] == f.serial:
		return fmt.Errorf("%s %d is named twice", kind, index)
	case !(math.Abs(value) < huge):
		return fmt.Errorf("the coefficient of %s %d is %g", kind, index, value)
	case len(b.Index) == math.MaxInt32:
		return fmt.Errorf("more than %d coefficients", math.MaxInt32)
	}
	f.seen[index] = f.serial
	if value != 0 {
		b.Index, b.Value = append(b.Index, int32(index)), append(b.Value, value)
	}
	return nil
}

// cleanBounds makes huge bounds infinite and uncrosses crossed ones.
func cleanBounds(lower, upper float64) (float64, float64, error) {
	if !(lower < huge && upper > -huge) {
		return 0, 0, fmt.Errorf("the bounds are [%g, %g]", lower, upper)
	}
	if lower <= -huge {
		lower = math.Inf(-1)
	}
	if upper >= huge {
		upper = math.Inf(1)
	}
	return lower, max(lower, upper), nil
}

func malformed(kind string, index int, name string, err error) error {
	if name != "" {
		name = " (" + name + ")"
	}
	return fmt.Errorf("malformed program: %s %d%s: %w", kind, index, name, err)
}
