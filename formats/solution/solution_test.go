package solution_test

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/relayplan/relayplan/formats/solution"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/model/mip"
)

// Solutions of triangle.
const (
	gurobi  = "# Solution for model relays\n# Objective value = 2\nsite_0 1\nsite_1 -0\nsite_2 9.9999999e-01\n"
	cbc     = " - objective value 2.00000000\n 0 site_0 1 1\n** 2 x3 1 1\n"
	highs   = "\n\n# Primal solution values\nFeasible\nObjective 2\n# Columns 3\nx1 1\nx2 0\nx3 1\n"
	glpk    = "c Problem:\ns mip 3 3 f 2\nj 1 1\nj 2 0\nj 3 1\ne o f\n"
	lpSolve = "\nValue of objective function: 2\n\nActual values of the variables:\nx1 1\nx2 0\nx3 1\n"
	scip    = "objective value: 2\nsite_0 1 \t(obj:1)\nsite_2 1 \t(obj:1)\n"
)

func refused(t *testing.T, text string, p *mip.Program, want string) {
	t.Helper()
	_, err := solution.Read(strings.NewReader(text), p)
	if bad := new(model.InputError); !errors.As(err, &bad) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an input error with %q, for:\n%s", err, want, text)
	}
}

// cutEverywhere checks that each start of a solution of triangle gives the whole answer or is called cut short.
func cutEverywhere(t *testing.T, text string) {
	t.Helper()
	whole, err := solution.Read(strings.NewReader(text), triangle())
	if err != nil {
		t.Fatal(err)
	}
	for n := range text {
		if s, err := solution.Read(strings.NewReader(text[:n]), triangle()); err != nil {
			refused(t, text[:n], triangle(), "cut short")
		} else if !slices.Equal(s.Values, whole.Values) {
			t.Errorf("read %v from:\n%s", s.Values, text[:n])
		}
	}
}

func TestSolutionsNotCalledOptimal(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(gurobi, "\n", "\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range [][2]string{
		{"Gurobi", gurobi},
		{"Gurobi", "\ufeff" + gurobi},
		{"Gurobi", wide},
		{"Gurobi", strings.TrimSpace(gurobi)},
		{"CBC", strings.TrimSpace(strings.ReplaceAll("Stopped on time"+cbc, " ", "\u00a0"))},
		{"Gurobi", "x3 1\nx1 1\nx2 0\n"},
		{"CBC", "Optimal (within gap tolerance)" + cbc},
		{"CBC", "Stopped on time" + cbc},
		{"HiGHS", "Model status\nTime limit reached" + highs},
		{"GLPK", glpk},
		{"lp_solve", "\nSuboptimal solution\n" + lpSolve},
		{"SCIP", scip},
		{"SCIP", "solution status: gap limit reached\n" + scip},
	} {
		s, err := solution.Read(strings.NewReader(c[1]), triangle())
		if err != nil || s.Solver != c[0] || s.Optimal || s.Objective != 2 || !slices.Equal(s.Values, []float64{1, 0, 1}) {
			t.Errorf("got %+v, %v for:\n%s", s, err, c[1])
		}
	}
}

// The sample is what SCIP wrote for triangle.
func TestSCIPSample(t *testing.T) {
	text := contents(t, "testdata/scip.sol")
	s, err := solution.Read(strings.NewReader("solution status: optimal solution found\n"+text), triangle())
	if err != nil || s.Solver != "SCIP" || !s.Optimal || s.Objective != 2 {
		t.Errorf("got %+v, %v", s, err)
	}
	cutEverywhere(t, text)
}

func TestRefusals(t *testing.T) {
	for _, c := range [][2]string{
		{"", "empty"},
		{"NAME relays FREE\nROWS\n", "not a solution file"},
		{"Model status\nTime limit reached\n\n# Primal solution values\nNone\n", "line 5: the file holds no solution"},
		{"Stopped on time (no integer solution - continuous used)" + cbc, "line 1: the file holds no solution"},
		{"Timeout\n", "no solution"},
		{"solution status: user interrupt\nno solution available\n", "line 2: the file holds no solution"},
		{"solution status: infeasible\nno solution available\n", "line 1: the solver found the model infeasible:"},
		{strings.Replace(glpk, " f 2", " u 2", 1), "no solution"},
		{strings.Replace(glpk, "3 3", "4 3", 1), "line 2: the solution is from another model: it has 4 rows"},
		{strings.Replace(glpk, "j 3", "j 0", 1), "line 5: the solution is from another model"},
		{gurobi + "site_9 1\n", `line 6: the solution is from another model: this model has no column "site_9"`},
		{gurobi + "x1 1\n", "line 6: the file is malformed: site_0 already has a value on line 3"},
		{"x1 1\nx2 NaN\nx3 1\n", "line 2: the file is malformed"},
		{"x1 1\nx2 0.001\nx3 1\n", "line 2: the solution is fractional: site_1 is 0.001"},
		{"x1 1\nx2 0\nx3 0\n", "line 3: the solution is from another model: row cover_1"},
	} {
		refused(t, c[0], triangle(), c[1])
	}
}

func TestContinuousValuesAreHeldLoosely(t *testing.T) {
	p := &mip.Program{
		Columns: []mip.Column{{Cost: 1, Upper: 1234567.8}},
		Rows:    []mip.Row{mip.Equal("", []mip.Term{{Value: 1}}, 1234567.8)},
	}
	if _, err := solution.Read(strings.NewReader("# Objective value = 1234567.8\nx1 1.23457e+06\n"), p); err != nil {
		t.Error(err)
	}
	refused(t, "x1 1.2e+06\n", p, "another model")
}

func FuzzRead(f *testing.F) {
	report := "Problem:\nRows: 3\nColumns: 3\nStatus: INTEGER OPTIMAL\nObjective: obj = 2\nNo. Column name\n-\n1 x1 * 1\n2 x2\n* 0\n3 x3 B 1\n\nEnd of output\n"
	for _, text := range []string{gurobi, "Optimal" + cbc, "Model status\nOptimal" + highs, glpk, lpSolve, scip, report} {
		f.Add(text)
	}
	samples, _ := filepath.Glob("testdata/*.*")
	for _, path := range samples {
		f.Add(contents(f, path))
	}
	for _, text := range []string{
		"3 3 : Number of columns and rows\nT Primal solution\nColumns\n1\n0\n1\n",
		"Columns\nIndex\n0 0 1 1 x1\n1 BS 0 1 0 0 x2\n2 0 1 1 Integer x3\nRows\nIndex\n0\n1\n2\n\nModel status: Optimal\nObjective value: 2\n",
		"s mip 4 3 o 2\ni 1 2\nj 1 1\nj 2 0\nj 3 1\ne o f\n",
		strings.Replace(report, "Rows: 3", "Rows: 4\n1 obj 2", 1),
		"Model status\nOptimal\n# Primal solution values\nFeasible\nObjective 2\n# Columns -2\nx1 1 0\nx3 1 2\n",
		"Optimal - objective value 2\n0 cover_0 1 0\n1 r2 1 0\n0 site_0 1 1\n2 x3 1 1\n",
		"name,solution\nx1,1\nx2,0\nx3,1\n",
		lpSolve + "\nSuboptimal solution\n" + lpSolve + "\nActual values of the constraints:\n",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		p := triangle()
		s, err := solution.Read(strings.NewReader(text), p)
		if err == nil {
			if err := p.Check(s.Values, 0); err != nil {
				t.Fatal(err)
			}
		} else if bad := new(model.InputError); !errors.As(err, &bad) {
			t.Fatal(err)
		}
	})
}
