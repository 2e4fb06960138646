// Package report turns a study's rows into gaps, tables and plots.
package report

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/relayplan/relayplan/benchmarks/internal/journal"
	"github.com/relayplan/relayplan/internal/atomicfile"
)

// Report compares the runs of a study.
type Report struct {
	design  *journal.Design
	results []result
	// Missing counts the runs that have no row yet.
	Missing int
	// Conflicts has a line for each run whose claim another's plan refutes.
	Conflicts []string
}

// result is a row with what the other runs of its case tell.
type result struct {
	journal.Row
	BestRelays *int `json:"best_relays,omitempty"`
	BestBound  *int `json:"best_bound,omitempty"`
	// With a catalogue, the best run is the cheapest, and gaps are in cost.
	BestCost      *float64 `json:"best_cost,omitempty"`
	BestCostBound *float64 `json:"best_cost_bound,omitempty"`
	// With a budget, gaps are in the weight served.
	BestServed      *float64 `json:"best_served,omitempty"`
	BestServedBound *float64 `json:"best_served_bound,omitempty"`
	// GapTo is "optimum" or "bound", or "conflict" when no gap can be trusted.
	GapTo    string   `json:"gap_to,omitempty"`
	Gap      *float64 `json:"gap,omitempty"`
	ShellGap *float64 `json:"shell_gap,omitempty"`
}

// New compares the rows, and puts them in the design's order.
func New(d *journal.Design, rows map[journal.Key]journal.Row) *Report {
	r := &Report{design: d}
	for _, key := range d.Keys() {
		if row, ok := rows[key]; ok {
			r.results = append(r.results, result{Row: row})
		} else {
			r.Missing++
		}
	}
	for _, runs := range partition(r.all(), func(x *result) string { return x.Case }) {
		r.compare(runs)
	}
	return r
}

func (r *Report) all() []*result {
	all := make([]*result, len(r.results))
	for i := range all {
		all[i] = &r.results[i]
	}
	return all
}

// partition groups runs by key, in the order in which keys first appear.
func partition(runs []*result, key func(*result) string) [][]*result {
	var parts [][]*result
	index := map[string]int{}
	for _, run := range runs {
		k := key(run)
		if _, ok := index[k]; !ok {
			index[k], parts = len(parts), append(parts, nil)
		}
		parts[index[k]] = append(parts[index[k]], run)
	}
	return parts
}

// sumTolerance absorbs the rounding of prices that are added in another order.
const sumTolerance = 1e-12

// compare fills in the gaps of one case's runs.
func (r *Report) compare(runs []*result) {
	if slices.ContainsFunc(runs, func(run *result) bool { return servedOf(run) != nil }) {
		r.compareServed(runs)
		return
	}
	var best *result
	fewest, least, bound := 0, 0.0, 0.0
	for _, run := range runs {
		if run.Plan != nil {
			value, own := run.Objective()
			fewest, bound = max(fewest, run.Bound), max(bound, own)
			if best == nil || value < least {
				best, least = run, value
			}
		}
	}
	if best == nil {
		return
	}
	conflict := r.findConflicts(runs, best)
	for _, run := range runs {
		run.BestRelays, run.BestBound = &best.Relays, &fewest
		if best.Cost != nil {
			run.BestCost, run.BestCostBound = &least, &bound
		}
		if conflict {
			run.GapTo = "conflict"
		} else if run.Plan != nil {
			value, _ := run.Objective()
			run.GapTo, run.Gap = "bound", ratio(max(0, value-bound), bound)
			if bound >= least*(1-sumTolerance) {
				run.GapTo = "optimum"
			}
			if run.ShellBound != nil {
				run.ShellGap = ratio(least-float64(*run.ShellBound), least)
			}
		}
	}
}

func (r *Report) findConflicts(runs []*result, best *result) (found bool) {
	least, _ := best.Objective()
	for _, run := range runs {
		var claim string
		planned := float64(best.Relays)
		switch {
		case run.Outcome == journal.Infeasible:
			claim = "that no plan exists"
		case run.Plan != nil && run.Bound > best.Relays:
			claim = fmt.Sprintf("a bound of %d", run.Bound)
		case run.Plan != nil && run.CostBound != nil && *run.CostBound > least*(1+sumTolerance):
			claim, planned = fmt.Sprintf("a bound of %.10g on the cost", *run.CostBound), least
		default:
			continue
		}
		found = true
		r.Conflicts = append(r.Conflicts, fmt.Sprintf("case %q: %s/%s claims %s, but %s/%s has a checked plan of %.10g",
			run.Case, run.Method, run.Solver, claim, best.Method, best.Solver, planned))
	}
	return found
}

// ratio is part/whole, zero if part is, and otherwise nil if whole is.
func ratio(part, whole float64) *float64 {
	if part != 0 && whole == 0 {
		return nil
	}
	v := part / cmp.Or(whole, 1)
	return &v
}

// series names a run's method, with its solver if the study has several.
func (r *Report) series(run *result) string {
	if len(r.design.Solvers) > 1 {
		return run.Method + "/" + run.Solver
	}
	return run.Method
}

// Save writes the results, summaries and plots into dir, each atomically.
func (r *Report) Save(dir string) error {
	save := func(name string, write func(io.Writer) error) error {
		return atomicfile.Write(filepath.Join(dir, name), write)
	}
	return errors.Join(
		save("results.jsonl", r.writeJSONLines), save("results.csv", r.writeCSV),
		save("summary.md", r.WriteMarkdown), save("summary.tex", r.writeLaTeX),
		r.plotGaps(filepath.Join(dir, "gaps")), r.plotSolved(filepath.Join(dir, "solved")))
}
