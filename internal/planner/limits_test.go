package planner

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/model"
)

func TestLimitOnRelays(t *testing.T) {
	for name, c := range map[string]struct {
		sensors                    int
		side, reach, hop, capacity float64
		refused                    bool
	}{
		"a farm":                      {100, 1000, 30, 150, 10, false},
		"chains between its sensors":  {100, 1000, 30, 0.15, 0, true},
		"discs that need no chains":   {100, 1000, 800, 0.15, 0, false},
		"a few relays for each":       {50_000, 1e5, 30, 60, 500, false},
		"many relays for each":        {50_000, 1e5, 30, 6, 0, true},
		"traffic that fills a sector": {2000, 1e5, 30, 150, 1, true},
	} {
		random := rand.New(rand.NewPCG(1, 2))
		s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: c.hop, Capacity: c.capacity}}
		for i := range c.sensors {
			at := model.Point{X: c.side * random.Float64(), Y: c.side * random.Float64()}
			s.Sensors = append(s.Sensors, model.Sensor{ID: strconv.Itoa(i), At: at, Range: c.reach, Traffic: 1})
		}
		if _, err := NewFrame(s); (err != nil) != c.refused {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
