//go:build thirdparty

package plans

import (
	"context"
	"flag"
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/model"
)

var realLimit = flag.Duration("real-limit", 30*time.Second, "time for each scenario from third-party files")

// realFields name the scenarios/FIELD-GROUND-HARDWARE.json of the data folder.
var realFields = []string{"intel", "grenoble", "madrid", "soil", "metr", "parking"}

// outcome is a plan's cost or count, with its bound and the time that it took.
type outcome struct {
	value, bound float64
	proved       bool
	took         time.Duration
}

func (o outcome) String() string {
	return fmt.Sprintf("%g..%g in %.2f s", o.bound, o.value, o.took.Seconds())
}

func loadScenario(b *testing.B, name string) *model.Scenario {
	b.Helper()
	file, err := os.Open(testkit.ThirdParty(b, name))
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	scenario, err := relayjson.ReadScenario(file, relayjson.Defaults{})
	if err != nil {
		b.Fatalf("%s: %v", name, err)
	}
	return scenario
}

func timedPlan(b *testing.B, scenario *model.Scenario, method relayplan.Method, limit time.Duration) outcome {
	b.Helper()
	opt := relayplan.Options{Method: method, Solver: testkit.Solvers(b)[0], Threads: 2}
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	start := time.Now()
	plan, err := relayplan.Plan(ctx, scenario, opt)
	if err != nil {
		b.Fatal(err)
	}
	o := outcome{value: float64(plan.Added), bound: float64(plan.LowerBound), proved: plan.Status == model.Optimal, took: time.Since(start)}
	if plan.Cost > 0 {
		o.value, o.bound = plan.Cost, plan.CostBound
	}
	return o
}

// BenchmarkThirdPartyReal reports the mean of plan / bound - 1 on real positions.
func BenchmarkThirdPartyReal(b *testing.B) {
	for _, ground := range []string{"sites", "open"} {
		b.Run(ground+"/one-type", func(b *testing.B) { meanGap(b, ground+"-unlimited", ground+"-capacity") })
		b.Run(ground+"/catalogue", func(b *testing.B) { meanGap(b, ground+"-catalogue") })
	}
}

func meanGap(b *testing.B, kinds ...string) {
	for b.Loop() {
		gap, proved, cases := 0.0, 0.0, float64(len(kinds)*len(realFields))
		for _, kind := range kinds {
			for _, field := range realFields {
				o := timedPlan(b, loadScenario(b, "scenarios/"+field+"-"+kind+".json"), relayplan.Auto, *realLimit)
				fmt.Printf("%s-%s: %v\n", field, kind, o)
				gap += o.value/o.bound - 1
				if o.proved {
					proved++
				}
			}
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(cases, "cases")
		b.ReportMetric(proved, "proved")
		b.ReportMetric(100*gap/cases, "%-gap")
	}
}

// BenchmarkThirdPartyMethods reports how much dearer auto's plans are than the better of
// search's and exact's, under the same limit.
func BenchmarkThirdPartyMethods(b *testing.B) {
	kinds := []string{"open-unlimited", "sites-catalogue", "open-capacity", "open-catalogue", "sites-capacity", "sites-unlimited"}
	for b.Loop() {
		excess := 0.0
		for k, field := range realFields {
			for _, kind := range []string{kinds[k], kinds[(k+4)%len(kinds)]} {
				scenario := loadScenario(b, "scenarios/"+field+"-"+kind+".json")
				auto := timedPlan(b, scenario, relayplan.Auto, *realLimit)
				search := timedPlan(b, scenario, relayplan.Search, *realLimit)
				exact := timedPlan(b, scenario, relayplan.Exact, *realLimit)
				fmt.Printf("%s-%s: auto %v, search %v, exact %v\n", field, kind, auto, search, exact)
				excess += auto.value/min(search.value, exact.value) - 1
			}
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(100*excess/float64(2*len(realFields)), "%-dearer")
	}
}
