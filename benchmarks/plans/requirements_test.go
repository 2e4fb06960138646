//go:build thirdparty

package plans

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

var (
	withFlowModel = flag.Bool("flow-model", true, "give the exported flow model to HiGHS beside each requirement on sites")
	alsoProved    = flag.Bool("flow-model-proved", false, "do so even where the plan is proved optimal, and so cannot be beaten")
	onlyCases     = flag.String("cases", "", "run the requirements only on the scenarios whose names hold this")
)

// requirementLimit is -limit if that is given, and else -real-limit.
func requirementLimit() time.Duration {
	chosen := *realLimit
	flag.Visit(func(f *flag.Flag) {
		if f.Name == "limit" {
			chosen = *limit
		}
	})
	return chosen
}

// requirements each change a scenario.
var requirements = []struct {
	name  string
	apply func(*testing.B, *model.Scenario)
}{
	{"bases", addTwoBases},
	{"hops", func(_ *testing.B, s *model.Scenario) { s.MaxHops = leastHops(s) + 2 }},
	{"budget", func(b *testing.B, s *model.Scenario) {
		s.Budget = math.Floor(timedPlan(b, s, relayplan.Auto, requirementLimit()/10).value / 2)
	}},
	{"survive", func(_ *testing.B, s *model.Scenario) { s.Survive = 1 }},
}

// addTwoBases puts one at the mean of the western half of the sensors, and one at that of the eastern.
func addTwoBases(_ *testing.B, s *model.Scenario) {
	for k, id := range []string{"west", "east"} {
		sign := float64(2*k - 1)
		var sum model.Point
		count := 0.0
		for _, sensor := range s.Sensors {
			if sign*(sensor.At.X-s.Base.X) > 0 {
				sum = model.Point{X: sum.X + sensor.At.X, Y: sum.Y + sensor.At.Y}
				count++
			}
		}
		s.Bases = append(s.Bases, model.Base{ID: id, At: model.Point{X: sum.X / count, Y: sum.Y / count}})
	}
}

// leastHops is the lowest limit under which every sensor has a route.
func leastHops(s *model.Scenario) (most int) {
	depth, front := make([]int, len(s.Sites)), []model.Point{*s.Base}
	for hops := 1; len(front) > 0; hops++ {
		var next []model.Point
		for k, site := range s.Sites {
			for i := 0; i < len(front) && depth[k] == 0; i++ {
				if s.Distance(site.At, front[i]) <= s.Relay.Range {
					depth[k] = hops
					next = append(next, site.At)
				}
			}
		}
		front = next
	}
	for _, sensor := range s.Sensors {
		least := math.MaxInt
		if len(s.Sites) == 0 {
			least = max(1, int(math.Ceil((s.Distance(sensor.At, *s.Base)-sensor.Range)/s.Relay.Range)))
		}
		for k, site := range s.Sites {
			if depth[k] > 0 && s.Distance(sensor.At, site.At) <= sensor.Range {
				least = min(least, depth[k])
			}
		}
		most = max(most, least+1)
	}
	return most
}

// BenchmarkThirdPartyRequirements reports, for each requirement on real positions, the mean
// of plan / bound - 1, or under a budget of bound / served - 1. On sites it counts the cases in
// which HiGHS, on the flow model and in the same time, has a better plan or bound.
func BenchmarkThirdPartyRequirements(b *testing.B) {
	small, parking := realFields[:len(realFields)-1], realFields[len(realFields)-1:]
	for _, r := range requirements {
		b.Run("sites/"+r.name, func(b *testing.B) { requirementGaps(b, r.apply, *withFlowModel, small, "sites") })
		b.Run("open/"+r.name, func(b *testing.B) { requirementGaps(b, r.apply, false, small, "open") })
		b.Run("parking/"+r.name, func(b *testing.B) { requirementGaps(b, r.apply, false, parking, "sites", "open") })
	}
}

func requirementGaps(b *testing.B, apply func(*testing.B, *model.Scenario), compare bool, fields []string, grounds ...string) {
	var names []string
	for _, field := range fields {
		for _, ground := range grounds {
			names = append(names, field+"-"+ground+"-unlimited", field+"-"+ground+"-capacity")
		}
	}
	for b.Loop() {
		var gap, cases, proved, beaten float64
		for _, name := range names {
			if !strings.Contains(name, *onlyCases) {
				continue
			}
			s := loadScenario(b, "scenarios/"+name+".json")
			apply(b, s)
			ours, possible := planRequirement(b, s)
			if !possible {
				fmt.Printf("%s: no plan exists\n", name)
				continue
			}
			cases++
			gap += max(ours.value, ours.bound)/min(ours.value, ours.bound) - 1
			if ours.proved {
				proved++
			}
			if !compare || ours.proved && !*alsoProved {
				fmt.Printf("%s: %v\n", name, ours)
				continue
			}
			theirs := solveFlowModel(b, s)
			fmt.Printf("%s: %v; HiGHS %v\n", name, ours, theirs)
			if s.Budget == 0 && (theirs.value < ours.value || theirs.bound > ours.bound) || s.Budget > 0 && (theirs.value > ours.value || theirs.bound < ours.bound) {
				beaten++
			}
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(cases, "cases")
		b.ReportMetric(proved, "proved")
		b.ReportMetric(100*gap/max(1, cases), "%-gap")
		if compare {
			b.ReportMetric(beaten, "beaten")
		}
	}
}

// planRequirement gives the relays and their bound, or under a budget the weight served and its bound.
func planRequirement(b *testing.B, s *model.Scenario) (o outcome, possible bool) {
	ctx, cancel := context.WithTimeout(b.Context(), requirementLimit())
	defer cancel()
	start := time.Now()
	plan, err := relayplan.Plan(ctx, s, relayplan.Options{Solver: testkit.Solvers(b)[0], Threads: 2})
	if _, none := errors.AsType[*model.InfeasibleError](err); none {
		return o, false
	} else if err != nil {
		b.Fatal(err)
	}
	o = outcome{value: float64(plan.Added), bound: float64(plan.LowerBound), proved: plan.Status == model.Optimal, took: time.Since(start)}
	if s.Budget > 0 {
		o.value, o.bound = plan.Served, plan.ServedBound
	}
	return o, true
}

// solveFlowModel does the same with HiGHS on the exported program. Every sensor has a weight of one.
func solveFlowModel(b *testing.B, s *model.Scenario) outcome {
	program, err := relayplan.NewProgram(b.Context(), s, relayplan.ExportOptions{Model: "joint"})
	if err != nil {
		b.Fatal(err)
	}
	if s.Budget > 0 {
		countUnserved(program.MIP)
	}
	ctx, cancel := context.WithTimeout(b.Context(), requirementLimit())
	defer cancel()
	start := time.Now()
	solution, err := testkit.Solvers(b)[0].Solve(ctx, program.MIP, solvers.Options{Threads: 2})
	if err != nil {
		b.Fatal(err)
	}
	o := outcome{value: math.Round(solution.Objective), bound: max(0, math.Ceil(solution.Bound-1e-6)), took: time.Since(start)}
	if sensors := float64(len(s.Sensors)); s.Budget > 0 {
		o.value, o.bound = max(0, sensors-o.value), sensors-o.bound
	}
	return o
}

// countUnserved makes the number of sensors left out the whole objective.
func countUnserved(p *mip.Program) {
	for j, c := range p.Columns {
		p.Columns[j].Cost = 0
		if strings.HasPrefix(c.Name, "lost_") {
			p.Columns[j].Cost = 1
		}
	}
}
