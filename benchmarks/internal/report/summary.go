package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/relayplan/relayplan/benchmarks/internal/journal"
	"github.com/relayplan/relayplan/benchmarks/internal/metrics"
)

// block is a paragraph of plain text and the table, if any, that follows it.
type block struct {
	text string
	// table starts with its header.
	table [][]string
}

// summary is what the Markdown and LaTeX files both say.
func (r *Report) summary() []block {
	var blocks []block
	for _, conflict := range r.Conflicts {
		blocks = append(blocks, block{text: "CONFLICT: " + conflict + "."})
	}
	if r.Missing > 0 {
		blocks = append(blocks, block{text: fmt.Sprintf("INCOMPLETE: %d of %d runs are missing.", r.Missing, r.Missing+len(r.results))})
	}
	for _, runs := range partition(r.all(), func(x *result) string { return x.Group }) {
		blocks = append(blocks, r.groupBlocks(runs)...)
	}
	blocks = append(blocks, block{text: "Figures are means over the runs with a plan, ± half a 95% Student interval. " +
		"A gap is to the optimum where one is known; elsewhere it is to the best bound, and may overstate the true gap. " +
		"Util. and CV are the mean and the variation of utilisation in phases 1 and 2."})
	return append(blocks, r.conditions()...)
}

func (r *Report) groupBlocks(runs []*result) []block {
	gaps := [][]string{{"Method", "Runs", "Proven", "Timed out", "No plan", "Relays", "Gap %", "Seconds"}}
	usage := [][]string{{"Method", "SPRNs", "Energy", "Util. 1", "Util. 2", "CV 1", "CV 2"}}
	cost := func(x *result) *float64 { return x.Cost }
	priced := len(sample(runs, cost)) > 0
	if priced {
		gaps[0] = append(gaps[0], "Cost")
	}
	budgeted := len(sample(runs, servedOf)) > 0
	if budgeted {
		gaps[0] = append(gaps[0], "Served")
	}
	for _, s := range partition(runs, r.series) {
		name := r.series(s[0])
		mean := func(digits int, of func(*result) *float64) string { return interval(sample(s, of), digits) }
		gaps = append(gaps, []string{
			name, strconv.Itoa(len(s)), tally(s, proven),
			tally(s, func(x *result) bool { return x.Outcome == journal.TimedOut }),
			tally(s, func(x *result) bool { return x.Plan == nil }),
			mean(2, func(x *result) *float64 { return number(x.Relays) }),
			mean(1, gapPercent),
			mean(4, func(x *result) *float64 { return &x.Seconds }),
		})
		if priced {
			gaps[len(gaps)-1] = append(gaps[len(gaps)-1], mean(2, cost))
		}
		if budgeted {
			gaps[len(gaps)-1] = append(gaps[len(gaps)-1], mean(2, servedOf))
		}
		usage = append(usage, []string{
			name,
			mean(2, func(x *result) *float64 { return number(x.SPRNs) }),
			mean(0, func(x *result) *float64 { return x.Energy }),
			mean(3, func(x *result) *float64 { return x.FirstUtilisation }),
			mean(3, func(x *result) *float64 { return x.SecondUtilisation }),
			mean(3, func(x *result) *float64 { return x.FirstCV }),
			mean(3, func(x *result) *float64 { return x.SecondCV }),
		})
	}
	cases := onePerCase(runs)
	title := fmt.Sprintf("Gaps for %s (cases: %d; with a known optimum: %s).", cmp.Or(runs[0].Group, "the given cases"),
		len(cases), tally(cases, func(x *result) bool { return x.GapTo == "optimum" }))
	if budgeted {
		title += " With a budget, the gap is in the weight served."
	} else if priced {
		title += " With a catalogue, the gap is in cost."
	}
	if shell := sample(cases, shellGapPercent); len(shell) > 0 {
		title += fmt.Sprintf(" The shell bound lies %s%% below the best plan.", interval(shell, 1))
	}
	return []block{{title, gaps}, {"The paper's metrics for the same runs.", usage}}
}

// onePerCase picks a run of each case, with a plan if there is one.
func onePerCase(runs []*result) []*result {
	var picked []*result
	for _, c := range partition(runs, func(x *result) string { return x.Case }) {
		picked = append(picked, c[max(0, slices.IndexFunc(c, func(x *result) bool { return x.Plan != nil }))])
	}
	return picked
}

func (r *Report) conditions() []block {
	d, limit := r.design, "none"
	if d.TimeLimit > 0 {
		limit = fmt.Sprintf("%g s a run", d.TimeLimit)
	}
	text := fmt.Sprintf("Version: relayplan %s. Time limit: %s. Threads a run: %d. Seed: %d.", d.Relayplan, limit, d.Threads, d.Seed)
	for _, s := range d.Solvers {
		if s.Version != "" {
			text += fmt.Sprintf(" Solver: %s %s.", s.Name, s.Version)
		}
	}
	blocks := []block{{text: text}}
	for _, c := range d.Commands {
		blocks = append(blocks, block{text: fmt.Sprintf("Method %s is the command %s. Its bounds are relayplan's quick ones.", c.Method, strings.Join(c.Words, " "))})
	}
	machine := func(x *result) string {
		return fmt.Sprintf("%s, %d cores, %d MB, %s, %s, %d at a time", cmp.Or(x.CPU, "unknown CPU"), x.Cores, x.MemoryMB, x.Platform, x.Go, x.Jobs)
	}
	for _, runs := range partition(r.all(), machine) {
		blocks = append(blocks, block{text: fmt.Sprintf("Runs on %s: %d.", machine(runs[0]), len(runs))})
	}
	return blocks
}

func proven(x *result) bool              { return x.Plan != nil && x.Proven && x.GapTo != "conflict" }
func gapPercent(x *result) *float64      { return percent(x.Gap) }
func shellGapPercent(x *result) *float64 { return percent(x.ShellGap) }

func number(n int) *float64 {
	v := float64(n)
	return &v
}

func percent(share *float64) *float64 {
	if share == nil {
		return nil
	}
	v := 100 * *share
	return &v
}

func tally(runs []*result, counts func(*result) bool) string {
	n := 0
	for _, run := range runs {
		if counts(run) {
			n++
		}
	}
	return strconv.Itoa(n)
}

// sample collects a figure from the runs that have a plan and that figure.
func sample(runs []*result, of func(*result) *float64) []float64 {
	var values []float64
	for _, run := range runs {
		if run.Plan != nil {
			if v := of(run); v != nil {
				values = append(values, *v)
			}
		}
	}
	return values
}

func interval(values []float64, digits int) string {
	if len(values) == 0 {
		return "-"
	}
	mean, half := metrics.MeanInterval(values)
	if math.IsNaN(half) {
		return fmt.Sprintf("%.*f", digits, mean)
	}
	return fmt.Sprintf("%.*f ± %.*f", digits, mean, digits, half)
}
