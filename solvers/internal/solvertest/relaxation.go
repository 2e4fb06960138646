package solvertest

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

func relaxed(p *mip.Program) *mip.Program {
	q := program(slices.Clone(p.Columns), p.Rows...)
	for j := range q.Columns {
		q.Columns[j].Integer = false
	}
	return q
}

func solveRelaxed(t *testing.T, s solvers.Solver, p *mip.Program) (solvers.Solution, error) {
	lp, err := s.Relax(p)
	must(t, err)
	defer lp.Close()
	return lp.Solve(t.Context())
}

// dualBound is the lower bound on p's relaxation that the row prices prove.
func dualBound(p *mip.Program, duals []float64) float64 {
	least := func(price, lower, upper float64) float64 {
		if math.Abs(price) < 1e-9 {
			return 0
		}
		return min(price*lower, price*upper)
	}
	bound, priced := 0.0, make([]float64, len(p.Columns))
	for i, r := range p.Rows {
		bound += least(duals[i], r.Lower, r.Upper)
		for _, t := range r.Terms {
			priced[t.Column] += duals[i] * t.Value
		}
	}
	for j, c := range p.Columns {
		bound += least(c.Cost-priced[j], c.Lower, c.Upper)
	}
	return bound
}

// change makes the same random change to lp and p.
func change(rng *rand.Rand, lp solvers.Relaxation, p *mip.Program) error {
	c := randomColumn(rng, 1)
	c.Integer = false
	if rng.IntN(6) == 0 {
		c.Upper = inf
	}
	switch kind := rng.IntN(6); {
	case kind == 0 || len(p.Columns) == 0:
		var entries []solvers.Entry
		j := p.AddColumn(c)
		for _, i := range rng.Perm(len(p.Rows))[:rng.IntN(len(p.Rows)+1)] {
			entries = append(entries, solvers.Entry{Row: i, Value: between(rng, -3, 5)})
			p.Rows[i].Terms = append(p.Rows[i].Terms, mip.Term{Column: j, Value: entries[len(entries)-1].Value})
		}
		return lp.AddColumns([]mip.Column{c}, [][]solvers.Entry{entries})
	case kind <= 2:
		p.Rows = append(p.Rows, randomRow(rng, len(p.Columns)), randomRow(rng, len(p.Columns)))
		return lp.AddRows(p.Rows[len(p.Rows)-2:])
	case kind == 3:
		rows := rng.Perm(len(p.Rows))[:rng.IntN(len(p.Rows)+1)]
		slices.Sort(rows)
		for _, i := range slices.Backward(rows) {
			p.Rows = slices.Delete(p.Rows, i, i+1)
		}
		return lp.DeleteRows(rows)
	}
	j := rng.IntN(len(p.Columns))
	if rng.IntN(30) == 0 {
		c.Upper = c.Lower - 1
	}
	p.Columns[j].Lower, p.Columns[j].Upper = c.Lower, c.Upper
	return lp.SetBounds(j, c.Lower, c.Upper)
}

// testRelaxationChanges holds each warm solve against a fresh one, and each optimum against its duals.
func testRelaxationChanges(t *testing.T, s solvers.Solver) {
	for seed := range uint64(60) {
		rng, p := rand.New(rand.NewPCG(seed, 3)), relaxed(tiny(seed))
		if seed%5 == 0 {
			p = program(nil)
		}
		lp, err := s.Relax(p)
		must(t, err)
		for step := range 25 {
			for range rng.IntN(3) {
				must(t, change(rng, lp, p))
			}
			fresh, err := solveRelaxed(t, s, p)
			must(t, err)
			got, err := lp.Solve(t.Context())
			name := fmt.Sprintf("seed %d, step %d", seed, step)
			expect(t, name, p, got, err, fresh.Bound)
			if got.Status == solvers.Optimal && !near(dualBound(p, got.Duals), got.Objective) {
				t.Errorf("%s: the duals of %+v prove %g", name, got, dualBound(p, got.Duals))
			}
		}
		lp.Close()
	}
}

func testRelaxationMisuse(t *testing.T, s solvers.Solver) {
	p := program([]mip.Column{{Cost: 1, Upper: 9}}, mip.AtLeast("", dense(1), 2))
	lp, err := s.Relax(p)
	must(t, err)
	for name, err := range map[string]error{
		"bad second row": lp.AddRows([]mip.Row{mip.AtLeast("", dense(1), 5), mip.AtLeast("", dense(1, 1), 0)}),
		"absent row":     lp.AddColumns([]mip.Column{{}}, [][]solvers.Entry{{{Row: 1, Value: 1}}}),
		"no entries":     lp.AddColumns([]mip.Column{{}}, nil),
		"deleted twice":  lp.DeleteRows([]int{0, 0}),
		"absent column":  lp.SetBounds(1, 0, 1),
		"NaN bound":      lp.SetBounds(0, math.NaN(), 1),
	} {
		if err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
	got, err := lp.Solve(t.Context())
	expect(t, "after refused changes", p, got, err, 2)
	lp.Close()
	lp.Close()
	if _, err := lp.Solve(t.Context()); err == nil {
		t.Error("a closed relaxation was solved")
	}
}

// testRelaxationStopped doubles the time limit until it is enough.
func testRelaxationStopped(t *testing.T, s solvers.Solver) {
	p := hardCover()
	lp, err := s.Relax(p)
	must(t, err)
	defer lp.Close()
	for limit := time.Duration(0); ; limit = 2*limit + time.Millisecond {
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		got, err := lp.Solve(ctx)
		cancel()
		must(t, err)
		if got.Status == solvers.Optimal && limit > 0 {
			expect(t, limit, relaxed(p), got, nil, dualBound(p, got.Duals))
			return
		}
		if got.Status != solvers.Stopped || got.Values != nil || got.Bound != -inf {
			t.Fatalf("after %v: %+v", limit, got)
		}
	}
}

// BenchmarkResolve times an LP solve after one column is fixed and the one
// before is freed: from the last basis, and from nothing.
func BenchmarkResolve(b *testing.B, load func() (solvers.Solver, error)) {
	s, err := load()
	must(b, err)
	p := cover(1, 100, 60, 8)
	for _, mode := range []string{"warm", "fresh"} {
		b.Run(mode, func(b *testing.B) {
			lp, err := s.Relax(p)
			must(b, err)
			for i := 0; b.Loop(); i++ {
				if mode == "fresh" {
					lp.Close()
					lp, err = s.Relax(p)
					must(b, err)
				}
				must(b, lp.SetBounds(i%100, 0, 1))
				must(b, lp.SetBounds((i+1)%100, 0, 0))
				_, err := lp.Solve(b.Context())
				must(b, err)
			}
			lp.Close()
		})
	}
}
