package solution_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/formats/lp"
	"github.com/relayplan/relayplan/formats/mps"
	"github.com/relayplan/relayplan/formats/solution"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/programs"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

var inf = math.Inf(1)

var writers = map[string]func(io.Writer, *mip.Program) error{
	"mps": mps.Write, "fixed-mps": mps.WriteFixed, "lp": lp.Write, "lp-solve": lp.WriteLPSolve,
}

// solve returns the solution file that a real program writes for p.
func solve(t *testing.T, run programs.Run, p *mip.Program, options ...string) string {
	t.Helper()
	var text bytes.Buffer
	if err := writers[run.Format](&text, p); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "model"+run.Extension())
	if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return contents(t, run.Solve(t, path, options...))
}

func contents(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func eachRun(t *testing.T, test func(*testing.T, programs.Run)) {
	t.Helper()
	for _, run := range programs.All() {
		t.Run(run.String(), func(t *testing.T) {
			t.Parallel()
			test(t, run)
		})
	}
}

var awkwardNames = []string{
	"", "e1", "E", "inflow", "NaN", "st", "free", "int", "obj", "RHS", "x2", "R1", "twin", "twin", "a b", "end", "bounds",
	"energy", "e_1", "B", "x", "relays_at_site_12", strings.Repeat("n", 32), strings.Repeat("n", 200),
}

// seeded returns a feasible, bounded program with every kind of column and row.
func seeded(seed uint64) *mip.Program {
	rng := rand.New(rand.NewPCG(seed, 1))
	name := func() string { return awkwardNames[rng.IntN(len(awkwardNames))] }
	p := &mip.Program{}
	var x []float64
	for k := range 14 {
		v := float64(rng.IntN(9) - 4)
		b := [][2]float64{{0, 1}, {0, inf}, {v, v}, {-inf, inf}, {-inf, v + 1}, {v - 2, inf}, {v - 1.5, v + 1.5}}[k/2]
		v = min(max(v, b[0]), b[1])
		j := p.AddColumn(mip.Column{Name: name(), Cost: float64(rng.IntN(13)-6) / 3, Lower: b[0], Upper: b[1], Integer: k%2 == 0 && seed%5 != 4})
		p.AddRow(mip.Row{Name: name(), Lower: v - 3, Upper: v + 3, Terms: []mip.Term{{Column: j, Value: 1}}})
		x = append(x, v)
	}
	for k := range 6 {
		var terms []mip.Term
		sum := 0.0
		for _, j := range rng.Perm(len(x))[:k] {
			terms = append(terms, mip.Term{Column: j, Value: float64(rng.IntN(17)-8) / 4})
			sum += terms[len(terms)-1].Value * x[j]
		}
		b := [][2]float64{{-1, inf}, {-inf, inf}, {-inf, 1.0 / 3}, {-0.7, inf}, {-1, 2}, {0, 0}}[k]
		p.AddRow(mip.Row{Name: name(), Lower: sum + b[0], Upper: sum + b[1], Terms: terms})
	}
	p.AddColumn(mip.Column{Name: "unused", Upper: 4})
	return p
}

func TestProgramsReachTheOptimumFoundInProcess(t *testing.T) {
	cases := []*mip.Program{
		{},
		{Columns: []mip.Column{{Cost: -1, Upper: 3, Integer: true}, {Cost: 2, Lower: -1.5, Upper: inf}}},
		{Columns: []mip.Column{{Upper: inf, Integer: true}}, Rows: []mip.Row{mip.AtLeast("", []mip.Term{{Value: 1}}, 2)}},
	}
	for seed := range uint64(10) {
		cases = append(cases, seeded(seed))
	}
	var optima []float64
	for _, p := range cases {
		s, err := testkit.Solvers(t)[0].Solve(t.Context(), p, solvers.Options{})
		if err != nil || s.Status != solvers.Optimal {
			t.Fatal(s.Status, err)
		}
		optima = append(optima, s.Objective)
	}
	eachRun(t, func(t *testing.T, run programs.Run) {
		solver := map[string]string{"highs": "HiGHS", "cbc": "CBC", "glpsol": "GLPK", "lp_solve": "lp_solve"}[run.Program]
		for k, p := range cases {
			text := solve(t, run, p)
			s, err := solution.Read(strings.NewReader(text), p)
			if err != nil {
				t.Errorf("case %d: %v\n%s", k, err, text)
			} else if err := p.Check(s.Values, 1e-4); err != nil || !s.Optimal || s.Solver != solver || math.Abs(s.Objective-optima[k]) > 1e-4 {
				t.Errorf("case %d: got %+v (%v), want the optimum %g", k, s, err, optima[k])
			}
		}
	})
}

// triangle covers three pairs of three sites, with 2 relays or with 1.5 in halves.
func triangle() *mip.Program {
	p := &mip.Program{}
	for j := range 3 {
		p.AddColumn(mip.Column{Name: fmt.Sprint("site_", j), Cost: 1, Upper: 1, Integer: true})
		p.AddRow(mip.AtLeast(fmt.Sprint("cover_", j), []mip.Term{{Column: j, Value: 1}, {Column: (j + 1) % 3, Value: 1}}, 1))
	}
	return p
}

func changed(change func(*mip.Program)) *mip.Program {
	p := triangle()
	change(p)
	return p
}

func TestProgramsFailuresAreNamed(t *testing.T) {
	eachRun(t, func(t *testing.T, run programs.Run) {
		impossible := changed(func(p *mip.Program) { p.Rows[0].Lower = 3 })
		refused(t, solve(t, run, impossible), impossible, "infeasible")
		endless := changed(func(p *mip.Program) { p.Columns[0].Cost, p.Columns[0].Upper = -1, inf })
		refused(t, solve(t, run, endless), endless, "unbounded")
		relaxed := changed(func(p *mip.Program) {
			for j := range p.Columns {
				p.Columns[j].Integer = false
			}
		})
		refused(t, solve(t, run, relaxed), triangle(), "fractional")

		text := solve(t, run, triangle())
		for _, change := range []func(*mip.Program){
			func(p *mip.Program) { p.Columns[0].Cost, p.Columns[1].Cost = 2, 2 },
			func(p *mip.Program) { p.Columns[0].Upper, p.Columns[1].Upper = 0, 0 },
			func(p *mip.Program) { p.Rows[0].Lower, p.Rows[1].Lower = 2, 2 },
			func(p *mip.Program) { p.Columns, p.Rows = p.Columns[:1], nil },
		} {
			refused(t, text, changed(change), "another model")
		}
	})
}

func TestProgramsFilesCutAnywhere(t *testing.T) {
	eachRun(t, func(t *testing.T, run programs.Run) { cutEverywhere(t, solve(t, run, triangle())) })
}
