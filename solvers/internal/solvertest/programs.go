package solvertest

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/relayplan/relayplan/model/mip"
)

var inf = math.Inf(1)

// dense turns one coefficient a column into terms.
func dense(values ...float64) []mip.Term {
	terms := make([]mip.Term, len(values))
	for j, v := range values {
		terms[j] = mip.Term{Column: j, Value: v}
	}
	return terms
}

func program(columns []mip.Column, rows ...mip.Row) *mip.Program {
	return &mip.Program{Columns: columns, Rows: rows}
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

// cover is a random set cover at unit costs, with degree columns in each row.
func cover(seed uint64, columns, rows, degree int) *mip.Program {
	rng := rand.New(rand.NewPCG(seed, 1))
	p := program(slices.Repeat([]mip.Column{{Cost: 1, Upper: 1, Integer: true}}, columns))
	for range rows {
		var terms []mip.Term
		for _, j := range rng.Perm(columns)[:degree] {
			terms = append(terms, mip.Term{Column: j, Value: 1})
		}
		p.AddRow(mip.AtLeast("", terms, 1))
	}
	return p
}

// hardCover is far beyond what either solver proves while a test runs.
func hardCover() *mip.Program { return cover(1, 150, 500, 4) }

func between(rng *rand.Rand, low, high int) float64 { return float64(low + rng.IntN(high-low+1)) }

// randomRow is of any kind, on small whole coefficients.
func randomRow(rng *rand.Rand, columns int) mip.Row {
	var terms []mip.Term
	for _, j := range rng.Perm(columns)[:rng.IntN(columns+1)] {
		terms = append(terms, mip.Term{Column: j, Value: between(rng, -3, 5)})
	}
	side := between(rng, -3, 4)
	switch rng.IntN(10) {
	case 0:
		return mip.Equal("", terms, side)
	case 1:
		return mip.AtLeast("", terms, -inf)
	case 2, 3:
		return mip.Row{Terms: terms, Lower: side - 2, Upper: side + 3}
	case 4, 5, 6:
		return mip.AtMost("", terms, side+3)
	}
	return mip.AtLeast("", terms, side)
}

// randomColumn is integer and has at most four values. Its cost is a multiple of step.
func randomColumn(rng *rand.Rand, step float64) mip.Column {
	lower := between(rng, -1, 0)
	return mip.Column{Cost: step * between(rng, -5, 9), Lower: lower, Upper: lower + between(rng, 0, 3), Integer: true}
}

// tiny is small enough to enumerate. In a third of them, the last column is continuous.
func tiny(seed uint64) *mip.Program {
	rng := rand.New(rand.NewPCG(seed, 2))
	p := new(mip.Program)
	for range 2 + rng.IntN(6) {
		p.AddColumn(randomColumn(rng, []float64{1, 0.37}[seed%2]))
	}
	p.Columns[len(p.Columns)-1].Integer = seed%3 != 0
	for range rng.IntN(5) {
		p.AddRow(randomRow(rng, len(p.Columns)))
	}
	return p
}

// enumerate lists the solutions of a bounded program, cheapest first. Only the
// last column may be continuous: it takes its bounds and each value that makes a row tight.
func enumerate(p *mip.Program) [][]float64 {
	var all [][]float64
	x := make([]float64, len(p.Columns))
	var fill func(j int)
	fill = func(j int) {
		if j == len(x) {
			if p.Check(x, 1e-9) == nil {
				all = append(all, slices.Clone(x))
			}
			return
		}
		for _, v := range candidates(p, x, j) {
			x[j] = v
			fill(j + 1)
		}
	}
	fill(0)
	slices.SortStableFunc(all, func(a, b []float64) int { return cmp.Compare(p.Cost(a), p.Cost(b)) })
	return all
}

func candidates(p *mip.Program, x []float64, j int) []float64 {
	var values []float64
	for v := p.Columns[j].Lower; v <= p.Columns[j].Upper; v++ {
		values = append(values, v)
	}
	if p.Columns[j].Integer {
		return values
	}
	for _, r := range p.Rows {
		rest, own := 0.0, 0.0
		for _, t := range r.Terms {
			if t.Column == j {
				own = t.Value
			} else {
				rest += t.Value * x[t.Column]
			}
		}
		for _, side := range []float64{r.Lower, r.Upper} {
			if own != 0 && !math.IsInf(side, 0) {
				values = append(values, (side-rest)/own)
			}
		}
	}
	return values
}
