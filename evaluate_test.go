package relayplan_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/relayplan/relayplan"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

var quickBound = relayplan.Options{Method: relayplan.Search, Iterations: 20, Threads: 1}

// Relays without types work if and only if brute force finds a plan with no more on each site.
func TestEvaluateAgreesWithBruteForce(t *testing.T) {
	worked, failed := 0, 0
	for seed := range testkit.Seeds(evaluateSeeds) {
		rng := scenarios.Rand(seed)
		s := scenarios.Mixed(rng, scenarios.MixAll.Draw(rng))
		given, only := &model.Plan{}, *s
		only.Sites = slices.Clone(s.Sites)
		for k, site := range s.Sites {
			n := 1 + rng.IntN(2)
			if site.Limit > 0 {
				n = min(n, site.Limit)
			}
			only.Sites[k].Limit = n
			for range n {
				given.Relays = append(given.Relays, model.Relay{At: site.At, Site: site.ID, Role: model.First})
			}
		}
		if s.Budget > 0 {
			s.Budget, only.Budget = 1e6, 1e6
		}
		want := scenarios.BruteForce(&only)
		e, err := relayplan.Evaluate(t.Context(), s, given, quickBound)
		if !want.Feasible {
			failed++
			if !errors.As(err, new(*model.InfeasibleError)) {
				t.Fatalf("seed %d: these relays cannot work, but got %v", seed, err)
			}
			continue
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		worked++
		left := len(given.Relays) - len(e.Spare)
		switch {
		case e.Plan.Added+len(e.Stranded) != len(given.Relays):
			t.Errorf("seed %d: %d relays in the plan and %d stranded, of %d", seed, e.Plan.Added, len(e.Stranded), len(given.Relays))
		case s.Budget > 0 && math.Abs(e.Plan.Served-want.Served) > 1e-9:
			t.Errorf("seed %d: served %v, want %v", seed, e.Plan.Served, want.Served)
		case e.Plan.CostBound > want.Cost+1e-9 || !s.Priced() && (float64(e.Plan.LowerBound) > want.Cost || float64(left) < want.Cost):
			t.Errorf("seed %d: bounds %d and %v, and %d relays left, but the optimum is %v", seed, e.Plan.LowerBound, e.Plan.CostBound, left, want.Cost)
		}
	}
	if worked < testkit.Scaled(40) || failed < testkit.Scaled(10) {
		t.Errorf("only %d worked and %d failed", worked, failed)
	}
}

const evaluateSeeds = 100

// Our own plans lean on every limit, and must come back unmoved from their positions and types alone.
func TestEvaluateAcceptsOurOwnRelays(t *testing.T) {
	opt := quickBound
	opt.Solver = testkit.Solvers(t)[0]
	for seed := range testkit.Seeds(ownSeeds) {
		rng := scenarios.Rand(seed)
		s := scenarios.WithOptions(rng, 5, 2, scenarios.Option(rng.IntN(int(scenarios.AllOptions)+1)))
		if seed%2 == 1 {
			s = scenarios.OnEarth(s, 11, 48)
		}
		plan, err := relayplan.Plan(t.Context(), s, quickBound)
		if err != nil || plan.Added == 0 {
			continue
		}
		given := &model.Plan{Relays: slices.Clone(plan.Relays)}
		if last := plan.Relays[len(plan.Relays)-1]; len(s.Sites) == 0 && last.Role != model.Existing {
			// An idle twin must stay in the plan too.
			kind, _ := s.Type(last.Type)
			last.ID = "twin"
			given.Relays = append(given.Relays, last)
			plan.Added++
			if s.Priced() {
				plan.Cost += kind.Price
			}
		}
		e, err := relayplan.Evaluate(t.Context(), s, given, opt)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for _, want := range given.Relays {
			if !slices.ContainsFunc(e.Plan.Relays, func(r model.Relay) bool { return r.ID == want.ID && r.At == want.At && r.Type == want.Type }) {
				t.Errorf("seed %d: %+v is not in the plan", seed, want)
			}
		}
		if e.Plan.Added != plan.Added || math.Abs(e.Plan.Cost-plan.Cost) > 1e-9 || len(e.Plan.Scenario.Sites) != len(s.Sites) {
			t.Errorf("seed %d: %d relays at %v became %d at %v", seed, plan.Added, plan.Cost, e.Plan.Added, e.Plan.Cost)
		}
	}
}

const ownSeeds = 16

// packing has relays of capacity 10 on one spot, for sensors of traffic 6.
func packing(sensors, relays int) (*model.Scenario, *model.Plan) {
	s := &model.Scenario{Base: &model.Point{}, Relay: model.RelaySpec{Range: 5, Capacity: 10}}
	for i := range sensors {
		s.Sensors = append(s.Sensors, model.Sensor{ID: fmt.Sprint(i), At: model.Point{X: 6}, Range: 2, Traffic: 6})
	}
	return s, &model.Plan{Relays: slices.Repeat([]model.Relay{{At: model.Point{X: 5}}}, relays)}
}

func TestEvaluateSaysCannotOnlyWithAProof(t *testing.T) {
	s, given := packing(3, 2)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := relayplan.Evaluate(ended, s, given, quickBound); !errors.Is(err, relayplan.ErrUndecided) {
		t.Errorf("without time: got %v", err)
	}
	if _, err := relayplan.Evaluate(t.Context(), s, given, quickBound); !errors.As(err, new(*model.InfeasibleError)) {
		t.Errorf("with time: got %v", err)
	}
}

func TestEvaluateThinsACrowd(t *testing.T) {
	s, given := packing(3, 10_000)
	e, err := relayplan.Evaluate(t.Context(), s, given, quickBound)
	if err != nil || e.Plan.Added != 10_000 || len(e.Spare) != 9997 {
		t.Errorf("%d could go: %v", len(e.Spare), err)
	}
	s.Sensors[1].At.X = 9
	if _, err := relayplan.Evaluate(t.Context(), s, given, quickBound); !errors.As(err, new(*model.InfeasibleError)) {
		t.Errorf("got %v", err)
	}
}
