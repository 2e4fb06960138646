package sitemip

import (
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/solvers/exact/internal/cells"
)

const (
	// rings is how many the bound on rings has.
	rings = 40
	// firstCells is about how many cells a proof begins with.
	firstCells = 12
	// leastGrace is the least time that a solve on cells gets after its first solution.
	leastGrace = 200 * time.Millisecond
	// Sensors may split their traffic until there are wholeCells, and in plans of over
	// branchRelays, relays may be split too. Both are far quicker to solve.
	wholeCells, branchRelays = 100, 16
	// finest is the least size of a cell, as a share of the field's.
	finest = 1e-7
)

// BoundOnRings bounds a routed problem that has a plan by distance from the base
// alone, and lets sensors split their traffic. It suits larger fields than cells do.
func (t *Task) BoundOnRings(ctx context.Context) error {
	g := NewTiling(t.Problem, rings)
	if g == nil || t.settled() {
		return nil
	}
	m := t.OnCells(g)
	if m == nil {
		return nil
	}
	t.addCutoff(m)
	relaxIntegrality(m, len(m.Nodes()))
	_, err := t.solve(ctx, m, true, t.above(m))
	return err
}

// relaxIntegrality lets the columns from first on take fractions.
func relaxIntegrality(m *flow.Program, first int) {
	for k := first; k < len(m.Columns); k++ {
		m.Columns[k].Integer = false
	}
}

// above returns a test for solutions that leave the bound room to rise.
func (t *Task) above(m *flow.Program) func([]float64) bool {
	return func(values []float64) bool { return m.Cost(values)*t.Problem.LeastPrice() > t.Bound*(1+1e-6) }
}

// OnCells is the program on g for a task that has a plan, or nil if it is too large.
// Its optimum is a bound on the cost.
func (t *Task) OnCells(g *Tiling) *flow.Program {
	m := g.Program(t.MostLinks)
	if m == nil {
		return nil
	}
	// The counts that are known may take more relays in a cell than its traffic does.
	for k := range m.Nodes() {
		m.Columns[k].Upper = max(1, math.Floor(t.cost()*(1+1e-9)/m.Columns[k].Cost))
	}
	t.addCounts(m)
	return m
}

// BoundOnCells bounds a routed problem that has a plan. It solves the flow model on
// cells, cuts up those that the solution uses, and solves again.
func (t *Task) BoundOnCells(ctx context.Context) error {
	g := NewTiling(t.Problem, 1)
	if g == nil {
		return nil
	}
	for size := 2 * g.radius; len(g.Cells) < firstCells && size > g.radius/firstCells; {
		if !g.Halve(func(c *cells.Sector) bool { return c.Size() > size }) {
			size *= 0.8
		}
	}
	for !t.settled() && ctx.Err() == nil {
		m := t.OnCells(g)
		if m == nil {
			return nil
		}
		if t.Problem.Added(t.Best) > branchRelays {
			relaxIntegrality(m, 0)
		} else if len(g.Cells) < wholeCells {
			relaxIntegrality(m, len(m.Nodes()))
		}
		values, err := t.round(ctx, m)
		if err != nil || values == nil || !g.refine(m, values) {
			return err
		}
	}
	return nil
}

// round solves one program on cells. Once it has a solution, these cells cannot prove
// the plan, so it goes on for the bound's sake only as long again.
func (t *Task) round(ctx context.Context, m *flow.Program) ([]float64, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	start, above := time.Now(), t.above(m)
	startGrace := sync.OnceFunc(func() { time.AfterFunc(leastGrace+time.Since(start), stop) })
	t.addCutoff(m)
	solution, err := t.solve(ctx, m, true, func(values []float64) bool {
		startGrace()
		return above(values)
	})
	return solution.Values, err
}

// refine quarters the larger of the cells that hold relays, and reports whether it could.
func (g *Tiling) refine(m *flow.Program, values []float64) bool {
	var used []cells.Sector
	largest := 0.0
	for k, node := range m.Nodes() {
		if cell := g.Cells[node.Place-len(g.field.Problem.Fixed)]; values[k] > 0.05 {
			used = append(used, cell)
			largest = max(largest, cell.Size())
		}
	}
	chosen := func(c *cells.Sector) bool {
		return c.Size() > max(largest/4, finest*g.radius) && slices.ContainsFunc(used, func(u cells.Sector) bool { return u.Holds(c) })
	}
	cut := g.Halve(chosen)
	g.Halve(chosen)
	return cut
}
