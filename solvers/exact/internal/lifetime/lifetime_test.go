package lifetime

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/relayplan/relayplan/internal/geom"
	"github.com/relayplan/relayplan/internal/network"
	"github.com/relayplan/relayplan/internal/testkit"
	"github.com/relayplan/relayplan/internal/testkit/scenarios"
	"github.com/relayplan/relayplan/model"
	"github.com/relayplan/relayplan/model/mip"
	"github.com/relayplan/relayplan/solvers"
)

// tree returns existing relays of mixed kinds, each linked to an earlier one, and
// sensors near them. The batteries are large enough for any routes.
func tree(t testing.TB, rng *rand.Rand, relays, sensors int, radio model.Radio) (*network.Frame, *network.Layout) {
	size := 1000 * float64(relays+sensors)
	s := &model.Scenario{Base: &model.Point{}, LifetimeDays: 1, Energy: &model.Energy{Alpha1: 1, Alpha2: 8, Beta: 1, Exponent: float64(2 + rng.IntN(2))}}
	for k, spec := range []model.RelaySpec{
		{Range: 1, Battery: size, Radio: radio},
		{Range: 1.5, Battery: 2 * size, Radio: radio, Capacity: size / 4},
		{Range: 0.8, Capacity: size / 8},
		{Range: 0.9},
	} {
		s.RelayTypes = append(s.RelayTypes, model.RelayType{Name: fmt.Sprint(k), Price: 1, RelaySpec: spec})
	}
	l := &network.Layout{}
	for i := range relays {
		to, at := max(i-1-rng.IntN(5), network.Base), geom.Polar(0.3+0.5*rng.Float64(), 4*rng.Float64())
		if to != network.Base {
			at = at.Add(l.Relays[to])
		}
		l.Relays, l.Links = append(l.Relays, at), append(l.Links, network.Link{From: i, To: to, Flow: 1})
		s.Relays = append(s.Relays, model.ExistingRelay{ID: fmt.Sprint("f", i), At: model.Point(at), Load: float64(rng.IntN(4)), Type: fmt.Sprint(rng.IntN(7) / 2)})
	}
	for i := range sensors {
		l.Assign = append(l.Assign, rng.IntN(relays))
		sensor := model.Sensor{ID: fmt.Sprint("s", i), At: model.Point(l.Relays[l.Assign[i]].Add(geom.Polar(0.3, 7*rng.Float64()))), Range: 0.9, Traffic: float64(2 + rng.IntN(6))}
		if rng.IntN(3) == 0 {
			sensor.Battery = size / 3
		}
		s.Sensors = append(s.Sensors, sensor)
	}
	frame := scenarios.Frame(t, s)
	frame.Problem.Reflow(l)
	return frame, l
}

// lasts checks l, and returns how long its relays, and all its devices, last.
func lasts(t testing.TB, frame *network.Frame, l *network.Layout) (relays, all float64) {
	t.Helper()
	plan, err := frame.Plan("test", l, network.Proof{})
	switch {
	case err != nil:
		t.Fatal(err)
	case plan.Lifetime == nil:
		return math.Inf(1), math.Inf(1)
	case plan.Lifetime.Relay == "":
		return math.Inf(1), plan.Lifetime.Days
	}
	return plan.Lifetime.RelayDays, plan.Lifetime.Days
}

// longest maximises the lifetime over all links at once, from the scenario's own figures.
func longest(t testing.TB, solver solvers.Solver, s *model.Scenario, assign []int) float64 {
	var m mip.Program
	days, n := m.AddColumn(mip.Column{Cost: -1, Upper: 1e6}), len(s.Relays)
	balance := make([][]mip.Term, n)
	for i, relay := range s.Relays {
		for k, sensor := range s.Sensors {
			if assign[k] == i {
				relay.Load += sensor.Traffic
			}
		}
		balance[i] = append(balance[i], mip.Term{Column: days, Value: -relay.Load})
		kind, _ := s.Type(relay.Type)
		var sent, drawn []mip.Term
		for j, to := range append(slices.Clone(s.Relays), model.ExistingRelay{}) {
			if d := s.Distance(relay.At, to.At); j != i && d <= kind.Range {
				c := m.AddColumn(mip.Column{Upper: math.Inf(1)})
				sent, drawn = append(sent, mip.Term{Column: c, Value: 1}), append(drawn, mip.Term{Column: c, Value: 2 + 8*math.Pow(d, s.Energy.Exponent)})
				if j < n {
					balance[j] = append(balance[j], mip.Term{Column: c, Value: -1})
				}
			}
		}
		balance[i] = append(balance[i], sent...)
		if kind.Capacity > 0 {
			m.AddRow(mip.AtMost("", sent, kind.Capacity))
		}
		if kind.Radio == model.AdaptiveRadio {
			m.AddRow(mip.AtMost("", drawn, kind.Battery))
		}
	}
	for _, terms := range balance {
		m.AddRow(mip.Equal("", terms, 0))
	}
	solution, err := solver.Solve(t.Context(), &m, solvers.Options{})
	if err != nil || solution.Status != solvers.Optimal {
		t.Fatal(solution.Status, err)
	}
	return solution.Values[days]
}

