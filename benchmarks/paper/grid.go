package paper

import (
	"context"
	"fmt"
	"strconv"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/model"
)

// gridColumns are the columns of Table I, in its order.
var gridColumns = [...]string{shellBound, "ber", "ntbf", "mrcf"}

// gridCounts holds a number of second-phase relays for each of gridColumns.
type gridCounts [len(gridColumns)]int

// gridCase is a row of Table I as published.
type gridCase struct {
	relayRange float64
	// load is that of every relay; zero stands for the mixed loads.
	load      float64
	published gridCounts
}

var gridCases = []gridCase{
	{1.2, 2, gridCounts{2, 2, 2, 2}},
	{1.2, 0, gridCounts{5, 7, 9, 10}},
	{1.2, 4, gridCounts{7, 8, 10, 10}},
	{1.5, 2, gridCounts{2, 2, 3, 2}},
	{1.5, 0, gridCounts{5, 5, 6, 6}},
	{1.5, 4, gridCounts{6, 6, 6, 6}},
}

func (c gridCase) loadName() string {
	if c.load == 0 {
		return "mixed"
	}
	return fmt.Sprint(c.load)
}

// gridRow is a row of Table I, recomputed.
type gridRow struct {
	gridCase
	computed gridCounts
	// plans holds one plan a method, in the order of the columns.
	plans []*model.Plan
	// best is the plan of the default method, with its proof.
	best *model.Plan
}

// optimum is the fewest relays in the plane, or empty if that was not proved.
func (r *gridRow) optimum() string {
	if r.best.Status != model.Optimal {
		return ""
	}
	return strconv.Itoa(r.best.Added)
}

func solveGrid(ctx context.Context) ([]gridRow, error) {
	rows := make([]gridRow, len(gridCases))
	for i, c := range gridCases {
		rows[i].gridCase = c
		if err := rows[i].solve(ctx); err != nil {
			return nil, fmt.Errorf("grid with range %g and load %s: %w", c.relayRange, c.loadName(), err)
		}
	}
	return rows, nil
}

func (r *gridRow) solve(ctx context.Context) error {
	scenario, err := generate.Spec{Kind: generate.Grid, RelayRange: r.relayRange, Traffic: r.load}.Scenario()
	if err != nil {
		return err
	}
	for i, method := range gridColumns[1:] {
		plan, err := relayplan.Plan(ctx, scenario, relayplan.Options{Method: relayplan.Method(method)})
		if err != nil {
			return err
		}
		r.plans = append(r.plans, plan)
		r.computed[1+i] = plan.SecondPhase.Count
	}
	r.computed[0] = r.plans[0].SecondPhase.ShellBound
	r.best, err = relayplan.Plan(ctx, scenario, relayplan.Options{Threads: 1})
	return err
}

// gridRecords is table1.csv.
func gridRecords(rows []gridRow) [][]string {
	header := []string{"range", "load"}
	for _, column := range gridColumns {
		header = append(header, column, column+"_published")
	}
	records := [][]string{append(header, "matches", "optimum")}
	for _, r := range rows {
		record := []string{fmt.Sprint(r.relayRange), r.loadName()}
		for i := range gridColumns {
			record = append(record, strconv.Itoa(r.computed[i]), strconv.Itoa(r.published[i]))
		}
		records = append(records, append(record, strconv.FormatBool(r.computed == r.published), r.optimum()))
	}
	return records
}
