package solution

import (
	"math"
	"slices"

	"github.com/relayplan/relayplan/model/mip"
)

const (
	// wholeSlack is the widest default integer tolerance among the solvers.
	wholeSlack = 1e-5
	// printSlack is the relative error of a value printed with six digits.
	printSlack = 5e-6
	// tightSlack is the relative error allowed in sums of integer columns.
	tightSlack = 1e-6
	// looseSlack is the relative error allowed in a row with a continuous column.
	looseSlack = 1e-3
)

// checkedValues returns the values, rounded where integer, if they solve the model.
func (f *file) checkedValues() ([]float64, error) {
	if j := slices.Index(f.valueLines, 0); j >= 0 && !f.sparse {
		return nil, f.fault(f.shortfall(), "it has no value for %s", f.p.Columns[j].Name)
	}
	x := slices.Clone(f.values)
	for j, c := range f.p.Columns {
		if !c.Integer {
			continue
		}
		x[j] = math.Round(x[j])
		if math.Abs(x[j]-f.values[j]) > wholeSlack {
			return nil, faultAt(f.valueLines[j], fractional, "%s is %g; solve the integer program, not its relaxation", c.Name, f.values[j])
		}
	}
	if err := f.checkObjective(); err != nil {
		return nil, err
	}
	if err := f.checkBounds(x); err != nil {
		return nil, err
	}
	return x, f.checkRows(x)
}

// mismatch names the fault of values that do not fit. Where zeros are left out,
// lost lines look like zeros, unless the last column is there.
func (f *file) mismatch() string {
	if f.valueLines[len(f.valueLines)-1] == 0 {
		return f.shortfall()
	}
	return anotherModel
}

// shortfall names the fault of a file that lacks values.
func (f *file) shortfall() string {
	if f.closed {
		return anotherModel
	}
	return cutShort + " or from another model"
}

func (f *file) checkObjective() error {
	slack := tightSlack
	for j, c := range f.p.Columns {
		slack += math.Abs(c.Cost*f.values[j]) * printError(c, f.values[j])
	}
	cost := f.p.Cost(f.values)
	if math.IsNaN(cost) || math.IsInf(cost, 0) {
		return faultAt(f.objectiveLine, anotherModel, "its values have no finite cost")
	}
	if f.objectiveLine != 0 && math.Abs(cost-f.objective) > slack {
		return faultAt(f.objectiveLine, f.mismatch(), "it states the objective %.10g, but its values cost %.10g", f.objective, cost)
	}
	return nil
}

func printError(c mip.Column, v float64) float64 {
	if c.Integer && math.Abs(v) < 1e6 {
		return tightSlack
	}
	return tightSlack + printSlack
}

func (f *file) checkBounds(x []float64) error {
	const lpSolveInfinity = 1e30
	for j, c := range f.p.Columns {
		if math.Abs(x[j]) >= lpSolveInfinity {
			return faultAt(f.valueLines[j], unbounded, "%s is %g", c.Name, x[j])
		}
		if outside(x[j], c.Lower, c.Upper, wholeSlack+printError(c, x[j])*math.Abs(x[j])) {
			return faultAt(f.valueLines[j], f.mismatch(), "%s is %g, outside [%g, %g]", c.Name, x[j], c.Lower, c.Upper)
		}
	}
	return nil
}

func (f *file) checkRows(x []float64) error {
	for _, r := range f.p.Rows {
		sum, slack, line := 0.0, wholeSlack, 0
		for _, t := range r.Terms {
			v := x[t.Column]
			sum += t.Value * v
			line = max(line, f.valueLines[t.Column])
			if c := f.p.Columns[t.Column]; c.Integer {
				slack += math.Abs(t.Value) * (printError(c, v)*math.Abs(v) + math.Abs(v-f.values[t.Column]))
			} else {
				slack += math.Abs(t.Value) * looseSlack * max(1, math.Abs(v))
			}
		}
		if outside(sum, r.Lower, r.Upper, slack) {
			return faultAt(line, f.mismatch(), "row %s comes to %g, outside [%g, %g]", r.Name, sum, r.Lower, r.Upper)
		}
	}
	return nil
}

func outside(v, lower, upper, slack float64) bool {
	return math.IsNaN(v) || v < lower-slack || v > upper+slack
}
