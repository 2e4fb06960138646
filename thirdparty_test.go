//go:build thirdparty

package relayplan_test

import (
	"os"
	"regexp"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/model"
)

// The ranges are the published vertex p-centre optima of pr439.
func TestThirdPartyCoversOnSitesAreProved(t *testing.T) {
	text, err := os.ReadFile(testkit.ThirdParty(t, "pr439.tsp"))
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
