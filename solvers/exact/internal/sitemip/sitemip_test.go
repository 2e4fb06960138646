package sitemip

import (
	"context"
	"math"
	"testing"
	"time"

	"github.com/relayplan/relayplan/internal/flow"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/solvers"
	"github.com/relayplan/relayplan/solvers/exact/internal/bounds"
	"github.com/relayplan/relayplan/solvers/exact/internal/plantest"
	"github.com/relayplan/relayplan/solvers/exact/internal/sites"
)

// unrouted takes the second phase from a scenario of fixed radios, and tightens its capacity.
func unrouted(s *model.Scenario) *model.Scenario {
	s.Relay.Range, s.Relay.Battery, s.DirectToBase = 0, 0, false
	if s.RelayTypes == nil {
		s.Relay.Capacity = 5
	}
	for k := range s.RelayTypes {
		s.RelayTypes[k].Range, s.RelayTypes[k].Battery = 0, 0
	}
	for i := range s.Sensors {
		s.Sensors[i].Range *= 2
	}
	return s
}

func mix(seed int, with, without scenarios.Option) *model.Scenario {
	options := (scenarios.Option(seed)&scenarios.AllOptions | with) &^ without
	s := scenarios.WithOptions(scenarios.Rand(seed), 3, 2, options)
	if seed%3 == 0 && options&scenarios.Adaptive == 0 {
		return unrouted(s)
	}
	return s
}

func TestSitesMatchBruteForce(t *testing.T) {
	const most = 4
	plans, none, parted := 0, 0, 0
	for k := range testkit.Seeds(int(scenarios.AllOptions+1) / 2) {
		seed := 2*k + 1
		frame := scenarios.Frame(t, mix(seed, scenarios.Sites, 0))
		p := frame.Problem
		want := scenarios.Cheapest(t, p, most)
		for _, solver := range testkit.Solvers(t) {
			task := &Task{Problem: p, Solver: solver}
			if err := task.Settle(t.Context()); err != nil {
				t.Fatal(err)
			}
			got := task.cost()
			if task.Best == nil {
				none++
			} else {
				plans++
				if scenarios.Checked(t, frame, task.Best) <= most && got < want-1e-9 {
					t.Fatalf("%s, seed %d: %g is under the least cost, %g", solver.Info().Name, seed, got, want)
				}
			}
			if got > want+1e-9 || !task.settled() || bounds.Cost(p, 0, nil) > got+1e-9 {
				t.Fatalf("%s, seed %d: cost %g and bounds %g and %g, want %g", solver.Info().Name, seed, got, task.Bound, bounds.Cost(p, 0, nil), want)
			}
			// The exported form gets there in one solve.
			m := sites.NewTypedModel(p, sites.Own(p), flow.Form{Whole: true, Tolerant: true})
			solution, err := solver.Solve(t.Context(), &m.Program.Program, solvers.Options{})
			if err != nil || solution.Objective != got && math.Abs(solution.Objective-got) > 1e-6 {
				t.Fatalf("%s, seed %d: the whole model gives %g (%v), want %g", solver.Info().Name, seed, solution.Objective, err, got)
			}
			if len(m.Nodes()) > len(p.Sites)*len(p.Kinds()) {
				parted++
			}
		}
	}
	if plans < testkit.Scaled(60) || none < testkit.Scaled(5) || parted < testkit.Scaled(10) {
		t.Errorf("%d plans, %d proofs that there is none, %d models with copies", plans, none, parted)
	}
}

// Two relays could carry the sum of these sensors, and two each by count.
func TestUnequalSensorsStayWhole(t *testing.T) {
	for limit, want := range map[int]float64{0: 3, 2: math.Inf(1)} {
		s := &model.Scenario{Relay: model.RelaySpec{Capacity: 10}, Sites: []model.Site{{Limit: limit}}}
		for i, traffic := range []float64{6, 6, 6, 1} {
			s.Sensors = append(s.Sensors, model.Sensor{ID: string(rune('a' + i)), Range: 1, Traffic: traffic})
		}
		task := &Task{Problem: scenarios.Frame(t, s).Problem, Solver: testkit.Solvers(t)[0]}
		if err := task.Settle(t.Context()); err != nil || task.cost() != want || task.Bound != want {
			t.Errorf("limit %d: cost %g, bound %g, error %v", limit, task.cost(), task.Bound, err)
		}
		if left := task.Unserved(t.Context()); len(left) != limit/2 || limit > 0 && left[0] == 3 {
			t.Errorf("limit %d: left out %v", limit, left)
		}
	}
}

func searched(ctx context.Context, p *network.Problem) (first, best *network.Layout) {
	return plantest.Searched(ctx, p, 600)
}

func TestNoBoundInThePlaneExceedsAPlan(t *testing.T) {
	testkit.UntilProved(t, testkit.Scaled(10), 60*time.Millisecond, boundsMet)
}

// boundsMet counts the bounds that a task raises until they meet a good plan. It starts
// each task from a poor plan, so that a false bound is not hidden by its ceiling.
func boundsMet(t *testing.T, limit time.Duration) (met int) {
	for k := range testkit.Seeds(int(scenarios.AllOptions+1) / 2) {
		seed := 2 * k
		frame := scenarios.Frame(t, mix(seed, 0, scenarios.Sites))
		p := frame.Problem
		first, best := searched(t.Context(), p)
		if best == nil {
			continue
		}
		known := bounds.Cost(p, 0, nil)
		task := &Task{Problem: p, Solver: testkit.Solvers(t)[0], Best: first, Bound: known}
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		stage := task.BoundOnCells
		if !p.Routed() {
			stage = task.Settle
		} else if seed%5 == 0 {
			stage = task.BoundOnRings
		}
		err := stage(ctx)
		cancel()
		if err != nil || task.Bound > p.Cost(best)*(1+1e-9) {
			t.Fatalf("seed %d: bound %g for a plan of %g; %v", seed, task.Bound, p.Cost(best), err)
		}
		scenarios.Checked(t, frame, task.Best)
		if cost := p.Cost(best) * (1 - 1e-9); known < cost && task.Bound >= cost {
			met++
		}
	}
	return met
}

func TestCandidatesGiveCheckedPlans(t *testing.T) {
	improved := 0
	for seed := 2; seed < int(scenarios.AllOptions+1); seed += 8 {
		frame := scenarios.Frame(t, mix(seed+seed/8%4*2, scenarios.KeepOut, scenarios.Sites))
		p := frame.Problem
		first, _ := searched(t.Context(), p)
		if first == nil {
			continue
		}
		task := &Task{Problem: p, Solver: testkit.Solvers(t)[0]}
		optimal, err := task.Try(t.Context(), sites.Candidates(p, first, 1, 14))
		if err != nil || task.Best == nil || optimal && task.cost() > p.Cost(first)+1e-9 {
			t.Fatalf("seed %d: cost %g on sites that hold a plan of %g; %v", seed, task.cost(), p.Cost(first), err)
		}
		scenarios.Checked(t, frame, task.Best)
		if task.cost() < p.Cost(first)-1e-9 {
			improved++
		}
	}
	if improved == 0 {
		t.Error("no first plan was improved")
	}
}
