package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/benchmarks/sweep"
	"github.com/relayplan/relayplan/internal/units"
)

// mostValues guards against a step in the wrong unit.
const mostValues = 1000

// parseValues reads a list of values and of spans FROM:TO:STEP.
func parseValues(list string, over sweep.Quantity) (values []float64, err error) {
	parse := map[sweep.Quantity]func(string) (float64, error){
		sweep.RelayRange: parseLength, sweep.SensorRange: parseLength, sweep.Capacity: parsePositive, sweep.Lifetime: units.Days,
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

// writeSweepTable prints a row a value, without the columns that no row fills.
func writeSweepTable(w io.Writer, r *sweep.Result) error {
	heading := strings.ReplaceAll(string(r.Over), "-", " ")
	if r.Over == sweep.Lifetime {
		heading = "required days"
	} else if r.Over != sweep.Capacity && r.Geographic {
		heading += " (m)"
	}
	table := [][6]string{{heading, "relays", "bound", "cost", "cost bound", "lasts (days)"}}
	remarks := []string{"status"}
	for _, row := range r.Rows {
		cells, remark := [6]string{amount(row.Value)}, row.Status()
		if p := row.Plan; p == nil {
			remark += ": " + printable(row.Reason())
		} else {
			cells[1], cells[2] = strconv.Itoa(p.Added), strconv.Itoa(p.LowerBound)
			if r.Priced {
				cells[3], cells[4] = amount(p.Cost), amount(p.CostBound)
			}
			if p.Lifetime != nil {
				cells[5] = strconv.FormatFloat(p.Lifetime.Days, 'f', 1, 64)
			}
		}
		table, remarks = append(table, cells), append(remarks, remark)
	}
	lines := make([]string, len(table))
	for c := range table[0] {
		if width := len(slices.MaxFunc(table[1:], func(a, b [6]string) int { return len(a[c]) - len(b[c]) })[c]); width > 0 {
			for i, cells := range table {
				lines[i] += fmt.Sprintf("%*s  ", max(width, len(table[0][c])), cells[c])
			}
		}
	}
	for i, line := range lines {
		if _, err := fmt.Fprintln(w, line+remarks[i]); err != nil {
			return err
		}
	}
	return nil
}