func TestRoutesMeetAnIndependentProgram(t *testing.T) {
	all := testkit.Solvers(t)
	for _, c := range []struct {
		radio  model.Radio
		solver solvers.Solver
		loss   float64
	}{{model.FixedRadio, nil, 1e-6}, {model.AdaptiveRadio, all[0], 1e-6}, {model.AdaptiveRadio, all[1], 1e-6}, {model.AdaptiveRadio, nil, 0.01}} {
		gains := 0
		for seed := range testkit.Seeds(60) {
			frame, given := tree(t, scenarios.Rand(seed), 2+seed%15, seed%3, c.radio)
			links := slices.Clone(given.Links)
			l := Extend(t.Context(), frame, given, c.solver)
			before, beforeAll := lasts(t, frame, given)
			got, gotAll := lasts(t, frame, l)
			want := longest(t, all[0], frame.Scenario, l.Assign)
			if math.Abs(min(got, 1e6)/want-1) > c.loss || gotAll < beforeAll*(1-1e-8) || !slices.Equal(links, given.Links) {
				t.Errorf("%s, seed %d: %g days of a possible %g; all devices %g, from %g", c.radio, seed, got, want, gotAll, beforeAll)
			}
			if got > 1.01*before {
				gains++
			}
		}
		if gains < testkit.Scaled(30) {
			t.Errorf("%s: only %d cases gained", c.radio, gains)
		}
	}
}

func TestSensorMovesNearlyAlwaysMeetBruteForce(t *testing.T) {
	const cases = 100
	needed, missed := 0, 0
	for seed := range cases {
		frame, given := tree(t, scenarios.Rand(seed), 4, 4, model.FixedRadio)
		p, best, unmoved := frame.Problem, 0.0, 0.0
		g := newGraph(t.Context(), p, given, nil)
		for code := range 256 {
			l, inRange := *given, true
			l.Assign = []int{code & 3, code >> 2 & 3, code >> 4 & 3, code >> 6}
			for i, relay := range l.Assign {
				inRange = inRange && p.Sensors[i].Holds(l.Relays[relay], 0)
			}
			if inRange {
				links, _ := g.byFlow(t.Context(), &l)
				_, days := lasts(t, frame, g.routed(&l, links))
				best = max(best, days)
				if slices.Equal(l.Assign, given.Assign) {
					unmoved = days
				}
			}
		}
		if _, got := lasts(t, frame, Extend(t.Context(), frame, given, nil)); got < unmoved*(1-1e-8) || got > best*(1+1e-8) {
			t.Errorf("seed %d: %g days, outside %g to %g", seed, got, unmoved, best)
		} else if got < best*(1-1e-8) {
			missed++
		}
		if best > unmoved*(1+1e-8) {
			needed++
		}
	}
	t.Logf("moves help in %d cases, and fall short in %d", needed, missed)
	if needed < cases/4 || missed > needed/10 {
		t.Fail()
	}
}

func TestAnEndedContextKeepsTheRoutes(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	frame, given := tree(t, scenarios.Rand(1), 20, 5, model.AdaptiveRadio)
	if l := Extend(ctx, frame, given, nil); !reflect.DeepEqual(l, given) {
		t.Error("the layout changed")
	}
}

// BenchmarkExtend reports the share of the longest lifetime that is reached.
func BenchmarkExtend(b *testing.B) {
	solver := testkit.Solvers(b)[0]
	for _, c := range []struct {
		name   string
		radio  model.Radio
		solver solvers.Solver
	}{{"flow", model.FixedRadio, nil}, {"program", model.AdaptiveRadio, solver}, {"descent", model.AdaptiveRadio, nil}} {
		for _, n := range []int{100, 1000} {
			b.Run(fmt.Sprint(c.name, "/", n), func(b *testing.B) {
				frame, l := tree(b, scenarios.Rand(n), n, 0, c.radio)
				given := l
				for b.Loop() {
					l = Extend(b.Context(), frame, given, c.solver)
				}
				days, _ := lasts(b, frame, l)
				b.ReportMetric(days/longest(b, solver, frame.Scenario, nil), "of-best")
			})
		}
	}
}
