package relayplan_test

import (
	"context"
	"errors"
	"math"
	"strconv"
	"testing"
	"time"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/benchmarks/generate"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// awkwardScenario adds sensors to an awkward field, and by chance moves it far
// from the origin, or onto the date line or a pole.
func awkwardScenario(seed int) *model.Scenario {
	rng := scenarios.Rand(seed)
	s := scenarios.AwkwardField(rng, 3+rng.IntN(8), 3)
	existing := rng.IntN(3)
	for i, r := range s.Relays[existing:] {
		s.Sensors = append(s.Sensors, model.Sensor{ID: "s" + strconv.Itoa(i), At: r.At, Range: 0.5 * float64(1+rng.IntN(3)), Traffic: r.Load})
	}
	s.Relays = s.Relays[:existing]
	if rng.IntN(6) == 0 {
		s.Relay.Range = 0
	}
	const degree = 1e-5 // about a metre
	move := func(p model.Point) model.Point { return p }
	switch rng.IntN(5) {
	case 0:
		move = func(p model.Point) model.Point { return model.Point{X: p.X + 1e7, Y: p.Y - 3e6} }
	case 1:
		s.Geographic = true
		move = func(p model.Point) model.Point {
			return model.Point{X: math.Remainder(180+degree*p.X, 360), Y: 40 + degree*p.Y}
		}
	case 2:
		s.Geographic = true
		move = func(p model.Point) model.Point {
			return model.Point{X: math.Atan2(p.Y, p.X) * 180 / math.Pi, Y: 90 - degree*math.Hypot(p.X, p.Y)}
		}
	}
	*s.Base = move(*s.Base)
	for i := range s.Sensors {
		s.Sensors[i].At = move(s.Sensors[i].At)
	}
	for i := range s.Relays {
		s.Relays[i].At = move(s.Relays[i].At)
	}
	return s
}

func TestNoBoundExceedsAnyPlan(t *testing.T) {
	testkit.UntilProved(t, testkit.Scaled(35), 100*time.Millisecond, compareMethods)
}

// compareMethods counts the scenarios on which the best bound of any method meets the best plan.
func compareMethods(t *testing.T, limit time.Duration) (proved int) {
	backends := testkit.Solvers(t)
	for seed := range testkit.Seeds(60) {
		s := awkwardScenario(seed)
		fewest, bound := math.MaxInt, 0
		for _, method := range relayplan.Methods() {
			ctx, cancel := context.WithTimeout(t.Context(), limit)
			plan, err := relayplan.Plan(ctx, s, relayplan.Options{Method: method, Solver: backends[seed%len(backends)]})
			cancel()
			if err != nil {
				t.Fatalf("seed %d, %s: %v", seed, method, err)
			}
			fewest, bound = min(fewest, plan.Added), max(bound, plan.LowerBound)
		}
		if bound > fewest {
			t.Errorf("seed %d: a bound of %d exceeds a plan of %d", seed, bound, fewest)
		}
		if bound == fewest {
			proved++
		}
	}
	return proved
}

func TestEndedContextStillGivesAPlan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := scenarios.Generate(t, generate.Spec{Kind: generate.Clustered, Seed: 1})
	for _, method := range relayplan.Methods() {
		plan, err := relayplan.Plan(ctx, s, relayplan.Options{Method: method, Solver: testkit.Solvers(t)[0]})
		if err != nil || model.Check(plan) != nil {
			t.Errorf("%s: %v", method, err)
		}
	}
}

func TestExactProvesWithoutASolver(t *testing.T) {
	plan, err := relayplan.Plan(t.Context(), scenarios.Generate(t, generate.Spec{Kind: generate.Grid}), relayplan.Options{Method: relayplan.Exact})
	if err != nil || plan.Status != model.Optimal {
		t.Errorf("plan %+v, error %v", plan, err)
	}
}

func TestRefusals(t *testing.T) {
	s := scenarios.Generate(t, generate.Spec{Kind: generate.Small})
	var bad *model.InputError
	if _, err := relayplan.Plan(t.Context(), s, relayplan.Options{Method: "guess"}); !errors.As(err, &bad) {
		t.Errorf("an unknown method: %v", err)
	}
	s.Relay.Range = 1e-9
	if _, err := relayplan.Plan(t.Context(), s, relayplan.Options{}); !errors.As(err, &bad) {
		t.Errorf("a range that needs billions of relays: %v", err)
	}
}
