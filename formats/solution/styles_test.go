package solution_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/formats/solution"
	"github.com/relayplan/relayplan/internal/testkit/programs"
	"github.com/relayplan/relayplan/model/mip"
)

// style is a program with options that change the layout of its solution file.
type style struct {
	program, solver string
	// option is a line of HiGHS's options file, or the others' arguments.
	option string
	// silent says that the layout has no status.
	silent bool
}

var styles = []style{
	{"highs", "HiGHS", "write_solution_style=-1", true},
	{"highs", "HiGHS", "write_solution_style=1", false},
	{"highs", "HiGHS", "write_solution_style=2", false},
	{"highs", "HiGHS", "write_solution_style=2\nglpsol_cost_row_location=-2", false},
	{"highs", "HiGHS", "write_solution_style=3", false},
	{"highs", "HiGHS", "write_solution_style=4", false},
	{"cbc", "CBC", "printi all", false},
	{"cbc", "CBC", "printi rows", false},
	{"cbc", "CBC", "printi csv", true},
	{"lp_solve", "lp_solve", "-i", false},
	{"lp_solve", "lp_solve", "-ia", false},
	{"lp_solve", "lp_solve", "-S7 -i -time -stat -v5", false},
}

func (s style) solve(t *testing.T, format string, p *mip.Program) string {
	t.Helper()
	options := strings.Fields(s.option)
	if s.program == "highs" {
		path := filepath.Join(t.TempDir(), "options")
		if err := os.WriteFile(path, []byte(s.option+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		options = []string{"--options_file", path}
	}
	return solve(t, programs.Run{Program: s.program, Format: format}, p, options...)
}

func eachStyle(t *testing.T, test func(*testing.T, style)) {
	t.Helper()
	for _, s := range styles {
		t.Run(s.program+" "+s.option, func(t *testing.T) {
			t.Parallel()
			test(t, s)
		})
	}
}

func TestStylesGiveTheOptimum(t *testing.T) {
	twins := changed(func(p *mip.Program) {
		for i := range p.Rows {
			p.Rows[i].Name = p.Columns[i].Name
		}
	})
	idle := changed(func(p *mip.Program) { p.Rows = nil })
	cases := []*mip.Program{twins, idle, seeded(0), seeded(1), seeded(2)}
	formats := []string{"mps", "mps", "mps", "fixed-mps", "lp"}
	var optima []float64
	for _, p := range cases {
		s, err := solution.Read(strings.NewReader(solve(t, programs.Run{Program: "cbc", Format: "mps"}, p)), p)
		if err != nil {
			t.Fatal(err)
		}
		optima = append(optima, s.Objective)
	}
	eachStyle(t, func(t *testing.T, style style) {
		for k, p := range cases {
			format := formats[k]
			if format == "lp" && style.program == "lp_solve" {
				format = "lp-solve"
			}
			text := style.solve(t, format, p)
			s, err := solution.Read(strings.NewReader(text), p)
			if err != nil {
				t.Errorf("case %d: %v\n%s", k, err, text)
			} else if s.Optimal == style.silent || s.Bounded || s.Solver != style.solver || math.Abs(s.Objective-optima[k]) > 1e-4 {
				t.Errorf("case %d: got %+v, want the optimum %g", k, s, optima[k])
			}
		}
	})
}

// refusesOtherModels checks that a solution of triangle is not taken for that of a similar model.
func refusesOtherModels(t *testing.T, text string) {
	t.Helper()
	refused(t, text, changed(func(p *mip.Program) { p.Rows[0].Lower, p.Rows[1].Lower = 2, 2 }), "another model")
	refused(t, text, &mip.Program{Columns: triangle().Columns[:1]}, "another model")
}

func TestStylesRefuseWhatDoesNotHold(t *testing.T) {
	eachStyle(t, func(t *testing.T, style style) {
		text := style.solve(t, "mps", triangle())
		refusesOtherModels(t, text)
		if style.option == "write_solution_style=1" {
			cutEverywhere(t, strings.TrimSpace(text))
		}
		if !strings.Contains(style.option, "-S7") { // Its log is not known for a solution's start.
			cutEverywhere(t, text)
		}
		if !style.silent {
			impossible := changed(func(p *mip.Program) { p.Rows[0].Lower = 3 })
			refused(t, style.solve(t, "mps", impossible), impossible, "infeasible")
		}
	})
}

func TestGLPKWithOneRowMoreIsFromAnotherModel(t *testing.T) {
	longer := changed(func(p *mip.Program) {
		p.Rows = []mip.Row{mip.AtLeast("a", nil, 0), p.Rows[0], p.Rows[1], p.Rows[2], mip.AtLeast("b", nil, 0)}
	})
	shorter := &mip.Program{Columns: longer.Columns, Rows: longer.Rows[:4]}
	for _, report := range []bool{false, true} {
		refused(t, solve(t, programs.Run{Program: "glpsol", Format: "mps", Report: report}, longer), shorter, "it has 5 rows")
	}
}

// subsetSum asks for some of 12 weights that come as near to half their sum as they can.
func subsetSum() *mip.Program {
	rng := rand.New(rand.NewPCG(1, 1))
	p := &mip.Program{}
	var terms []mip.Term
	half := 0.0
	for j := range 12 {
		weight := float64(100 + rng.IntN(900))
		p.AddColumn(mip.Column{Name: fmt.Sprint("take_", j), Cost: -weight, Upper: 1, Integer: true})
		terms = append(terms, mip.Term{Column: j, Value: weight})
		half += weight / 2
	}
	p.AddRow(mip.AtMost("half", terms, half))
	return p
}

func TestLPSolveImprovements(t *testing.T) {
	p := subsetSum()
	read := func(text string) *solution.Solution {
		s, err := solution.Read(strings.NewReader(text), p)
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		return s
	}
	run := programs.Run{Program: "lp_solve", Format: "mps"}
	best := read(solve(t, run, p))
	const start = "\nValue of objective function"
	parts := strings.Split(solve(t, run, p, "-i"), start)
	if len(parts) < 4 {
		t.Fatalf("lp_solve made no improvement: %q", parts)
	}
	// A run that is killed ends after any of its solutions.
	previous := math.Inf(1)
	for n := 2; n < len(parts); n++ {
		s := read(strings.Join(parts[:n], start))
		if s.Optimal || s.Objective >= previous {
			t.Errorf("solution %d is %+v, after %g", n-1, s, previous)
		}
		previous = s.Objective
	}
	if s := read(strings.Join(parts, start)); !s.Optimal || !slices.Equal(s.Values, best.Values) {
		t.Errorf("got %+v, want %+v", s, best)
	}
	// -f stops at the first solution, and then prints what a time-out does.
	for _, option := range []string{"-i", "-ia"} {
		if s := read(solve(t, run, p, option, "-f")); s.Optimal || s.Objective <= best.Objective {
			t.Errorf("%s -f gave %+v", option, s)
		}
	}
}
