package relayplan_test

import (
	"math"
	"os"
	"regexp"
	"strconv"
	"testing"
	"testing/synctest"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// The ranges are the published vertex p-centre optima of pr439.
func TestKnownCoversOnSitesAreProved(t *testing.T) {
	text, err := os.ReadFile(testkit.Shared(t, "data/pr439.tsp"))
	if err != nil {
		t.Fatal(err)
	}
	for radius, relays := range map[float64]int{3197.5: 5, 1972.5: 10, 1186.5: 20, 672.5: 40} {
		for less := range 2 {
			s := &model.Scenario{}
			for _, match := range regexp.MustCompile(`(?m)^(\d+) (\d+) (\d+)`).FindAllStringSubmatch(string(text), -1) {
				x, _ := strconv.ParseFloat(match[2], 64)
				y, _ := strconv.ParseFloat(match[3], 64)
				s.Sensors = append(s.Sensors, model.Sensor{ID: match[1], At: model.Point{X: x, Y: y}, Range: radius - float64(less), Traffic: 1})
				s.Sites = append(s.Sites, model.Site{At: model.Point{X: x, Y: y}})
			}
			plan, err := relayplan.Plan(t.Context(), s, relayplan.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if plan.Added != relays+less || plan.Status != model.Optimal {
				t.Errorf("range %g: %d..%d, want %d", s.Sensors[0].Range, plan.LowerBound, plan.Added, relays+less)
			}
		}
	}
}

// The clock of a synctest bubble stands still during work, so no stage gives up on a slow machine.
func TestPlansOnSitesAreProvedOptimal(t *testing.T) {
	synctest.Test(t, testPlansOnSitesAreProvedOptimal)
}

func testPlansOnSitesAreProvedOptimal(t *testing.T) {
	proved := 0
	for seed := range 30 {
		s := scenarios.WithOptions(scenarios.Rand(seed), 4, 2, scenarios.Sites)
		want := scenarios.Cheapest(t, scenarios.Frame(t, s).Problem, 5)
		if math.IsInf(want, 1) {
			continue
		}
		plan, err := relayplan.Plan(t.Context(), s, relayplan.Options{})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		proved++
		if plan.Added != int(want) || plan.Status != model.Optimal {
			t.Errorf("seed %d: %d..%d, want %g", seed, plan.LowerBound, plan.Added, want)
		}
	}
	if proved < 10 {
		t.Errorf("only %d scenarios had a plan", proved)
	}
}
