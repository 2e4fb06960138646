package relayplan_test

import (
	"math"
	"strconv"
	"testing"
	"testing/synctest"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// With a sensor and a site on each square of a board, a cover is a dominating set. The
// optima are the domination numbers of the grid graph and of the king's graph, ⌈n/3⌉².
func TestKnownCoversOnSitesAreProved(t *testing.T) {
	synctest.Test(t, testKnownCoversOnSitesAreProved)
}

func testKnownCoversOnSitesAreProved(t *testing.T) {
	for reach, optima := range map[float64][]int{
		0.999: {1, 4, 9, 16},
		1:     {1, 2, 3, 4, 7, 10, 12, 16},
		1.5:   {1, 1, 1, 4, 4, 4, 9, 9, 9, 16},
	} {
		for k, want := range optima {
			side, s := k+1, &model.Scenario{}
			for square := range side * side {
				at := model.Point{X: float64(square % side), Y: float64(square / side)}
				s.Sensors = append(s.Sensors, model.Sensor{ID: strconv.Itoa(square), At: at, Range: reach, Traffic: 1})
				s.Sites = append(s.Sites, model.Site{At: at})
			}
			plan, err := relayplan.Plan(t.Context(), s, relayplan.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if plan.Added != want || plan.Status != model.Optimal {
				t.Errorf("side %d, range %g: %d..%d, want %d", side, reach, plan.LowerBound, plan.Added, want)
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
