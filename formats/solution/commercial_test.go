package solution_test

import (
	"strings"
	"testing"

	"github.com/relayplan/relayplan/formats/solution"
)

// The samples are what Gurobi 14.0 and CPLEX 22.2 wrote for triangle, for its relaxation and for a version with no solution.

func TestGurobiAndCPLEXSamples(t *testing.T) {
	for _, c := range []struct {
		file, solver     string
		optimal, bounded bool
	}{
		{"gurobi.json", "Gurobi", true, true},
		{"gurobi-detail.json", "Gurobi", true, true},
		{"gurobi.sol", "Gurobi", false, false},
		{"gurobi.mst", "Gurobi", false, false},
		{"cplex.sol", "CPLEX", true, false},
		{"cplex-pool.sol", "CPLEX", true, false},
		{"cplex-nonzeros.sol", "CPLEX", true, false},
		{"cplex.mst", "CPLEX", false, false},
	} {
		t.Run(c.file, func(t *testing.T) {
			text := contents(t, "testdata/"+c.file)
			s, err := solution.Read(strings.NewReader(text), triangle())
			if err != nil || s.Solver != c.solver || s.Optimal != c.optimal || s.Bounded != c.bounded || s.Objective != 2 || s.Bounded && s.Bound != 2 {
				t.Errorf("got %+v, %v", s, err)
			}
			refusesOtherModels(t, text)
			cutEverywhere(t, text)
		})
	}
}

func TestGurobiAndCPLEXClaims(t *testing.T) {
	const none = -1
	for _, c := range []struct {
		name, file string
		edits      []string
		optimal    bool
		bound      float64
	}{
		{"a wide gap", "gurobi.json", []string{`"ObjBound": 2`, `"ObjBound": 1`}, false, 1},
		{"the default gap", "gurobi.json", []string{`"ObjBound": 2`, `"ObjBound": 1.9999`}, true, 1.9999},
		{"a time limit", "gurobi.json", []string{`"Status": 2`, `"Status": 9`, `"ObjBound": 2`, `"ObjBound": 1.5`}, false, 1.5},
		{"no bound yet", "gurobi.json", []string{`"Status": 2`, `"Status": 10`, `"ObjBound": 2`, `"ObjBound": -1e+100`}, false, none},
		{"numerical trouble", "gurobi.json", []string{`"Status": 2`, `"Status": 12`}, false, none},
		{"quoted numbers", "gurobi.json", []string{`"ObjVal": 2`, `"ObjVal": "2"`, `"X": 1`, `"X": "1"`, `"Status": 2`, `"Status": "2"`}, true, 2},
		{"a gap that is not stated", "cplex.sol", []string{`"101"`, `"102"`}, false, none},
		{"CPLEX's time limit", "cplex.sol", []string{`"101"`, `"107"`}, false, none},
	} {
		text := strings.NewReplacer(c.edits...).Replace(contents(t, "testdata/"+c.file))
		s, err := solution.Read(strings.NewReader(text), triangle())
		if err != nil || s.Optimal != c.optimal || s.Bounded != (c.bound != none) || s.Bounded && s.Bound != c.bound {
			t.Errorf("%s: got %+v, %v", c.name, s, err)
		}
	}
}

func TestGurobiAndCPLEXRefusals(t *testing.T) {
	sample := func(file string, edits ...string) string {
		return strings.NewReplacer(edits...).Replace(contents(t, "testdata/"+file))
	}
	for _, c := range [][2]string{
		{sample("gurobi-infeasible.json"), "found the model infeasible"},
		{sample("gurobi-none.json"), "holds no solution"},
		{sample("gurobi-relaxed.json"), "fractional"},
		{sample("cplex-relaxed.sol"), "fractional"},
		{sample("gurobi.json", `"ObjBound": 2`, `"ObjBound": 3`), "its bound 3 is above its objective 2"},
		{sample("gurobi.json", `"ObjVal": 2`, `"ObjVal": 3`), "the solution is from another model: it states the objective 3"},
		{sample("gurobi.json", "site_1", "site_2"), "site_2 has two values"},
		{sample("gurobi.json") + sample("gurobi.json"), "more follows"},
		{sample("cplex.sol", `<constraint name="cover_0" index="0" slack="-1"/>`, ""), "it has 2 rows"},
		{sample("cplex.sol", `<variable name="site_2" index="2" value="-0"/>`, ""), "the solution is from another model: it has no value for site_2"},
		{sample("cplex.sol", `primalFeasible="1"`, `primalFeasible="0"`), "holds no solution"},
		{sample("cplex.sol", "</variables>", "</values>"), "line 34: the file is malformed"},
		{`{"version": 1}`, "not a solution file"},
		{"<kml></kml>", "not a solution file"},
	} {
		refused(t, c[0], triangle(), c[1])
	}
}
