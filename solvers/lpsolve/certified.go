//go:build cgo

package lpsolve

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/internal/driver"
)

// certified is an LP that keeps a copy of its program. After changes, lp_solve's
// warm start now and then gives a false status or a false optimum. So an optimum
// counts only if its duals prove it, and any other outcome is sought again in a fresh model.
type certified struct {
	*handle
	backend *backend
	program mip.Program
	duals   []float64
	warm    bool
}

// NewLP implements driver.Backend.
func (b *backend) NewLP(m *driver.Model) (driver.LP, error) {
	h, err := b.load(m)
	if err != nil {
		return nil, err
	}
	c := &certified{handle: h, backend: b}
	c.copyColumns(m.Columns)
	c.copyRows(m.Rows)
	return c, nil
}

func (c *certified) copyRows(b *driver.Block) {
	for i := range b.Len() {
		terms := make([]mip.Term, 0, b.Start[i+1]-b.Start[i])
		for k := b.Start[i]; k < b.Start[i+1]; k++ {
			terms = append(terms, mip.Term{Column: int(b.Index[k]), Value: b.Value[k]})
		}
		c.program.AddRow(mip.Row{Lower: b.Lower[i], Upper: b.Upper[i], Terms: terms})
	}
}

func (c *certified) copyColumns(b *driver.Block) {
	for j := range b.Len() {
		column := c.program.AddColumn(mip.Column{Cost: b.Cost[j], Lower: b.Lower[j], Upper: b.Upper[j]})
		for k := b.Start[j]; k < b.Start[j+1]; k++ {
			row := &c.program.Rows[b.Index[k]]
			row.Terms = append(row.Terms, mip.Term{Column: column, Value: b.Value[k]})
		}
	}
}

// AddRows implements driver.LP.
func (c *certified) AddRows(b *driver.Block) error {
	c.copyRows(b)
	return c.handle.AddRows(b)
}

// AddColumns implements driver.LP.
func (c *certified) AddColumns(b *driver.Block) error {
	c.copyColumns(b)
	return c.handle.AddColumns(b)
}

// DeleteRows implements driver.LP.
func (c *certified) DeleteRows(rows []int32) error {
	for _, i := range slices.Backward(rows) {
		c.program.Rows = slices.Delete(c.program.Rows, int(i), int(i)+1)
	}
	return c.handle.DeleteRows(rows)
}

// SetBounds implements driver.LP.
func (c *certified) SetBounds(columns []int32, lower, upper []float64) error {
	for k, j := range columns {
		c.program.Columns[j].Lower, c.program.Columns[j].Upper = lower[k], upper[k]
	}
	return c.handle.SetBounds(columns, lower, upper)
}

// Solve implements driver.LP.
func (c *certified) Solve(ctx context.Context) (solvers.Status, error) {
	status, err := c.attempt(ctx)
	warm := c.warm
	c.warm = true
	if !warm || status == solvers.Optimal || status == solvers.Stopped {
		return status, err
	}
	m, err := driver.Flatten(&c.program)
	if err != nil {
		return solvers.Unknown, err
	}
	fresh, err := c.backend.load(m)
	if err != nil {
		return solvers.Unknown, err
	}
	c.Close()
	c.handle = fresh
	return c.attempt(ctx)
}

func (c *certified) attempt(ctx context.Context) (solvers.Status, error) {
	status, _, err := c.run(ctx, 0)
	if status != solvers.Optimal {
		return status, err
	}
	c.duals = slices.Grow(c.duals[:0], c.rows)[:c.rows]
	if err := c.readDuals(c.duals); err != nil {
		return solvers.Unknown, err
	}
	if c.program.Check(c.values, 1e-6) != nil || !c.proved() {
		return solvers.Unknown, errors.New("lp_solve returned an optimum that its duals do not prove")
	}
	return status, nil
}

// proved reports whether the bound that follows from the duals meets the cost of the values.
func (c *certified) proved() bool {
	// loss is what moving from at to the better end of a range would gain, at this price.
	loss := func(price, at, lower, upper float64) float64 {
		gain := price * (at - lower)
		if price < 0 {
			gain = price * (at - upper)
		}
		if price == 0 || math.IsInf(gain, 0) && math.Abs(price) < 1e-7 {
			return 0
		}
		return gain
	}
	gap, priced := 0.0, make([]float64, len(c.values))
	for i, row := range c.program.Rows {
		if c.duals[i] == 0 {
			continue
		}
		sum := 0.0
		for _, t := range row.Terms {
			sum += t.Value * c.values[t.Column]
			priced[t.Column] += t.Value * c.duals[i]
		}
		gap += loss(c.duals[i], sum, row.Lower, row.Upper)
	}
	for j, column := range c.program.Columns {
		gap += loss(column.Cost-priced[j], c.values[j], column.Lower, column.Upper)
	}
	return gap <= 1e-6+1e-8*math.Abs(c.program.Cost(c.values))
}

// Read implements driver.LP.
func (c *certified) Read(values, duals []float64) error {
	copy(values, c.values)
	copy(duals, c.duals)
	return nil
}
