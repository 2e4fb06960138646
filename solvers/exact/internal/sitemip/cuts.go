package sitemip

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

const (
	// mostRounds limits the rounds of cuts, and mostSeeds the sources around which groups grow.
	mostRounds, mostSeeds = 30, 40
	// mostSources limits the problems for which cuts are sought.
	mostSources = 2000
	// stall is the relative gain of a round at which to stop.
	stall = 5e-4
)

// groups lists sets of sources whose traffic may crowd a cut: those nearest to one
// source, and those farthest from the base, in growing numbers.
func (t *Task) groups() (groups [][]int) {
	points := t.Problem.NewLayout().Relays
	for _, s := range t.Problem.Sensors {
		points = append(points, s.Centre)
	}
	seen := map[string]bool{}
	grow := func(rank func(geom.Point) float64) {
		order := make([]int, len(points))
		for k := range order {
			order[k] = k
		}
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(rank(points[a]), rank(points[b])) })
		for n := 1; n <= len(order); n = max(n+1, min(n+n/2, len(order))) {
			group := slices.Sorted(slices.Values(order[:n]))
			if key := fmt.Sprint(group); !seen[key] {
				groups = append(groups, group)
				seen[key] = true
			}
		}
	}
	grow(func(at geom.Point) float64 { return -at.Norm() })
	for k := 0; k < len(points); k += 1 + len(points)/mostSeeds {
		grow(points[k].Dist2)
	}
	return groups
}

// addRootCuts adds to a program with a cutoff the cuts that bind its relaxation, whose bounds
// count if valid is set. Flows alone let a relay be bought by the fraction that is used.
func (t *Task) addRootCuts(ctx context.Context, m *flow.Program, valid bool) {
	if p := t.Problem; !p.Routed() || len(p.Fixed)+len(p.Sensors) > mostSources {
		return
	}
	lp, err := t.Solver.Relax(&m.Program)
	if err != nil {
		return // the solve that follows reports it
	}
	defer lp.Close()
	var cuts, binding []mip.Row
	groups, seen, last := t.groups(), map[string]bool{}, 0.0
	for round := 0; round < mostRounds && !t.settled(); round++ {
		solution, err := lp.Solve(ctx)
		if err != nil || solution.Status != solvers.Optimal {
			binding = cuts
			break
		}
		if valid {
			t.raise(solution.Objective * t.Problem.LeastPrice())
		}
		binding = slices.DeleteFunc(slices.Clone(cuts), func(row mip.Row) bool {
			sum := 0.0
			for _, term := range row.Terms {
				sum += term.Value * solution.Values[term.Column]
			}
			return sum > row.Lower*1.1
		})
		if round%3 == 2 {
			if solution.Objective < last*(1+stall) {
				break
			}
			last = solution.Objective
		}
		before := len(cuts)
		for k := 0; k < len(groups) && ctx.Err() == nil; k++ {
			for _, row := range m.Cuts(solution.Values, groups[k]) {
				if key := fmt.Sprint(row); !seen[key] {
					cuts = append(cuts, row)
					seen[key] = true
				}
			}
		}
		if len(cuts) == before || lp.AddRows(cuts[before:]) != nil {
			break
		}
	}
	m.Rows = append(m.Rows, binding...)
}
