package solution

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"strings"
)

// Gurobi's status codes.
const (
	gurobiOptimal               = 2
	gurobiInfeasible            = 3
	gurobiInfeasibleOrUnbounded = 4
	gurobiUnbounded             = 5
	gurobiNumeric               = 12
	gurobiSuboptimal            = 13
)

const (
	// gurobiInfinity stands for a value that is absent.
	gurobiInfinity = 1e100
	// defaultGap is the relative gap within which solvers say optimal by default.
	defaultGap = 1e-4
)

// gurobiFile is Gurobi's JSON solution. A json.Number may be quoted, as it is in older versions.
type gurobiFile struct {
	SolutionInfo *struct {
		Status, ObjVal, ObjBound json.Number
	}
	Vars []struct {
		VarName string
		X       json.Number
	}
}

// readGurobiJSON reads the only format of Gurobi's that has a status and a bound.
func readGurobiJSON(f *file) error {
	f.number = noLine
	var content gurobiFile
	decoder := json.NewDecoder(strings.NewReader(f.rest))
	err := decoder.Decode(&content)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return f.fault(cutShort, "it ends within its JSON")
	case err != nil:
		return f.fault(malformed, "it is not Gurobi's JSON: %v", err)
	case content.SolutionInfo == nil:
		return f.fault("not a solution file", `it is JSON without Gurobi's "SolutionInfo"`)
	case strings.TrimSpace(f.rest[decoder.InputOffset():]) != "":
		return f.fault(malformed, "more follows its JSON")
	}
	info := content.SolutionInfo
	code, _ := info.Status.Float64() // Without a status nothing is claimed.
	status := int(code)
	if err := refuseGurobiStatus(f, status); err != nil {
		return err
	}
	if info.ObjVal == "" {
		return f.fault(noSolution, "Gurobi's status is %d", status)
	}
	if err := f.setObjective(info.ObjVal.String()); err != nil {
		return err
	}
	if f.objective >= gurobiInfinity {
		return f.fault(noSolution, "Gurobi's status is %d", status)
	}
	f.sparse = true
	f.closed = true
	for _, v := range content.Vars {
		if v.VarName == "" {
			return f.fault(malformed, `a variable has no "VarName"; write the file with JSONSolDetail=1`)
		}
		if err := f.setNamed(v.VarName, v.X.String()); err != nil {
			return err
		}
	}
	return setGurobiProof(f, status, info.ObjBound.String())
}

func refuseGurobiStatus(f *file, status int) error {
	switch status {
	case gurobiInfeasible:
		return f.refuseStatus("INFEASIBLE")
	case gurobiInfeasibleOrUnbounded:
		return f.refuseStatus("INFEASIBLE or UNBOUNDED")
	case gurobiUnbounded:
		return f.refuseStatus("UNBOUNDED")
	}
	return nil
}

// setGurobiProof takes the bound. The status is "optimal" at whatever gap the user allows, so the bound must bear it out.
func setGurobiProof(f *file, status int, text string) error {
	f.optimal = status == gurobiOptimal
	if text == "" || status < gurobiOptimal || status == gurobiNumeric || status == gurobiSuboptimal {
		return nil
	}
	bound, err := f.parse(text)
	if err != nil {
		return err
	}
	if bound > f.objective+tightSlack*max(1, math.Abs(f.objective)) {
		return f.fault(anotherModel, "its bound %.10g is above its objective %.10g, and this model is minimised", bound, f.objective)
	}
	f.optimal = f.optimal && f.objective-bound <= defaultGap*math.Abs(f.objective)+tightSlack
	if bound > -gurobiInfinity {
		f.bound = min(bound, f.objective)
		f.bounded = true
	}
	return nil
}
