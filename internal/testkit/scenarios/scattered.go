package scenarios

import (
	"math/rand/v2"

	"github.com/relayplan/relayplan/model"
)

// Scattered returns 10 to 25 sensors among some sixty sites, with a random mix of options and
// requirements. It is too large for BruteForce, and may have no plan.
func Scattered(rng *rand.Rand) *model.Scenario {
	const extent = 3
	s := WithOptions(rng, 10+rng.IntN(16), extent, Option(rng.IntN(int(AllOptions)))&^KeepOut|Sites)
	for range 45 {
		s.Sites = append(s.Sites, model.Site{At: model.Point{X: (extent+0.8)*rng.Float64() - 0.8, Y: extent * (rng.Float64() - 0.5) / 1.5}, Limit: rng.IntN(3)})
	}
	if rng.IntN(3) == 0 {
		s.Bases = []model.Base{{ID: "east", At: model.Point{X: extent, Y: 1}}}
	}
	if rng.IntN(3) == 0 {
		s.MaxHops = 5 + rng.IntN(3)
	}
	if rng.IntN(3) == 0 {
		s.Survive = 1
	}
	if rng.IntN(3) == 0 {
		s.Budget = float64(4 + rng.IntN(25))
		for i := range s.Sensors {
			s.Sensors[i].Weight = new(float64(rng.IntN(4)))
		}
	}
	return s
}
