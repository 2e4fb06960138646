//go:build thirdparty

package graphsearch

import (
	"os"
	"testing"

	"github.com/relayplan/relayplan/formats/relayjson"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
)

// BenchmarkThirdPartyAnnealing reports the cost of the first plan, and that after 60,000 moves on one thread.
func BenchmarkThirdPartyAnnealing(b *testing.B) {
	for _, field := range []string{"metr", "soil", "parking"} {
		for _, kind := range []string{"unlimited", "capacity", "catalogue"} {
			b.Run(field+"-"+kind, func(b *testing.B) {
				file, err := os.Open(testkit.ThirdParty(b, "scenarios/"+field+"-sites-"+kind+".json"))
				if err != nil {
					b.Fatal(err)
				}
				defer file.Close()
				scenario, err := relayjson.ReadScenario(file, relayjson.Defaults{})
				if err != nil {
					b.Fatal(err)
				}
				frame := scenarios.Frame(b, scenario)
				s := searcher(b, frame)
				first := s.Construct(b.Context(), nil, 1, 0)
				best := first
				for b.Loop() {
					best = s.Improve(b.Context(), first, Options{Iterations: 60_000, Patient: true})
				}
				scenarios.Checked(b, frame, best)
				b.ReportMetric(frame.Problem.Cost(first), "first")
				b.ReportMetric(frame.Problem.Cost(best), "best")
			})
		}
	}
}
