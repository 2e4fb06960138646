package report

import (
	"fmt"

	"github.com/relayplan/relayplan/benchmarks/internal/journal"
)

// servedOf is the weight that a run serves, or nil unless it has a plan within a budget.
func servedOf(run *result) *float64 {
	if run.Plan == nil || run.ServedBound == nil {
		return nil
	}
	return run.Served
}

// compareServed fills in the gaps of the runs of a case with a budget, of which one at least has a plan.
// A gap is the share of the best upper bound that a run does not serve.
func (r *Report) compareServed(runs []*result) {
	var best, tightest *result
	for _, run := range runs {
		if servedOf(run) == nil {
			continue
		}
		if best == nil || *run.Served > *best.Served {
			best = run
		}
		if tightest == nil || *run.ServedBound < *tightest.ServedBound {
			tightest = run
		}
	}
	most, bound := *best.Served, *tightest.ServedBound
	conflicts := len(r.Conflicts)
	for _, run := range runs {
		claim := ""
		if run.Outcome == journal.Infeasible {
			claim = "that no plan exists"
		} else if servedOf(run) != nil && *run.ServedBound < most*(1-sumTolerance) {
			claim = fmt.Sprintf("a bound of %.10g on the weight served", *run.ServedBound)
		}
		if claim != "" {
			r.Conflicts = append(r.Conflicts, fmt.Sprintf("case %q: %s/%s claims %s, but %s/%s has a checked plan that serves %.10g",
				run.Case, run.Method, run.Solver, claim, best.Method, best.Solver, most))
		}
	}
	gapTo := "bound"
	if bound <= most*(1+sumTolerance) {
		gapTo = "optimum"
	}
	for _, run := range runs {
		run.BestServed, run.BestServedBound = &most, &bound
		if len(r.Conflicts) > conflicts {
			run.GapTo = "conflict"
		} else if servedOf(run) != nil {
			run.GapTo = gapTo
			run.Gap = ratio(max(0, bound-*run.Served), bound)
		}
	}
}
