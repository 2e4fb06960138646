package main

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/benchmarks/sweep"
	"github.com/relayplan/relayplan/internal/units"
	"github.com/relayplan/relayplan/model"
)

// mostValues guards against a step in the wrong unit.
const mostValues = 1000

// parseValues reads a list of values and of spans FROM:TO:STEP.
func parseValues(list string, over sweep.Quantity) (values []float64, err error) {
	parse := map[sweep.Quantity]func(string) (float64, error){
		sweep.RelayRange: parseLength, sweep.SensorRange: parseLength, sweep.Capacity: parsePositive, sweep.Lifetime: units.Days,
		sweep.Budget: parsePositive, sweep.MaxHops: parsePositive, sweep.MaxLoss: parseLoss, sweep.RelayHeight: parseLength,
	}[over]
	for item := range strings.SplitSeq(list, ",") {
		var span []float64
		for text := range strings.SplitSeq(item, ":") {
			v, err := parse(strings.TrimSpace(text))
			if err != nil {
				return nil, fmt.Errorf("in %q: %w", item, err)
			}
			span = append(span, v)
		}
		if len(span) == 1 {
			span = append(span, span[0], 1)
		}
		if len(span) != 3 || span[1] < span[0] {
			return nil, fmt.Errorf("%q is neither a value nor a rising FROM:TO:STEP", item)
		}
		steps := math.Floor((span[1]-span[0])/span[2] + 1e-9)
		if float64(len(values))+steps >= mostValues {
			return nil, fmt.Errorf("%q makes more than %d values; check the step and its unit", item, mostValues)
		}
		for k := range int(steps) + 1 {
			// Steps such as 0.1 pick up rounding.
			v, _ := strconv.ParseFloat(strconv.FormatFloat(span[0]+float64(k)*span[2], 'g', 14, 64), 64)
			values = append(values, v)
		}
	}
	return values, nil
}

// sweepColumns are the table's figures. A cell is empty where its figure does not apply.
var sweepColumns = []struct {
	heading string
	cell    func(*model.Plan) string
}{
	{"relays", func(p *model.Plan) string { return strconv.Itoa(p.Added) }},
	{"bound", func(p *model.Plan) string { return figureIf(p.Scenario.Budget == 0, float64(p.LowerBound)) }},
	{"cost", func(p *model.Plan) string { return figureIf(p.Scenario.Priced(), p.Cost) }},
	{"cost bound", func(p *model.Plan) string {
		return figureIf(p.Scenario.Priced() && p.Scenario.Budget == 0, p.CostBound)
	}},
	{"bound on our candidates", func(p *model.Plan) string { return figureIf(p.CandidateBound > 0, p.CandidateBound) }},
	{"served", func(p *model.Plan) string { return figureIf(p.Scenario.Budget > 0, p.Served) }},
	{"upper bound", func(p *model.Plan) string { return figureIf(p.Scenario.Budget > 0, p.ServedBound) }},
	{"lasts (days)", func(p *model.Plan) string {
		if p.Lifetime == nil {
			return ""
		}
		return strconv.FormatFloat(p.Lifetime.Days, 'f', 1, 64)
	}},
}

func figureIf(applies bool, v float64) string {
	if !applies {
		return ""
	}
	return amount(v)
}

// writeSweepTable prints a row a value, without the columns that no row fills.
func writeSweepTable(w io.Writer, r *sweep.Result) error {
	heading := strings.ReplaceAll(string(r.Over), "-", " ")
	if r.Over == sweep.Lifetime {
		heading = "required days"
	} else if unit := r.Unit(); unit != "" {
		heading += " (" + unit + ")"
	}
	lines := make([]string, 1+len(r.Rows))
	addColumn(lines, heading, func(i int) string { return amount(r.Rows[i].Value) })
	for _, column := range sweepColumns {
		addColumn(lines, column.heading, func(i int) string {
			if r.Rows[i].Plan == nil {
				return ""
			}
			return column.cell(r.Rows[i].Plan)
		})
	}
	lines[0] += "status"
	for i, row := range r.Rows {
		lines[1+i] += row.Status()
		if row.Plan == nil {
			lines[1+i] += ": " + printable(row.Reason())
		}
	}
	_, err := fmt.Fprintln(w, strings.Join(lines, "\n"))
	return err
}

// addColumn appends a heading to the first line and a cell to each other, unless all cells are empty.
func addColumn(lines []string, heading string, cell func(row int) string) {
	cells := []string{heading}
	width := 0
	for i := range len(lines) - 1 {
		cells = append(cells, cell(i))
		width = max(width, len(cells[i+1]))
	}
	if width == 0 {
		return
	}
	for i, text := range cells {
		lines[i] += fmt.Sprintf("%*s  ", max(width, len(heading)), text)
	}
}
