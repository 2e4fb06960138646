package limits

import (
	"errors"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/relayplan/relayplan/model"
)

func TestLimitReadsEveryKindOfRelay(t *testing.T) {
	adaptive := func(battery, flat float64) model.RelaySpec {
		return model.RelaySpec{Radio: model.AdaptiveRadio, Battery: battery, Energy: &model.Energy{Alpha1: flat, Alpha2: 1e-4, Exponent: 2}}
	}
	for name, c := range map[string]struct {
		types   []model.RelaySpec
		refused bool
	}{
		"an adaptive radio":                {[]model.RelaySpec{adaptive(100, 1e-5)}, false},
		"one that pays only for distance":  {[]model.RelaySpec{adaptive(1, 0)}, false},
		"its battery in the wrong unit":    {[]model.RelaySpec{adaptive(1e-8, 1e-9)}, true},
		"a catalogue":                      {[]model.RelaySpec{{Range: 100, Capacity: 5}, {Range: 400}}, false},
		"one of its ranges in other units": {[]model.RelaySpec{{Range: 0.01, Capacity: 5}, {Range: 400}}, true},
	} {
		s := &model.Scenario{Base: &model.Point{}}
		for i, spec := range c.types {
			s.RelayTypes = append(s.RelayTypes, model.RelayType{Name: strconv.Itoa(i), Price: 1, RelaySpec: spec})
		}
		for i := range 100 {
			s.Sensors = append(s.Sensors, model.Sensor{ID: strconv.Itoa(i), At: model.Point{X: 1000, Y: 10 * float64(i)}, Range: 30, Traffic: 1})
		}
		if _, err := NewFrame(s); errors.As(err, new(*model.InputError)) != c.refused || (err != nil) != c.refused {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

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
		"a few, for very many":        {300_000, 1e6, 30, 150, 0, true},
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

func TestLimitReadsBasesAndRequirements(t *testing.T) {
	far := model.Point{X: 1e6}
	for name, c := range map[string]struct {
		change  func(*model.Scenario)
		refused bool
	}{
		"one distant base":         {func(*model.Scenario) {}, true},
		"a second base nearby":     {func(s *model.Scenario) { s.Bases = []model.Base{{ID: "near", At: far}} }, false},
		"a mast that reaches it":   {func(s *model.Scenario) { s.Relays = []model.ExistingRelay{{ID: "mast", At: far, Range: 2e6}} }, false},
		"a mast that does not":     {func(s *model.Scenario) { s.Relays = []model.ExistingRelay{{ID: "mast", At: far, Range: 5e5}} }, true},
		"a small budget":           {func(s *model.Scenario) { s.Budget = 50 }, false},
		"a budget that is no help": {func(s *model.Scenario) { s.Budget = 1e9 }, true},
		"one long chain":           {func(s *model.Scenario) { s.Relay.Range = 125 }, false},
		"two of them":              {func(s *model.Scenario) { s.Relay.Range, s.Survive = 125, 1 }, true},
	} {
		s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 10}, Sensors: []model.Sensor{{ID: "s", At: model.Point{X: far.X + 100}, Range: 5}}}
		c.change(s)
		if _, err := NewFrame(s); (err != nil) != c.refused {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
