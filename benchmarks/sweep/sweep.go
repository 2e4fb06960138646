// Package sweep plans one scenario for several values of a range, a budget or another
// quantity, to show what each choice costs or buys.
package sweep

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/model"
)

// Design says what to vary.
type Design struct {
	Over Quantity
	// Values are positive, in any order.
	Values []float64
	// Type names the catalogue's entry whose range or capacity varies. It may be
	// empty if there is at most one.
	Type    string
	Options relayplan.Options
	// Starting, if set, is told each value before it is planned.
	Starting func(value float64)
	// Adjust, if set, changes each value's copy of the scenario, for limits that follow from the value.
	// It may change the fields and the lists of devices and types. No bounds then pass between values.
	Adjust func(*model.Scenario)
}

// Result has a row for each value, in ascending order.
type Result struct {
	Over Quantity
	Type string
	// Priced says that the scenario has prices, and Geographic that lengths are metres.
	Priced, Geographic bool
	Rows               []Row
}

// Row is the outcome for one value: a plan that has passed model.Check, or else an error.
type Row struct {
	Value float64
	Plan  *model.Plan
	// Err is an error of relayplan.Plan, or ErrSkipped.
	Err error
}

// compareTime is kept back for each device and row, to pass plans between rows.
const compareTime = 3 * time.Microsecond

// ErrSkipped marks a value that was not reached before the context ended.
var ErrSkipped = errors.New("the sweep stopped before this value")

// Run plans s, which it does not change, for each value. The values share the time to ctx's
// deadline, and when ctx ends Run returns the rows so far. A plan that holds for a neighbouring
// value replaces a dearer one there, and a bound is passed on to every harder value.
//
// The error is a *model.InputError, for a design that does not suit s or a scenario
// that is refused at every value.
func Run(ctx context.Context, s *model.Scenario, d Design) (*Result, error) {
	if err := d.settle(s); err != nil {
		return nil, err
	}
	result := &Result{Over: d.Over, Type: d.Type, Priced: s.Priced(), Geographic: s.Geographic}
	for _, value := range slices.Compact(slices.Sorted(slices.Values(d.Values))) {
		result.Rows = append(result.Rows, Row{Value: value, Err: ErrSkipped})
	}
	// Easy values go first, since they often leave time over.
	rows := make([]*Row, len(result.Rows))
	for i := range rows {
		rows[i] = &result.Rows[i]
	}
	if d.Over != Lifetime {
		slices.Reverse(rows)
	}
	rows = d.plan(ctx, s, rows)
	if !slices.ContainsFunc(rows, func(r *Row) bool { return !refused(r.Err) }) {
		return nil, rows[0].Err
	}
	d.compare(ctx, s, rows)
	return result, nil
}

// plan fills in rows while there is time, and returns those that it reached.
func (d *Design) plan(ctx context.Context, s *model.Scenario, rows []*Row) []*Row {
	// A plan is always finished, so one that is started too late would overrun the deadline.
	var overrun time.Duration
	toCompare := time.Duration(len(s.Sensors)+len(s.Relays)) * compareTime
	for i, row := range rows {
		deadline, limited := ctx.Deadline()
		if i > 0 && (ctx.Err() != nil || limited && time.Until(deadline) < 2*overrun+time.Duration(i+1)*toCompare) {
			return rows[:i]
		}
		if d.Starting != nil {
			d.Starting(row.Value)
		}
		turn, cancel := share(ctx, len(rows)-i)
		row.Plan, row.Err = relayplan.Plan(turn, d.apply(s, row.Value), d.Options)
		if due, limited := turn.Deadline(); limited {
			overrun = max(overrun, time.Since(due))
		}
		cancel()
	}
	return rows
}

// share gives one of the values that are left its time, and keeps some back for compare.
func share(ctx context.Context, left int) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(float64(time.Until(deadline))/(float64(left)+0.25)))
}

func refused(err error) bool {
	var bad *model.InputError
	return errors.As(err, &bad)
}

// Status is the plan's, or else "infeasible" if no plan exists, "skipped" or "failed".
func (r Row) Status() string {
	var none *model.InfeasibleError
	switch {
	case r.Plan != nil:
		return string(r.Plan.Status)
	case errors.As(r.Err, &none):
		return "infeasible"
	case errors.Is(r.Err, ErrSkipped):
		return "skipped"
	}
	return "failed"
}

// Reason says in one line why there is no plan. It is empty if there is one.
func (r Row) Reason() string {
	var none *model.InfeasibleError
	switch {
	case r.Err == nil:
		return ""
	case errors.As(r.Err, &none) && len(none.Reasons) > 1:
		return firstLine(none.Reasons[0]) + "; and more"
	case none != nil && len(none.Reasons) == 1:
		return firstLine(none.Reasons[0])
	}
	return strings.Join(strings.Fields(r.Err.Error()), " ")
}

// firstLine leaves out the list of devices that may follow a reason.
func firstLine(reason string) string {
	line, _, _ := strings.Cut(reason, "\n")
	return line
}

// price is what a plan minimises.
func price(p *model.Plan) float64 {
	if p.Scenario.Priced() {
		return p.Cost
	}
	return float64(p.Added)
}

// budgeted reports whether the plans are judged by the weight that they serve.
func (r *Result) budgeted() bool {
	return r.Over == Budget || slices.ContainsFunc(r.Rows, func(row Row) bool { return row.Plan != nil && row.Plan.Scenario.Budget > 0 })
}

// Unit is that of the values. It is empty for numbers, and for lengths in a planar scenario.
func (r *Result) Unit() string {
	switch {
	case r.Over == Lifetime:
		return "days"
	case r.Over == MaxLoss:
		return "dB"
	case r.Over == RelayHeight, r.Geographic && (r.Over == RelayRange || r.Over == SensorRange):
		return "m"
	}
	return ""
}
