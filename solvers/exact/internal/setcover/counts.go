package setcover

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/internal/cover"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

// countModel solves a piece with nothing but a count of relays for each region,
// and cuts in place of the assignment of sensors. That is exact for even
// traffic, and otherwise gives the bound of traffic that may be split.
type countModel struct {
	*task
	separator *separator
	// program has the rows that cover sensors, which are the first fixed, then cuts.
	program mip.Program
	fixed   int
	// Any cover with a relay in region j has at least floor + reduced[j] relays.
	floor   float64
	reduced []float64
	// rooted says that the relaxation has stopped rising, and spent that whole
	// counts have no more to give.
	rooted, spent bool
	// lp is the relaxation of program until it is rooted, and history its values.
	lp      solvers.Relaxation
	history []float64
}

func newCountModel(t *task, random *rand.Rand) *countModel {
	c := &countModel{task: t, separator: newSeparator(t.system, random), reduced: make([]float64, len(t.Sets))}
	for _, set := range t.Sets {
		c.program.AddColumn(mip.Column{Cost: 1, Upper: float64(t.copies(set)), Integer: true})
	}
	holders, skip := c.separator.all, t.hosted()
	for v := range holders {
		if !skip[v] {
			t.followers(int32(v), holders, skip)
		}
	}
	for _, v := range cover.Unmarked(cover.UpTo(len(skip)), skip) {
		terms := make([]mip.Term, len(holders[v]))
		for k, j := range holders[v] {
			terms[k] = mip.Term{Column: int(j), Value: 1}
		}
		c.program.AddRow(mip.AtLeast("", terms, 1))
	}
	c.fixed = len(c.program.Rows)
	return c
}

// run works until ctx ends or the counts are spent, and can be called again.
func (c *countModel) run(ctx context.Context, solver solvers.Solver, opt solvers.Options) error {
	if err := c.relax(ctx, solver); err != nil || c.lp != nil {
		return err
	}
	for !c.spent && ctx.Err() == nil {
		if err := c.branch(ctx, solver, opt); err != nil {
			return err
		}
	}
	return nil
}

// relax raises the linear relaxation with cuts, then dives from it for a cover.
func (c *countModel) relax(ctx context.Context, solver solvers.Solver) error {
	const window = 8 // rounds in which the relaxation must rise by leastViolation
	if c.lp == nil {
		lp, err := solver.Relax(&c.program)
		if err != nil {
			return err
		}
		c.lp = lp
	}
	for !c.rooted {
		solution, err := c.lp.Solve(ctx)
		if err != nil || solution.Status != solvers.Optimal {
			return err
		}
		c.certify(solution.Duals)
		rows := c.separator.separate(ctx, solution.Values)
		if ctx.Err() != nil {
			return nil
		}
		n := len(c.history)
		c.rooted = len(rows) == 0 || n >= window && solution.Objective < c.history[n-window]+leastViolation
		if c.rooted || n%2 == 1 && solution.Objective > c.history[n-1]+1e-6 {
			if err := c.lp.DeleteRows(c.dropSlack(solution.Values)); err != nil {
				return err
			}
		}
		c.history = append(c.history, solution.Objective)
		c.program.Rows = append(c.program.Rows, rows...)
		if err := c.lp.AddRows(rows); err != nil {
			return err
		}
	}
	defer c.release()
	ctx, cancel := shareOf(ctx, 0.5)
	defer cancel()
	return c.dive(ctx, c.lp)
}

// release frees the relaxation, if there is one.
func (c *countModel) release() {
	if c != nil && c.lp != nil {
		c.lp.Close()
		c.lp = nil
	}
}

// certify takes the bound that any dual values of the rows prove, whatever the
// solver's tolerances.
func (c *countModel) certify(duals []float64) {
	floor, reduced := 0.0, slices.Repeat([]float64{1}, len(c.Sets))
	for i, row := range c.program.Rows {
		if dual := duals[i]; dual > 0 {
			floor += dual * row.Lower
			for _, term := range row.Terms {
				reduced[term.Column] -= dual * term.Value
			}
		}
	}
	for j, cost := range reduced {
		floor += min(0, cost) * c.program.Columns[j].Upper
	}
	if floor > c.floor {
		c.floor, c.reduced = floor, reduced
		c.raise(roundUp(floor))
	}
}

// dropSlack removes the cuts that counts keep with room to spare, and lists them.
func (c *countModel) dropSlack(counts []float64) (dropped []int) {
	kept := c.program.Rows[:c.fixed]
	for i, row := range c.program.Rows[c.fixed:] {
		if slack(row, counts) > 0.05 {
			dropped = append(dropped, c.fixed+i)
		} else {
			kept = append(kept, row)
		}
	}
	c.program.Rows = kept
	return dropped
}

// dive rounds counts up, a few at a time, for as long as they can beat the best
// cover, and has the local search finish what they have become.
func (c *countModel) dive(ctx context.Context, lp solvers.Relaxation) error {
	var counts []float64
	for step := 0; ; step++ {
		solution, err := lp.Solve(ctx)
		if err != nil {
			return err
		}
		if solution.Status != solvers.Optimal || roundUp(solution.Objective) >= c.upper() {
			break
		}
		counts = solution.Values
		columns := nearlyWhole(counts, c.separator.random)
		var rows []mip.Row
		if step%2 == 0 || len(columns) == 0 {
			rows = c.separator.separate(ctx, counts)
		}
		if len(columns)+len(rows) == 0 {
			break
		}
		for _, j := range columns {
			if err := lp.SetBounds(j, math.Ceil(counts[j]), c.program.Columns[j].Upper); err != nil {
				return err
			}
		}
		if err := lp.AddRows(rows); err != nil {
			return err
		}
	}
	if counts != nil {
		c.realise(ctx, counts)
	}
	return nil
}

// realise looks for a better cover near the given counts.
func (c *countModel) realise(ctx context.Context, counts []float64) {
	c.separator.use(rounded(counts, c.upper()-1))
	flow := newTransport(c.separator)
	flow.fill(ctx)
	c.repair(ctx, flow.groups(), c.separator.random)
}

// branch solves the integer program once, over the regions that a better cover
// could use, and cuts off the solutions that it meets.
func (c *countModel) branch(ctx context.Context, solver solvers.Solver, opt solvers.Options) error {
	program, best := mip.Program{Columns: slices.Clone(c.program.Columns), Rows: c.program.Rows}, c.best()
	opt.Start = make([]float64, len(c.Sets))
	for _, g := range best {
		if g.Relay == cover.NewRelay {
			j := c.regionOf(c.separator.all, slices.Sorted(slices.Values(g.Members)))
			opt.Start[j] = min(opt.Start[j]+1, program.Columns[j].Upper)
		}
	}
	for j, cost := range c.reduced {
		if opt.Start[j] == 0 && roundUp(c.floor+cost) >= cover.Added(best) {
			program.Columns[j].Upper = 0
		}
	}
	found, _, err := c.search(ctx, solver, &program, opt, cover.Added(best))
	before := len(c.program.Rows)
	for _, counts := range slices.Backward(found) {
		for range 3 {
			c.program.Rows = append(c.program.Rows, c.separator.separate(ctx, counts)...)
		}
		c.realise(ctx, counts)
	}
	c.spent = len(c.program.Rows) == before && ctx.Err() == nil
	return err
}
