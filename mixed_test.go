package relayplan

import (
	"context"
	"errors"
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
)

// spent is what a plan's objective counts, with the bound on it.
func spent(plan *model.Plan) (value, bound float64) {
	if plan.Scenario.Priced() {
		return plan.Cost, plan.CostBound
	}
	return float64(plan.Added), float64(plan.LowerBound)
}

func TestExactEqualsBruteForceOnEveryMixOfOptions(t *testing.T) {
	for seed := range testkit.Seeds(200) {
		rng := scenarios.Rand(seed)
		s := scenarios.Mixed(rng, scenarios.MixAll.Draw(rng))
		want := scenarios.BruteForce(s)
		plan, err := Plan(t.Context(), s, Options{Method: Exact, Threads: 1})
		if _, refused := errors.AsType[*model.InfeasibleError](err); refused != !want.Feasible || err != nil && !refused {
			t.Errorf("seed %d: error %v, though brute force has %+v", seed, err, want)
		}
		if err != nil {
			continue
		}
		value, _ := spent(plan)
		// A plan on free sites is called optimal only if no plan has fewer relays either.
		proved := plan.Status == model.Optimal || value == 0 && plan.Added > 0
		if !proved || math.Abs(value-want.Cost) > 1e-9 || s.Budget > 0 && math.Abs(plan.Served-want.Served) > 1e-9 {
			t.Errorf("seed %d: %s plan of %g that serves %g, though brute force has %+v", seed, plan.Status, value, plan.Served, want)
		}
	}
}

// openGround returns a scenario without its sites, and the optimum on them, which is still a plan.
func openGround(seed int) (*model.Scenario, scenarios.Optimum) {
	rng := scenarios.Rand(seed)
	needed := []scenarios.Mix{scenarios.MixBases, scenarios.MixHops, scenarios.MixSurvive, scenarios.MixBudget}[seed%4]
	s := scenarios.Mixed(rng, needed|(scenarios.MixAll&^(scenarios.MixSitePrices|scenarios.MixMeasured)).Draw(rng))
	onSites := scenarios.BruteForce(s)
	s.Sites = nil
	return s, onSites
}

func TestNoBoundOnOpenGroundExceedsAPlanOnSites(t *testing.T) {
	testkit.UntilProved(t, testkit.Scaled(20), 25*time.Millisecond, func(t *testing.T, limit time.Duration) (proved int) {
		for seed := range testkit.Seeds(openSeeds) {
			s, known := openGround(seed)
			if !known.Feasible {
				continue
			}
			ctx, cancel := context.WithTimeout(t.Context(), limit)
			plan, err := Plan(ctx, s, Options{Threads: 1})
			cancel()
			if err != nil {
				t.Errorf("seed %d: %v", seed, err)
				continue
			}
			_, bound := spent(plan)
			if s.Budget == 0 && bound > known.Cost+1e-9 || s.Budget > 0 && plan.ServedBound < known.Served-1e-9 {
				t.Errorf("seed %d: bounds %g and %g, though sites allow %+v", seed, bound, plan.ServedBound, known)
			}
			if plan.Status == model.Optimal {
				proved++
			}
		}
		return proved
	})
}

const openSeeds = 80

func TestCountedSearchOnOpenGroundRepeatsAndBeatsSites(t *testing.T) {
	var total, onSites float64
	for seed := range testkit.Seeds(12) {
		s, known := openGround(seed)
		if !known.Feasible || s.Budget > 0 {
			continue
		}
		opt := Options{Method: Search, Iterations: 400, Seed: uint64(seed)}
		first, err := Plan(t.Context(), s, opt)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		second, err := Plan(t.Context(), s, opt)
		if err != nil || !reflect.DeepEqual(first.Relays, second.Relays) {
			t.Errorf("seed %d: the second run differs, with error %v", seed, err)
		}
		value, _ := spent(first)
		total += value
		onSites += known.Cost
	}
	if total >= onSites {
		t.Errorf("the plans cost %g on open ground, and %g on a few sites", total, onSites)
	}
}
