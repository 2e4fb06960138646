package infeasible

import (
	"errors"
	"strings"
	"testing"

	"github.com/relayplan/relayplan/internal/sitegraph"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

func audited(t *testing.T, s *model.Scenario) (float64, error) {
	t.Helper()
	frame := scenarios.Frame(t, s)
	g, err := sitegraph.New(t.Context(), frame.Problem)
	if err != nil {
		t.Fatal(err)
	}
	lost, err := OnGraph(frame, g)
	if reason := TooLittleRoom(t.Context(), frame, g); err == nil && reason != "" {
		err = &model.InfeasibleError{Reasons: []string{reason}}
	}
	return lost, err
}

// chain has sites p1 to p4 in a row, each one hop from the next, and two sensors beside the last.
func chain() *model.Scenario {
	s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 10}}
	for k, id := range []string{"p1", "p2", "p3", "p4"} {
		s.Sites = append(s.Sites, model.Site{ID: id, At: model.Point{X: 9 * float64(k+1)}, Limit: 2})
	}
	for k, id := range []string{"a", "b"} {
		s.Sensors = append(s.Sensors, model.Sensor{ID: id, At: model.Point{X: 37, Y: float64(k)}, Range: 2, Traffic: 3})
	}
	return s
}

func TestEachCauseIsNamed(t *testing.T) {
	for want, change := range map[string]func(*model.Scenario){
		`sensor "b" is cut off: the nearest place for a relay, site "p4", is 5 away, beyond the sensor range of 2`: func(s *model.Scenario) {
			s.Sensors[1].At = model.Point{X: 41}
		},
		`the shortest missing link is 11, from site "p3" to site "p2"`:                                    func(s *model.Scenario) { s.Sites[1].At.X = 16 },
		"2 sensors are too far out: the shortest route from them to a base has 5 hops, and max_hops is 4": func(s *model.Scenario) { s.MaxHops = 4 },
		`every path from them to a base passes site "p2", which holds one relay`: func(s *model.Scenario) {
			s.Survive = 1
			s.Sites[1].Limit = 1
		},
		`relay "IT" is beyond the budget: every existing relay must be connected; connecting it takes at least 3, and the budget is 2`: func(s *model.Scenario) {
			s.Budget = 2
			s.Relays = []model.ExistingRelay{{ID: "IT", At: model.Point{X: 35}}}
		},
		`traffic of 6, from sensor "a" and sensor "b", must pass site "p3", where relays can carry at most 4;`: func(s *model.Scenario) {
			s.Relay.Capacity = 4
			s.Sites[2].Limit = 1
		},
		`2 sensors (sensor "a" and sensor "b") reach only site "p4", where relays can serve at most 1;`: func(s *model.Scenario) {
			s.Relay.MaxSensors = 1
			s.Sites[3].Limit = 1
		},
		"dB over the budget": func(s *model.Scenario) {
			s.Propagation = &model.Propagation{Frequency: 868e6, MaxLoss: 60, SensorMaxLoss: 40, BaseHeight: 5}
			s.Sensors[1].At.X, s.Sensors[1].Range = 45, 100
		},
	} {
		s := chain()
		change(s)
		_, err := audited(t, s)
		if _, none := errors.AsType[*model.InfeasibleError](err); !none || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestABudgetExcusesSensors(t *testing.T) {
	s := chain()
	s.Budget, s.MaxHops = 9, 4
	if lost, err := audited(t, s); lost != 2 || err != nil {
		t.Errorf("lost %g, want 2; %v", lost, err)
	}
}

func TestNoVerdictContradictsBruteForce(t *testing.T) {
	found := 0
	for seed := range testkit.Seeds(200) {
		rng := scenarios.Rand(seed)
		s := scenarios.Mixed(rng, scenarios.MixAll.Draw(rng))
		want := scenarios.BruteForce(s)
		lost, err := audited(t, s)
		if want.Feasible && (err != nil || lost > want.Lost+1e-9) {
			t.Fatalf("seed %d: lost %g where a plan loses %g; %v", seed, lost, want.Lost, err)
		}
		if err != nil {
			found++
		}
	}
	if found < testkit.Scaled(10) {
		t.Errorf("only %d cases have no plan", found)
	}
}
